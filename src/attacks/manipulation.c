/* New voters cast any ballot. They all rank the favourite first, so a stage is decided by its
 * conditions, and by whether the rest of complete ballots can be packed. */
#include "search/algorithms.h"
#include "search/packing/packing.h"

static bool conditions_hold(const Scores *scores) {
  for (size_t i = 0; i < scores->stage->conditions.count; i++) {
    const Condition *condition = &scores->stage->conditions.items[i];
    if (condition->behind == NOBODY && scores_slack(scores, condition, NOBODY) < 0) return false;
    for (Candidate c = 0; c < scores->problem->election.candidates; c++)
      if (is_behind(scores->problem, condition, c) && scores_slack(scores, condition, c) < 0)
        return false;
  }
  return true;
}

static wide attempt(StageMethod *method, Stage *stage, int effort) {
  if (method->any_size) return attempt_direct(method, stage, effort);
  Search *search = method->search;
  const Problem *problem = search->problem;
  Pool *pool = method->scratch;
  Ranking ballot =
      stage_best_ballot(problem, stage, NEW(pool, Candidate, problem->election.candidates));
  Bloc *voters = NEW(pool, Bloc, method->blocs);
  wide size = 0, unit = 0;
  for (size_t i = 0; i < method->blocs; i++) {
    voters[i] = method->coalition[i];
    size += voters[i].count;
    unit = greatest_common_divisor(unit, voters[i].weight);
  }
  Scores scores = scores_now(pool, problem, stage);
  scores_add(&scores, ballot, method->joining);
  watch_tick(&search->watch, 8 * (size_t)problem->election.candidates);
  PackOutcome outcome = conditions_hold(&scores) ? PACKED : UNPACKABLE;
  if (outcome == PACKED && needs_packing(problem)) {
    Packing packing = packing_new(search, pool, stage);
    packing_measure(&packing, &scores, (int64_t)unit);
    outcome = packing_overflows(&packing, method->joining, 0, NULL)
                  ? UNPACKABLE
                  : packing_cast(&packing, voters, method->blocs, effort, true);
  } else {
    for (size_t i = 0; i < method->blocs; i++)
      changes_add(&search->draft, NEW_VOTERS, voters[i].count, voters[i].weight, ballot);
  }
  search_offer(search, outcome == PACKED ? size : INFINITE_COST);
  return outcome == UNDECIDED ? size : INFINITE_COST;
}

/* If the manipulators give the target a majority a level earlier, it wins there. */
static bool rules_out(const StageMethod *method, const Stage *stage) {
  const Problem *problem = method->search->problem;
  const Election *election = &problem->election;
  return problem->elect && election->rule.ranked && !election->rule.rounds && stage->round > 1 &&
         tally_score(election->tally, problem->target, stage->round - 1) + method->joining >=
             stage->totals->majority.floor;
}

static uint32_t longest_ballot(const Problem *problem) { return (void)problem, 1; }

static bool fills(const Case *c) { return c->elect && c->complete; }
static bool counts(const Case *c) { return !fills(c) || (c->equal_weights && !c->by_rounds); }
static bool algorithm_1(const Case *c) { return is_papers_rule(c) && fills(c) && !c->weighted; }
static bool algorithm_2(const Case *c) { return is_papers_rule(c) && !fills(c); }

static Complexity complexity(const Case *c) {
  return papers_class(c, fills(c) && c->weighted && !c->one_manipulator ? NP_COMPLETE : IN_P);
}

const Attack MANIPULATION = {.name = "manipulation",
                             .summary = "new voters cast any ballot",
                             .code = "M",
                             .subject = COALITION,
                             .complexity = complexity,
                             .any_ballot = true,
                             .never_takes = true,
                             .longest_ballot = longest_ballot,
                             .rules_out = rules_out,
                             .algorithms = (const Algorithm[]){
                                 {"counting", counts, .attempt = attempt},
                                 {"packing", fills, .attempt = attempt},
                                 {"paper", algorithm_1, .module = "algorithm1", .by_request = true},
                                 {"paper", algorithm_2, .module = "algorithm2", .by_request = true},
                                 {0}}};
