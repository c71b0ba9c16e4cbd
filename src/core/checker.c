#include "core/checker.h"

#include "core/recount.h"

static const char *ballot_fault(const Election *election, Ranking ballot, size_t *seen_in,
                                size_t change) {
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
  for (size_t i = 0; i < changes->list.count; i++) {
    const Change *change = &changes->list.items[i], *last = i > 0 ? change - 1 : NULL;
    changed = change->count + (last && last->vote == change->vote ? changed : 0);
    bool leaves = change->vote != NEW_VOTERS && change->length == 0 && change->weight == 0;
    if (change->count < 1 || change->weight < 0 || (last && last->vote > change->vote))
      fault = "a change is malformed";
    else if (change->vote != NEW_VOTERS && change->vote >= ballots->votes)
      fault = "a change names a vote that is not there";
    else if (change->vote != NEW_VOTERS && changed > vote_count(ballots, change->vote))
      fault = "more voters of a vote change than it has";
    else if (election->rule.complete && change->length != election->candidates && !leaves)
      fault = "a new ballot does not rank every candidate";
    else if (!last || last->start != change->start || last->length != change->length)
      fault = ballot_fault(election, change_ballot(changes, change), seen_in, i);
    if (fault) break;
    total +=
        (wide)change->count *
        (change->weight - (change->vote == NEW_VOTERS ? 0 : vote_weight(ballots, change->vote)));
    if (total > (wide)2 * NUMBER_LIMIT) break;
  }
  pool_release(pool, seen_in);
  if (!fault && total > rule_weight_limit(&election->rule))
    fault = total > NUMBER_LIMIT ? "the total weight exceeds the limit of 2^62"
                                 : "the total weight times the points exceeds the limit of 2^62";
  return fault;
}

bool check_goal(Pool *pool, const Problem *problem, const Changes *changes) {
  uint32_t candidates = problem->election.candidates;
  Pool *scratch = pool_child(pool);
  bool *wins = NEW(scratch, bool, candidates), *stands = NULL;
  if (problem->attack->finalists)
    problem->attack->finalists(scratch, problem, changes, stands = NEW(scratch, bool, candidates));
  recount(scratch, problem, stands ? &(Changes){.pool = scratch} : changes, stands, wins);
  bool target_wins = wins[problem->target];
  for (Candidate c = 0; c < candidates; c++)
    if (wins[c] && c != problem->target && wins_tie(problem, c)) target_wins = false;
  pool_release(pool, scratch);
  return target_wins == problem->elect;
}

static const char *coalition_fault(Pool *pool, const Problem *problem, const Changes *changes,
                                   wide *cost) {
  static const char mismatch[] = "the changes do not give each manipulator one ballot";
  wide *cast = NEW(pool, wide, problem->blocs);
  for (size_t i = 0; i < changes->list.count; i++) {
    const Change *change = &changes->list.items[i];
    if (change->vote != NEW_VOTERS) return "a coalition joins, and changes no vote";
    *cost += change->count;
    if (!problem->has_coalition && change->weight == 1) continue;
    size_t at = 0;
    BISECT(size_t, at, problem->blocs, problem->coalition[at].weight <= change->weight);
    if (at == problem->blocs || problem->coalition[at].weight != change->weight) return mismatch;
    cast[at] += change->count;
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
    if (change->vote == NEW_VOTERS) return "the attack has no coalition that could join";
    int64_t price = change_price(problem, change->vote, change_ballot(changes, change),
                                 change->weight, scratch);
    if (price == FORBIDDEN)
      return problem->attack->picks ? "one of the changes has a price that forbids it"
                                    : "the attack does not allow one of the new ballots";
    *cost += (wide)price * change->count;
  }
  return NULL;
}

const char *check_attack(Pool *pool, const Problem *problem, const Changes *changes, wide *cost) {
  Pool *scratch = pool_child(pool);
  *cost = 0;
  Election offered = problem->election;
  offered.ballots = problem->offered;
  const char *fault = check_ballots(scratch, &offered, changes);
  if (!fault)
    fault = (problem->attack->subject == COALITION ? coalition_fault
                                                   : price_fault)(scratch, problem, changes, cost);
  if (!fault && problem->has_budget && *cost > problem->budget)
    fault = "the changes cost more than the budget";
  if (!fault && !check_goal(scratch, problem, changes))
    fault = "the goal does not hold after the changes";
  pool_release(pool, scratch);
  return fault;
}
