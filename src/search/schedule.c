/* Bounds each stage from the tally alone, and hands those that remain to a method. A stage that
 * resists is set aside for a greater effort, since an easier one may make it irrelevant. */
#include "search/schedule.h"

#include "base/heap.h"

/* A stage, or all the stages of a round, without its conditions. */
typedef struct {
  wide bound;
  uint32_t round;
  Candidate favourite;
  const Totals *totals;
  void *memo;
  bool refined, abandoned;
} Prospect;

static inline int most_promising_first(const void *left, const void *right) {
  const Prospect *a = left, *b = right;
  return a->bound != b->bound           ? COMPARE(a->bound, b->bound)
         : a->round != b->round         ? COMPARE(a->round, b->round)
         : a->favourite != b->favourite ? COMPARE(a->favourite, b->favourite)
                                        : COMPARE(a->totals, b->totals);
}

#define MORE_PROMISING(a, b) (most_promising_first(&(a), &(b)) < 0)
DEFINE_HEAP(Prospect, prospects, MORE_PROMISING)

typedef struct {
  StageMethod *method;
  const Problem *problem;
  wide manipulators;
  Stage stage; /* the one in hand */
  VECTOR(Prospect) open;
  wide open_bound; /* the least of the stages set aside or abandoned */
} Schedule;

static Stage *take_in_hand(Schedule *schedule, const Prospect *prospect, bool whole_round) {
  Stage *stage = &schedule->stage;
  stage->round = prospect->round;
  stage->favourite = prospect->favourite;
  stage->whole_round = whole_round && !schedule->problem->elect;
  stage->totals = prospect->totals;
  stage_write(stage, schedule->method->pool, schedule->problem);
  return stage;
}

static wide estimate(const Schedule *schedule, const Stage *stage) {
  const StageMethod *method = schedule->method;
  const Attack *attack = schedule->problem->attack;
  if (method->naive) return schedule->manipulators;
  if (!stage->whole_round && attack->rules_out && attack->rules_out(method, stage))
    return INFINITE_COST;
  wide weight = stage_weight_needed(schedule->problem, stage);
  if (attack->subject != COALITION) return price_order_bound(&method->order, weight);
  return weight > method->joining ? INFINITE_COST
         : method->any_size       ? weight
                                  : schedule->manipulators;
}

/* No favourite does better than the round's leader. */
static Prospect round_prospect(Schedule *schedule, uint32_t round, const Totals *totals) {
  const Problem *problem = schedule->problem;
  Prospect prospect = {.round = round, .favourite = problem->target, .totals = totals};
  if (!problem->elect)
    prospect.favourite = tally_leader(problem->election.tally, round, problem->target).candidate;
  prospect.bound = estimate(schedule, take_in_hand(schedule, &prospect, true));
  watch_tick(&schedule->method->search->watch,
             problem->wins_tie ? problem->election.candidates : 20);
  return prospect;
}

static bool is_over(const Schedule *schedule, wide bound) {
  const Search *search = schedule->method->search;
  return bound >= search->cutoff || search_satisfied(search);
}

/* `rest` bounds the stages not yet looked at. */
static void attempt(Schedule *schedule, Prospect prospect, int effort, wide rest) {
  StageMethod *method = schedule->method;
  method->others_bound = MIN(rest, schedule->open_bound);
  stage_prove(method, prospect.bound);
  watch_tick(&method->search->watch, 200);
  if (!is_over(schedule, prospect.bound) && !prospect.abandoned) {
    Stage *stage = take_in_hand(schedule, &prospect, false);
    stage_find_zones(stage, method->pool, schedule->problem);
    stage->bound = prospect.bound;
    stage->memo = prospect.memo;
    stage->abandoned = false;
    wide bound = method->attempt(method, stage, effort);
    pool_clear(method->scratch);
    prospect.bound = MAX(stage->bound, bound);
    prospect.memo = stage->memo;
    prospect.abandoned = stage->abandoned;
  }
  if (prospect.bound >= method->search->cutoff) return;
  schedule->open_bound = MIN(schedule->open_bound, prospect.bound);
  PUSH(method->pool, schedule->open, prospect);
}

static void attempt_round(Schedule *schedule, Prospect round, wide rest, Prospect *stages) {
  const Problem *problem = schedule->problem;
  size_t count = 0;
  if (problem->elect) stages[count++] = round;
  for (Candidate c = 0; !problem->elect && c < problem->election.candidates; c++) {
    if (c == problem->target) continue;
    Prospect stage = {.round = round.round, .favourite = c, .totals = round.totals};
    stage.bound = estimate(schedule, take_in_hand(schedule, &stage, false));
    if (stage.bound < schedule->method->search->cutoff) stages[count++] = stage;
  }
  watch_tick(&schedule->method->search->watch,
             problem->elect ? 20 : 20 * (size_t)problem->election.candidates);
  prospects_arrange(stages, count);
  while (count > 0 && !is_over(schedule, MAX(stages[0].bound, round.bound))) {
    Prospect stage = prospects_pop(stages, &count);
    stage.bound = MAX(stage.bound, round.bound);
    attempt(schedule, stage, 0, count > 0 ? MIN(rest, MAX(stages[0].bound, round.bound)) : rest);
  }
  if (count > 0)
    schedule->open_bound = MIN(schedule->open_bound, MAX(stages[0].bound, round.bound));
}

static void first_effort(Schedule *schedule, const Totals *totals, size_t ranges) {
  const Problem *problem = schedule->problem;
  const Election *election = &problem->election;
  const Attack *attack = problem->attack;
  StageMethod *method = schedule->method;
  uint32_t last = last_round(election), quotas = rounds_with_quotas(problem);
  Prospect *rounds = NEW(method->pool, Prospect, ranges * ((size_t)quotas + 1)),
           *stages = NEW(method->pool, Prospect, problem->elect ? 1 : election->candidates);
  size_t count = 0;
  for (const Totals *range = totals; range < totals + ranges; range++) {
    for (uint32_t round = 1; round <= quotas; round++)
      rounds[count++] = round_prospect(schedule, round, range);
    rounds[count++] = round_prospect(schedule, last, range);
  }
  prospects_arrange(rounds, count);
  while (count > 0 && !is_over(schedule, rounds[0].bound)) {
    Prospect round = prospects_pop(rounds, &count);
    if (round.refined || method->naive || !attack->round_bound) {
      attempt_round(schedule, round, count > 0 ? rounds[0].bound : INFINITE_COST, stages);
      continue;
    }
    wide sharper = attack->round_bound(method, take_in_hand(schedule, &round, true));
    pool_clear(method->scratch);
    round.bound = MAX(round.bound, sharper);
    round.refined = true;
    rounds[count] = round;
    prospects_rise(rounds, count++);
  }
  if (count > 0) schedule->open_bound = MIN(schedule->open_bound, rounds[0].bound);
}

/* Returns false if no stage was left to work on. */
static bool greater_effort(Schedule *schedule, int effort) {
  size_t count = schedule->open.count;
  const Prospect *open = schedule->open.items;
  bool any = false;
  for (size_t i = 0; i < count; i++)
    any = any || !(open[i].abandoned || is_over(schedule, open[i].bound));
  if (!any) return false;
  SORT(schedule->open, most_promising_first);
  schedule->open.count = 0;
  schedule->open_bound = INFINITE_COST;
  for (size_t i = 0; i < count; i++)
    attempt(schedule, open[i], effort, i + 1 < count ? open[i + 1].bound : INFINITE_COST);
  return true;
}

wide run_stages(StageMethod *method) {
  Search *search = method->search;
  const Problem *problem = search->problem;
  Schedule schedule = {.method = method, .problem = problem, .open_bound = INFINITE_COST};
  method->joining = 0;
  for (size_t i = 0; i < method->blocs; i++) {
    method->joining += method->coalition[i].count * method->coalition[i].weight;
    schedule.manipulators += method->any_size ? 0 : method->coalition[i].count;
  }
  Totals totals = totals_with(problem, method->joining, method->any_size);
  method->pool = pool_child(search->pool);
  method->scratch = pool_child(method->pool);
  method->attack_memo = NULL;
  if (problem->attack->subject != COALITION)
    method->order = price_order_new(problem, method->pool, NULL);
  first_effort(&schedule, problem->ranges ? problem->ranges : &totals,
               problem->ranges ? problem->range_count : 1);
  for (int effort = 1; greater_effort(&schedule, effort);) effort++;
  pool_release(search->pool, method->pool);
  return MIN(schedule.open_bound, search->cutoff);
}
