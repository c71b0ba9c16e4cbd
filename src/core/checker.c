#include "core/checker.h"

#include <string.h>

static const char *ballot_fault(const Election *election, Ranking ballot, size_t *seen_in,
                                size_t change) {
  if (election->rule.complete && ballot.length != election->candidates)
    return "a new ballot does not rank every candidate";
  for (uint32_t i = 0; i < ballot.length; i++) {
    if (ballot.at[i] >= election->candidates) return "a new ballot names an unknown candidate";
    if (seen_in[ballot.at[i]] == change + 1) return "a new ballot names a candidate twice";
    seen_in[ballot.at[i]] = change + 1;
  }
  return NULL;
}

const char *check_ballots(Pool *pool, const Election *election, const Changes *changes) {
  const Ballots *ballots = election->ballots;
  size_t *seen_in = NEW(pool, size_t, election->candidates);
  wide changed = 0, total = ballots->total_weight;
  const char *fault = NULL;
  for (size_t i = 0; i < changes->list.count && !fault; i++) {
    const Change *change = &changes->list.items[i], *last = i > 0 ? change - 1 : NULL;
    changed = change->count + (last && last->vote == change->vote ? changed : 0);
    if (change->count < 1 || change->weight < 0 || (last && last->vote > change->vote))
      fault = "a change is malformed";
    else if (change->vote == NEW_VOTERS &&
             (total += (wide)change->count * change->weight) > NUMBER_LIMIT)
      fault = "the total weight exceeds the limit of 2^62";
    else if (change->vote != NEW_VOTERS && (change->vote >= ballots->votes ||
                                            change->weight != vote_weight(ballots, change->vote)))
      fault = "a change names a vote that is not there";
    else if (change->vote != NEW_VOTERS && changed > vote_count(ballots, change->vote))
      fault = "more voters of a vote change than it has";
    else if (!last || last->start != change->start || last->length != change->length)
      fault = ballot_fault(election, change_ballot(changes, change), seen_in, i);
  }
  pool_release(pool, seen_in);
  return fault;
}

/* With this few candidates one pass counts every level; with more, each level takes a pass. */
#define FEW_CANDIDATES 16

typedef struct {
  uint32_t level;
  int64_t *above, *on; /* by candidate: the weight above the level, and exactly on it */
  int64_t (*by_level)[FEW_CANDIDATES];
  int64_t best_above, best;
} Recount;

static inline void count_ballot(Recount *recount, Ranking ballot, int64_t weight) {
  int64_t *restrict above = recount->above,
                    (*restrict by_level)[FEW_CANDIDATES] = recount->by_level;
  if (by_level) {
#pragma GCC unroll 4
    for (uint32_t i = 0; i < ballot.length; i++) by_level[i][ballot.at[i]] += weight;
    return;
  }
  uint32_t level = recount->level, higher = MIN(ballot.length, level - 1);
#pragma GCC unroll 4
  for (uint32_t i = 0; i < higher; i++) above[ballot.at[i]] += weight;
  if (level <= ballot.length) recount->on[ballot.at[level - 1]] += weight;
}

static void count_ballots(Recount *recount, const Ballots *ballots, const Changes *changes) {
  for (size_t vote = 0; vote < ballots->votes; vote++)
    count_ballot(recount, vote_ballot(ballots, vote),
                 vote_count(ballots, vote) * vote_weight(ballots, vote));
  for (size_t i = 0; i < changes->list.count; i++) {
    const Change *change = &changes->list.items[i];
    int64_t weight = change->count * change->weight;
    if (change->vote != NEW_VOTERS)
      count_ballot(recount, vote_ballot(ballots, change->vote), -weight);
    count_ballot(recount, change_ballot(changes, change), weight);
  }
}

static void count_up_to(Recount *recount, uint32_t level, const Election *election,
                        const Changes *changes) {
  bool counted = recount->by_level && recount->level > 0;
  recount->level = level;
  memset(recount->above, 0, election->candidates * sizeof(int64_t));
  memset(recount->on, 0, election->candidates * sizeof(int64_t));
  if (!counted) count_ballots(recount, election->ballots, changes);
  for (uint32_t i = 0; recount->by_level && i < level; i++)
    for (Candidate c = 0; c < election->candidates; c++)
      (i + 1 < level ? recount->above : recount->on)[c] += recount->by_level[i][c];
  recount->best_above = recount->best = 0;
  for (Candidate c = 0; c < election->candidates; c++) {
    recount->best_above = MAX(recount->best_above, recount->above[c]);
    recount->best = MAX(recount->best, recount->above[c] + recount->on[c]);
  }
}

/* Finds the first level with a majority by bisection, starting where it was before the attack. */
static void recount_winners(Pool *pool, const Problem *problem, const Changes *changes,
                            bool *wins) {
  const Election *election = &problem->election;
  int64_t total = election->ballots->total_weight;
  for (size_t i = 0; i < changes->list.count; i++)
    if (changes->list.items[i].vote == NEW_VOTERS)
      total += changes->list.items[i].count * changes->list.items[i].weight;
  int64_t majority = problem_majority(problem, total);
  Recount recount = {.above = NEW(pool, int64_t, election->candidates),
                     .on = NEW(pool, int64_t, election->candidates)};
  if (election->candidates <= FEW_CANDIDATES)
    recount.by_level = pool_alloc(pool, election->candidates, sizeof *recount.by_level);
  uint32_t high = election->candidates, low = election->rule.ranked ? 1 : high;
  uint32_t level = election_winning_line(election).level;
  for (bool first = true;; first = false) {
    count_up_to(&recount, level, election, changes);
    if (level > low && recount.best_above >= majority)
      high = level - 1;
    else if (level < high && recount.best < majority)
      low = level + 1;
    else
      break;
    level = !first ? (low + high) / 2 : level < low ? low : high;
  }
  int64_t bar = election->rule.simplified ? MIN(majority, recount.best) : recount.best;
  for (Candidate c = 0; c < election->candidates; c++)
    wins[c] = recount.above[c] + recount.on[c] >= bar;
}

bool check_goal(Pool *pool, const Problem *problem, const Changes *changes) {
  Pool *scratch = pool_child(pool);
  bool *wins = NEW(scratch, bool, problem->election.candidates);
  if (problem->winners)
    problem->winners(problem, changes, wins);
  else
    recount_winners(scratch, problem, changes, wins);
  bool target_wins = wins[problem->target];
  for (Candidate c = 0; c < problem->election.candidates && problem->unique; c++)
    if (wins[c] && c != problem->target) target_wins = false;
  pool_release(pool, scratch);
  return target_wins == problem->elect;
}

static const char *coalition_fault(Pool *pool, const Problem *problem, const Changes *changes,
                                   wide *cost) {
  static const char mismatch[] = "the changes do not give each manipulator one ballot";
  wide *cast = NEW(pool, wide, problem->blocs);
  for (size_t i = 0; i < changes->list.count; i++) {
    const Change *change = &changes->list.items[i];
    if (change->vote != NEW_VOTERS) return "manipulation changes no vote";
    *cost += change->count;
    if (!problem->has_coalition && change->weight == 1) continue;
    size_t low = 0, high = problem->blocs;
    while (low < high) {
      size_t middle = (low + high) / 2;
      if (problem->coalition[middle].weight > change->weight)
        low = middle + 1;
      else
        high = middle;
    }
    if (low == problem->blocs || problem->coalition[low].weight != change->weight) return mismatch;
    cast[low] += change->count;
  }
  for (size_t i = 0; i < problem->blocs; i++)
    if (cast[i] != problem->coalition[i].count) return mismatch;
  return NULL;
}

static const char *price_fault(Pool *pool, const Problem *problem, const Changes *changes,
                               wide *cost) {
  uint32_t *scratch = NEW(pool, uint32_t, problem->election.candidates);
  for (size_t i = 0; i < changes->list.count; i++) {
    const Change *change = &changes->list.items[i];
    if (change->vote == NEW_VOTERS) return "only manipulation adds voters";
    int64_t price = change_price(problem, change->vote, change_ballot(changes, change), scratch);
    if (price == FORBIDDEN) return "the attack does not allow one of the new ballots";
    *cost += (wide)price * change->count;
  }
  return NULL;
}

const char *check_attack(Pool *pool, const Problem *problem, const Changes *changes, wide *cost) {
  Pool *scratch = pool_child(pool);
  *cost = 0;
  const char *fault = check_ballots(scratch, &problem->election, changes);
  if (!fault)
    fault = (problem->attack == MANIPULATION ? coalition_fault : price_fault)(scratch, problem,
                                                                              changes, cost);
  if (!fault && problem->has_budget && *cost > problem->budget)
    fault = "the changes cost more than the budget";
  if (!fault && !check_goal(scratch, problem, changes))
    fault = "the goal does not hold after the changes";
  pool_release(pool, scratch);
  return fault;
}
