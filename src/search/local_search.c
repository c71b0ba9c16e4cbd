/* A greedy start orders the voters by what their moves seem to gain, and buys as few of the first
 * as succeed. A step then trades a few bought moves for others that cost no more, and keeps the
 * trade if it succeeds too. The moves are those that the attack lists, or else edits of the old
 * ballot, which the attack's definition prices or forbids. */
#include "search/local_search.h"

#include "base/generator.h"
#include "core/checker.h"

enum { RAISE, LOWER, RAISE_AND_LOWER, MOVE_LINE, EDITS };
enum { STEPS_BETWEEN_STARTS = 32, PATIENCE = 1500 };
/* In the watch's units. A tiny question is over within the head start. */
enum { HEAD_START = 1 << 18, EQUAL_SHARE = 1 << 25 };

/* `count` voters of the vote make the move of that number, for one candidate and against one. */
typedef struct {
  size_t vote, number;
  Candidate favourite, opponent;
  int64_t count, weight, price;
  double merit;
} Pick;

typedef VECTOR(Pick) Picks;

struct LocalSearch {
  Search *search;
  Pool *pool;
  Generator random;
  Picks current, trial, order;
  wide cost; /* of `current`, which succeeds, though maybe not within the budget */
  uint64_t steps, improved_at, work;
  Candidate *ballot, *bought, *scratch;
  /* How this step judges a move. */
  Candidate favourite, opponent;
  double noise;
  bool steep, thrifty;
};

static size_t below(LocalSearch *local, wide count) {
  return generator_up_to(&local->random, (uint64_t)count - 1);
}

/* Moves the candidate to that index, or as near as it can; past all, off a partial ballot. */
static void put(const Election *election, Candidate who, size_t index, Candidate *ballot,
                uint32_t *length) {
  uint32_t place = 0;
  if (who == NOBODY) return;
  for (uint32_t i = 0; i < *length; i++)
    if (ballot[i] != who) ballot[place++] = ballot[i];
  *length = place;
  if (index == election->candidates && !election->rule.complete) return;
  for (++*length; place > index; place--) ballot[place] = ballot[place - 1];
  ballot[place] = who;
}

/* A number past the edits is the seed of a random ballot. */
static Move move_of(LocalSearch *local, const Pick *pick) {
  const Problem *problem = local->search->problem;
  const Election *election = &problem->election;
  Move move = {0, pick->weight, {local->ballot, 0}};
  if (problem->attack->allowed)
    return problem->attack->allowed(problem, pick->vote, pick->number, &move), move;
  uint32_t *length = &move.ballot.length, all = election->candidates;
  size_t edit = pick->number % EDITS, index = pick->number / EDITS;
  if (index > all) {
    Generator random = {pick->number};
    for (Candidate c = 0; c < all; c++) {
      size_t other = generator_up_to(&random, c);
      local->ballot[c] = local->ballot[other];
      local->ballot[other] = c;
    }
    *length = election->rule.complete ? all
              : edit % 2              ? 0
                                      : (uint32_t)generator_up_to(&random, all);
    edit = RAISE_AND_LOWER, index = all;
  } else {
    Vote old = vote_at(problem->offered, pick->vote);
    *length = edit == MOVE_LINE && !election->rule.complete
                  ? (uint32_t)MIN(index, old.ranking.length)
                  : old.approved;
    memcpy(local->ballot, old.ranking.at, *length * sizeof(Candidate));
  }
  if (edit == LOWER || edit == RAISE_AND_LOWER)
    put(election, pick->opponent, index, local->ballot, length);
  if (edit == RAISE || edit == RAISE_AND_LOWER)
    put(election, pick->favourite, edit == RAISE ? index : 0, local->ballot, length);
  return move;
}

/* The rule is unknown, so guess that it is like Borda's or, if steep, like plurality. */
static double points(const LocalSearch *local, Ranking ballot, Candidate who) {
  double level = ranking_level(ballot, who), all = local->search->problem->election.candidates;
  return who == NOBODY  ? 0.5
         : level > all  ? 0
         : local->steep ? 1 / (level * level)
                        : 1 - level / (all + 1);
}

static double worth(const LocalSearch *local, Move move) {
  return (double)move.weight * (points(local, move.ballot, local->favourite) -
                                points(local, move.ballot, local->opponent));
}

/* The vote's most promising move at a price of at most `room`; its merit is 0 if there is none. */
static Pick choose(LocalSearch *local, size_t vote, int64_t weight, wide room) {
  const Problem *problem = local->search->problem;
  size_t edits = vote == NEW_VOTERS ? 0 : EDITS * ((size_t)problem->election.candidates + 1);
  Pick pick = {vote, 0, local->favourite, local->opponent, 0, weight, 1, 0}, best = pick;
  double before = worth(local, staying(problem, vote)), highest = 0;
  bool listed = problem->attack->allowed;
  Move move;
  for (size_t i = 0; listed ? problem->attack->allowed(problem, vote, i, &move) : i <= edits; i++) {
    pick.number = listed || i < edits ? i : generator_next(&local->random) | 1U << 31;
    move = move_of(local, &pick);
    watch_tick(&local->search->watch, 20 + 4 * (size_t)move.ballot.length);
    if (vote == NEW_VOTERS) return pick.merit = room > 0, pick;
    double chance = local->noise * generator_float(&local->random),
           gain = (worth(local, move) - before) * (1 - chance) + chance * (double)weight / 8;
    if (gain <= 0 || move_stays(problem, vote, move)) continue;
    pick.price =
        listed ? move.price : change_price(problem, vote, move.ballot, weight, local->scratch);
    pick.merit = gain / ((double)pick.price + 0.01);
    if (pick.price > MIN(room, NUMBER_LIMIT) || (local->thrifty ? pick.merit : gain) <= highest)
      continue;
    highest = local->thrifty ? pick.merit : gain;
    best = pick;
    /* The first start is the plain one: the least friendly voters first. */
    if (local->steps == 0) best.merit = gain / (double)MAX(weight, 1);
  }
  return best;
}

static int by_merit(const void *left, const void *right) {
  const Pick *a = left, *b = right;
  return a->merit != b->merit ? COMPARE(b->merit, a->merit) : COMPARE(a->vote, b->vote);
}

/* If the trial succeeds, offers it, and goes on from it unless it is dearer than before. */
static bool try_picks(LocalSearch *local) {
  Search *search = local->search;
  const Problem *problem = search->problem;
  wide cost = 0;
  for (const Pick *pick = local->trial.items; pick < local->trial.items + local->trial.count;
       pick++) {
    Move move = move_of(local, pick);
    changes_add(&search->draft, pick->vote, pick->count, move.weight, move.ballot);
    cost += (wide)pick->count * pick->price;
  }
  bool success =
      search_try(search, problem->attack->subject == COALITION ? cost : search_price_draft(search));
  if (!success || cost > local->cost) return success;
  if (cost < local->cost) local->improved_at = local->steps;
  SWAP_VALUES(Picks, local->current, local->trial);
  local->cost = cost;
  return true;
}

/* Manipulators share themselves out evenly among the ballots. */
static bool try_first(LocalSearch *local, int64_t voters, bool evenly) {
  local->trial.count = 0;
  for (size_t i = 0; i < local->order.count && voters > 0; i++) {
    Pick pick = local->order.items[i];
    pick.count =
        evenly ? (int64_t)divide_up(voters, local->order.count - i) : MIN(pick.count, voters);
    voters -= pick.count;
    PUSH(local->pool, local->trial, pick);
  }
  return try_picks(local);
}

/* Each bloc of manipulators casts a few ballots. To elect, they may put each rival last in turn. */
static void order_manipulators(LocalSearch *local) {
  const Problem *problem = local->search->problem;
  const Ballots *ballots = problem->election.ballots;
  wide all = problem->election.candidates, room = rule_weight_limit(&problem->election.rule) -
                                                  MAX(ballots->total_weight, ballots->voters);
  Bloc ample = {NEW_VOTERS, (int64_t)MIN(all * (ballots->total_weight + 1), room), 1};
  bool in_turn = problem->elect && below(local, 2);
  for (size_t i = 0; i < (problem->has_coalition ? problem->blocs : 1); i++) {
    Bloc bloc = problem->has_coalition ? problem->coalition[i] : ample;
    for (int64_t parts = in_turn ? (int64_t)all : 1 + (int64_t)below(local, all); parts > 0;
         parts--) {
      if (in_turn) local->opponent = (Candidate)(((wide)i + parts) % all);
      Pick pick = choose(local, NEW_VOTERS, bloc.weight, 1);
      bloc.count -= pick.count = bloc.count / parts;
      if (pick.count > 0) PUSH(local->pool, local->order, pick);
    }
  }
}

static void start_greedily(LocalSearch *local) {
  const Problem *problem = local->search->problem;
  bool joins = problem->attack->subject == COALITION, sought = joins && !problem->has_coalition;
  int64_t voters = 0, failing = 0;
  local->order.count = 0;
  if (joins) order_manipulators(local);
  for (size_t vote = 0; vote < problem->offered->votes && !joins; vote++) {
    Pick pick = choose(local, vote, vote_weight(problem->offered, vote), INFINITE_COST);
    pick.count = vote_count(problem->offered, vote);
    if (pick.merit > 0 && pick.count > 0) PUSH(local->pool, local->order, pick);
  }
  for (size_t i = 0; i < local->order.count; i++) voters += local->order.items[i].count;
  SORT(local->order, by_merit);
  if (local->steps - local->improved_at > PATIENCE) local->cost = INFINITE_COST;
  int64_t enough = problem->has_coalition ? voters : 1;
  for (; !try_first(local, enough, sought); enough = (int64_t)MIN(4 * (wide)enough, voters))
    if ((failing = enough) >= voters) return;
  int64_t fewest = problem->has_coalition ? enough : MIN(failing + 1, enough);
  BISECT(int64_t, fewest, enough, try_first(local, fewest, sought));
}

/* Adds the best move of a few votes, or of that one, for as many voters as `room` pays for. */
static wide buy(LocalSearch *local, size_t vote, wide room) {
  const Ballots *offered = local->search->problem->offered;
  bool stays = vote == NEW_VOTERS || below(local, 2);
  Pick best = {0};
  for (size_t tries = stays ? 1 : 1 + below(local, 8); tries > 0; tries--) {
    vote = stays ? vote : below(local, offered->votes);
    Pick pick = choose(local, vote, vote == NEW_VOTERS ? 1 : vote_weight(offered, vote), room);
    pick.count = vote == NEW_VOTERS ? NUMBER_LIMIT : vote_count(offered, vote);
    for (size_t i = 0; i < local->trial.count; i++)
      if (local->trial.items[i].vote == vote) pick.count -= local->trial.items[i].count;
    if (pick.price > 0) pick.count = (int64_t)MIN(pick.count, room / pick.price);
    if (pick.count > 0 && pick.merit > best.merit) best = pick;
  }
  if (best.count == 0) return 0;
  Move move = move_of(local, &best);
  for (uint32_t i = 0; i < move.ballot.length; i++) local->bought[i] = move.ballot.at[i];
  size_t twin = 0;
  for (; twin < local->trial.count; twin++) {
    const Pick *pick = &local->trial.items[twin];
    if (pick->vote != best.vote || pick->price != best.price) continue;
    Move other = move_of(local, pick);
    if (other.weight == move.weight &&
        ranking_equal(other.ballot, (Ranking){local->bought, move.ballot.length}))
      break;
  }
  if (twin < local->trial.count)
    local->trial.items[twin].count += best.count;
  else
    PUSH(local->pool, local->trial, best);
  return (wide)best.count * best.price;
}

static void trade(LocalSearch *local) {
  size_t votes[3], trades = 0;
  wide room = -(wide)below(local, 2);
  local->trial.count = 0;
  for (size_t i = 0; i < local->current.count; i++)
    PUSH(local->pool, local->trial, local->current.items[i]);
  for (size_t wanted = 1 + below(local, 3); trades < wanted && local->trial.count > 0; trades++) {
    Pick *pick = &local->trial.items[below(local, local->trial.count)];
    int64_t released = 1 + (int64_t)(below(local, pick->count) >> below(local, 12));
    votes[trades] = pick->vote;
    room += (wide)released * pick->price;
    if ((pick->count -= released) == 0) *pick = local->trial.items[--local->trial.count];
  }
  for (size_t i = 0, buys = trades ? below(local, trades + 2) : 0; i < buys; i++)
    room -= buy(local, votes[i % trades], room);
  try_picks(local);
}

LocalSearch *local_search_new(Search *search, Pool *pool) {
  LocalSearch *local = NEW(pool, LocalSearch, 1);
  uint32_t candidates = search->problem->election.candidates;
  *local = (LocalSearch){search,
                         pool,
                         .cost = INFINITE_COST,
                         .ballot = NEW(pool, Candidate, candidates),
                         .bought = NEW(pool, Candidate, candidates),
                         .scratch = NEW(pool, uint32_t, candidates)};
  return local;
}

void local_search_catch_up(LocalSearch *local) {
  Search *search = local->search;
  const Problem *problem = search->problem;
  uint32_t candidates = problem->election.candidates;
  uint64_t others = search->watch.work - local->work;
  for (; local->work + HEAD_START < MIN(others, EQUAL_SHARE) + others / 4 &&
         search->lower_bound < search->cutoff && !search_satisfied(search);
       local->steps++) {
    bool early = local->steps <= candidates;
    Candidate rival = (Candidate)(early ? local->steps - 1 : below(local, candidates));
    if (rival == problem->target) rival = NOBODY;
    local->favourite = problem->elect ? problem->target : rival;
    local->opponent = problem->elect ? rival : problem->target;
    local->noise = early ? 0 : generator_float(&local->random);
    local->steep = !early && below(local, 2);
    local->thrifty = local->steps > 0 && below(local, 2);
    if (early || local->cost == INFINITE_COST || local->steps % STEPS_BETWEEN_STARTS == 0)
      start_greedily(local);
    else
      trade(local);
    local->work = search->watch.work - others;
  }
}
