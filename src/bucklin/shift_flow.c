/* Shift bribery with equal weights. A voter stays, or moves the target across one or both of the
 * stage's lines. Fix how many voters raise the favourite's score, and the conditions become limits
 * on bins: a flow problem. Its cost is convex in that number, so a bisection finds the best. */
#include "bucklin/flow.h"
#include "bucklin/levels.h"
#include "search/moves.h"

#include <string.h>

/* To elect, each opponent also has a bin for the voters who leave it on the stage's level, inside
 * STAYING, and a bin for those who push it out of the capped levels. */
enum { FREE = 1, STAYING, LIFTING_RIVAL, LOWERING_TARGET, FIXED_BINS };

typedef struct {
  Search *search;
  const Stage *stage;
  Flow flow;
  Moves moves;
  Levels levels;
  int64_t weight;
  uint32_t *bins_of;         /* by candidate: the first of its two bins, or 0 */
  VECTOR(Candidate) owners;  /* of those pairs of bins */
  VECTOR(int64_t) load;      /* by bin: the tokens that start there or could end there */
  VECTOR(uint32_t) token_of; /* by vote, or NO_BIN */
} Shift;

static uint32_t add_bin(Shift *shift, uint32_t outer) {
  PUSH(shift->flow.pool, shift->flow.bins, (FlowBin){0, NUMBER_LIMIT, outer});
  PUSH(shift->flow.pool, shift->load, 0);
  return (uint32_t)shift->flow.bins.count - 1;
}

static uint32_t bins_of(Shift *shift, Candidate opponent) {
  if (shift->bins_of[opponent]) return shift->bins_of[opponent];
  PUSH(shift->flow.pool, shift->owners, opponent);
  shift->bins_of[opponent] = add_bin(shift, STAYING);
  add_bin(shift, ROOT_BIN);
  return shift->bins_of[opponent];
}

static wide voters_for(const Shift *shift, wide weight) {
  return MAX(0, divide_up(weight, shift->weight));
}

static wide over_cap(const Shift *shift, Candidate opponent) {
  return voters_for(shift, (wide)tally_score(shift->search->problem->election.tally, opponent,
                                             shift->levels.capped_level) -
                               shift->levels.cap);
}

/* The bin for a voter whose target ends on level `to`, having stood on `from`. */
static uint32_t bin_for(Shift *shift, Ranking ballot, uint32_t from, uint32_t to) {
  const Levels *levels = &shift->levels;
  if (!shift->search->problem->elect) {
    if (to > levels->level)
      return ballot.at[levels->level] == levels->favourite ? LIFTING_RIVAL : LOWERING_TARGET;
    return to <= levels->capped_level ? STAYING : FREE;
  }
  if (to > levels->level) return bins_of(shift, ballot.at[levels->level - 1]);
  bool pushes_out = to <= levels->capped_level && from > levels->capped_level &&
                    over_cap(shift, ballot.at[levels->capped_level - 1]) > 0;
  return pushes_out ? bins_of(shift, ballot.at[levels->capped_level - 1]) + 1 : FREE;
}

/* Option i + 1 is the voter's move i; a move to a bin that a cheaper option reaches is no use. */
static bool make_token(Shift *shift, size_t vote, Token *token) {
  const Problem *problem = shift->search->problem;
  Ranking ballot = vote_ballot(problem->election.ballots, vote);
  list_moves(&shift->moves, vote);
  if (shift->moves.list.count == 0 || vote_weight(problem->election.ballots, vote) == 0)
    return false;
  uint32_t from = ranking_level(ballot, problem->target);
  *token = (Token){0, {0}, {bin_for(shift, ballot, from, from), NO_BIN, NO_BIN}};
  for (size_t i = 0; i < shift->moves.list.count; i++) {
    Move move = move_at(&shift->moves, i);
    uint32_t bin = bin_for(shift, ballot, from, ranking_level(move.ballot, problem->target));
    if (bin == token->bin[0]) continue;
    token->bin[i + 1] = bin;
    token->cost[i + 1] = move.price;
  }
  if (token->bin[1] == token->bin[2]) token->bin[1 + (token->cost[1] < token->cost[2])] = NO_BIN;
  return token->bin[1] != token->bin[2];
}

/* A small table merges most alike voters, without the cache misses of one that would merge all. */
static void add_tokens(Shift *shift) {
  enum { RECENT = 1 << 14 };
  const Ballots *ballots = shift->search->problem->election.ballots;
  Flow *flow = &shift->flow;
  size_t slots = ballots->votes < RECENT / 8 ? RECENT / 8 : RECENT;
  uint32_t *recent = NEW(flow->pool, uint32_t, slots);
  RESERVE(flow->pool, shift->token_of, ballots->votes);
  RESERVE(flow->pool, flow->tokens, ballots->votes);
  for (size_t vote = 0; vote < ballots->votes; vote++) {
    Token token;
    int64_t count = vote_count(ballots, vote);
    shift->token_of.items[vote] = NO_BIN;
    watch_tick(flow->watch, 20 + (size_t)vote_ballot(ballots, vote).length);
    if (count == 0 || !make_token(shift, vote, &token)) continue;
    uint64_t hash = 0;
    for (int i = 0; i < TOKEN_OPTIONS; i++) {
      hash = hash_step(hash, (uint64_t)token.cost[i] << 24 ^ token.bin[i]);
      if (token.bin[i] != NO_BIN) shift->load.items[token.bin[i]] += count;
    }
    uint32_t *slot = &recent[hash & (slots - 1)];
    const Token *known = *slot ? &flow->tokens.items[*slot - 1] : NULL;
    if (!known || memcmp(known->cost, token.cost, sizeof token.cost) != 0 ||
        memcmp(known->bin, token.bin, sizeof token.bin) != 0) {
      PUSH(flow->pool, flow->tokens, token);
      *slot = (uint32_t)flow->tokens.count;
    }
    flow->tokens.items[shift->token_of.items[vote] = *slot - 1].count += count;
  }
}

static int64_t as_limit(wide voters) { return (int64_t)MAX(-1, MIN(voters, NUMBER_LIMIT)); }

/* By how many voters the opponent's score on the stage's level is too high: for the favourite to
 * lead, or else to stay below the majority. */
static wide over_level(const Shift *shift, Candidate opponent, bool by_lead) {
  wide most = 0;
  for (size_t i = 0; i < shift->stage->conditions.count; i++) {
    Condition condition = shift->stage->conditions.items[i];
    if (condition.round != shift->stage->round || (condition.ahead != NOBODY) != by_lead ||
        !is_behind(shift->search->problem, &condition, opponent))
      continue;
    condition.behind = opponent;
    most = MAX(most, voters_for(shift, condition_deficit(shift->search->problem, &condition)));
  }
  return most;
}

/* The cost when `raising` voters, or more, raise the favourite's score. */
static wide cost_with(Shift *shift, int64_t raising) {
  FlowBin *bins = shift->flow.bins.items;
  if (!shift->search->problem->elect) {
    bins[STAYING].most =
        as_limit(shift->load.items[STAYING] - voters_for(shift, shift->levels.deficits.cap));
    bins[LIFTING_RIVAL].least = raising;
    bins[LOWERING_TARGET].least =
        as_limit(MAX(0, voters_for(shift, shift->levels.deficits.gap) - 2 * (wide)raising));
    return flow_solve(&shift->flow);
  }
  bins[STAYING].most = shift->load.items[STAYING] - raising;
  for (size_t i = 0; i < shift->owners.count; i++) {
    Candidate opponent = shift->owners.items[i];
    uint32_t bin = shift->bins_of[opponent];
    bins[bin].most =
        as_limit(shift->load.items[bin] - MAX(over_level(shift, opponent, false),
                                              over_level(shift, opponent, true) - raising));
    bins[bin + 1].least = as_limit(over_cap(shift, opponent));
  }
  return flow_solve(&shift->flow);
}

/* Sets the range of numbers of voters who can raise the favourite enough; false if it is empty. */
static bool find_range(Shift *shift, wide *low, wide *high) {
  const Problem *problem = shift->search->problem;
  int64_t *load = shift->load.items;
  *low = voters_for(shift, shift->levels.deficits.majority);
  if (!problem->elect) {
    *low = MAX(*low,
               divide_up(voters_for(shift, shift->levels.deficits.gap) - load[LOWERING_TARGET], 2));
    *high = MIN(load[LIFTING_RIVAL],
                MAX(*low, divide_up(voters_for(shift, shift->levels.deficits.gap), 2)));
    return *low <= *high;
  }
  for (Candidate c = 0; c < problem->election.candidates; c++) {
    uint32_t bin = shift->bins_of[c];
    if (c == problem->target) continue;
    if (over_cap(shift, c) > (bin ? load[bin + 1] : 0) ||
        over_level(shift, c, false) > (bin ? load[bin] : 0))
      return false;
    *low = MAX(*low, over_level(shift, c, true) - (bin ? load[bin] : 0));
    if (bin) load[STAYING] += load[bin];
  }
  *high = MIN(load[STAYING], MAX(*low, voters_for(shift, shift->levels.deficits.gap)));
  return *low <= *high;
}

static void draft_flow(Shift *shift) {
  const Ballots *ballots = shift->search->problem->election.ballots;
  for (size_t vote = 0; vote < ballots->votes; vote++) {
    if (shift->token_of.items[vote] == NO_BIN) continue;
    int64_t *placed = shift->flow.placed[shift->token_of.items[vote]],
            left = vote_count(ballots, vote);
    if (placed[1] + placed[2] > 0) list_moves(&shift->moves, vote);
    for (int option = 1; option < TOKEN_OPTIONS; option++) {
      int64_t share = MIN(left, placed[option]);
      if (share > 0)
        search_change(shift->search, vote, share,
                      move_at(&shift->moves, (size_t)option - 1).ballot);
      placed[option] -= share;
      left -= share;
    }
  }
}

wide attempt_shift_flow(StageMethod *method, Stage *stage, int effort) {
  (void)effort;
  Search *search = method->search;
  if (method->order.tiers.count == 0) return INFINITE_COST;
  Pool *pool = method->scratch;
  Shift shift = {
      .search = search,
      .stage = stage,
      .flow = {.pool = pool, .watch = &search->watch},
      .moves = {.search = search, .stage = stage, .pool = pool, .cutoff = search->cutoff},
      .levels = levels_of(search->problem, stage),
      .weight = method->order.tiers.items[0].weight,
      .bins_of =
          NEW(pool, uint32_t, search->problem->elect ? search->problem->election.candidates : 0)};
  for (int bin = 0; bin < FIXED_BINS; bin++) add_bin(&shift, ROOT_BIN);
  add_tokens(&shift);
  wide low = 0, high = 0;
  if (find_range(&shift, &low, &high)) {
    /* The fewest is often best, so the bisection gallops from there. */
    for (wide stride = 0; low < high; stride = MIN(2 * stride + 1, NUMBER_LIMIT)) {
      wide middle = low + MIN(stride, (high - low) / 2), here = cost_with(&shift, (int64_t)middle);
      if (here < INFINITE_COST && cost_with(&shift, (int64_t)middle + 1) < here)
        low = middle + 1;
      else
        high = middle;
    }
    wide cost = cost_with(&shift, (int64_t)low);
    if (cost < search->cutoff) draft_flow(&shift);
    search_offer(search, cost);
  }
  return INFINITE_COST;
}
