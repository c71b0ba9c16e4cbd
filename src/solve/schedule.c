/* Lists the stages, bounds each from the tally alone, and hands those that remain to a method. A
 * stage that resists is set aside for a later round, since an easier one may make it irrelevant. */
#include "core/heap.h"
#include "solve/distance.h"

typedef struct {
  wide bound;
  uint32_t which; /* a level, or a rival */
  bool refined;
} Prospect;

#define MORE_PROMISING(a, b)                                                                       \
  ((a).bound < (b).bound || ((a).bound == (b).bound && (a).which < (b).which))
DEFINE_HEAP(Prospect, prospects, MORE_PROMISING)

#define BY_APPROVALS UINT32_MAX

typedef struct {
  StageMethod *method;
  const Problem *problem;
  int64_t majority, joining;
  wide manipulators;
  Distances distances;
  VECTOR(Stage) open;
  wide open_bound; /* the least of the stages set aside or abandoned */
} Schedule;

static Stage make_stage(const Schedule *schedule, uint32_t level, Candidate favourite) {
  const Problem *problem = schedule->problem;
  Rule rule = problem->election.rule;
  Stage stage = {.favourite = favourite,
                 .has_gap = true,
                 .cap = rule.ranked ? schedule->majority - 1 : NUMBER_LIMIT,
                 .lead = problem->unique == problem->elect};
  if (level == BY_APPROVALS) {
    stage.level = stage.capped_level = problem->election.candidates;
    return stage;
  }
  stage.level = level;
  stage.majority = schedule->majority;
  /* Under a simplified rule, to be behind the favourite is to have no majority on its level. */
  stage.has_gap = !rule.simplified;
  stage.capped_level = rule.simplified && stage.lead ? level : level - 1;
  return stage;
}

static wide estimate(const Schedule *schedule, const Stage *stage) {
  const Problem *problem = schedule->problem;
  if (schedule->method->naive) return schedule->manipulators;
  Deficits deficits = stage_deficits(problem, stage);
  /* Manipulators put the target first, so it wins on the first level where it has a majority. */
  if (problem->attack == MANIPULATION && problem->elect && stage->level > 1 &&
      stage->majority > 0 &&
      tally_score(problem->election.tally, problem->target, stage->level - 1) + schedule->joining >=
          stage->majority)
    return INFINITE_COST;
  if (problem->attack == MANIPULATION)
    return deficits.cap > 0 || MAX(deficits.majority, deficits.gap) > schedule->joining
               ? INFINITE_COST
               : schedule->manipulators;
  if (problem->attack == EXTENSION && deficits.cap > 0) return INFINITE_COST;
  if (problem->attack == SHIFT) { /* the others move by one level at most */
    const Tally *tally = problem->election.tally;
    if (problem->elect
            ? stage->capped_level > 0 &&
                  tally_leader(tally, stage->capped_level - 1, problem->target).score > stage->cap
            : tally_score(tally, stage->favourite, stage->level + 1) < stage->majority)
      return INFINITE_COST;
  }
  /* A voter who changes can close the gap from both sides. */
  wide gap = problem->attack == EXTENSION ? deficits.gap : divide_up(deficits.gap, 2);
  return market_bound(&schedule->method->market, MAX(gap, MAX(deficits.majority, deficits.cap)));
}

/* The level's stage with the favourite whose estimate is least. */
static wide estimate_level(const Schedule *schedule, uint32_t level) {
  const Problem *problem = schedule->problem;
  uint32_t seen = level == BY_APPROVALS ? level : level + (problem->attack == SHIFT);
  Candidate favourite =
      problem->elect ? problem->target
                     : tally_leader(problem->election.tally, seen, problem->target).candidate;
  Stage stage = make_stage(schedule, level, favourite);
  if (!problem->elect && problem->attack == SHIFT && level != BY_APPROVALS &&
      !schedule->method->naive) {
    /* Its best rival up to the next level need not be the best up to this one. */
    if (tally_score(problem->election.tally, favourite, seen) < stage.majority)
      return INFINITE_COST;
    return market_bound(&schedule->method->market, stage_deficits(problem, &stage).cap);
  }
  return estimate(schedule, &stage);
}

static uint32_t deepest_level(const Problem *problem) {
  const Election *election = &problem->election;
  const Ballots *ballots = election->ballots;
  uint32_t deepest = ballots->longest + 1;
  for (size_t vote = 0; problem->attack == SUPPORT && vote < ballots->votes; vote++)
    deepest = MAX(deepest, vote_ranking(ballots, vote).length);
  if (problem->prices.moves) deepest = MAX(deepest, problem->prices.moves->longest);
  return !election->rule.ranked    ? 0
         : election->rule.complete ? election->candidates
                                   : MIN(deepest, election->candidates);
}

static bool is_over(const Schedule *schedule, wide bound) {
  const Search *search = schedule->method->search;
  return bound >= search->cutoff || search_satisfied(search);
}

/* `rest` bounds the stages not yet looked at. */
static void attempt(Schedule *schedule, Stage stage, int round, wide rest) {
  StageMethod *method = schedule->method;
  if (schedule->problem->attack != MANIPULATION)
    search_prove(method->search, MIN(stage.bound, MIN(rest, schedule->open_bound)));
  watch_tick(&method->search->watch, 200);
  if (!is_over(schedule, stage.bound) && !stage.abandoned) {
    wide bound = method->attempt(method, &stage, round);
    stage.bound = MAX(stage.bound, bound);
  }
  if (stage.bound >= method->search->cutoff) return;
  schedule->open_bound = MIN(schedule->open_bound, stage.bound);
  PUSH(method->pool, schedule->open, stage);
}

static void attempt_level(Schedule *schedule, Prospect level, wide rest, Prospect *rivals) {
  const Problem *problem = schedule->problem;
  size_t count = 0;
  for (Candidate c = problem->elect ? problem->target : 0;
       c < (problem->elect ? problem->target + 1 : problem->election.candidates); c++) {
    Stage stage = make_stage(schedule, level.which, c);
    if (problem->elect || c != problem->target)
      rivals[count++] = (Prospect){estimate(schedule, &stage), c, false};
  }
  watch_tick(&schedule->method->search->watch, 20 * count);
  prospects_arrange(rivals, count);
  while (count > 0 && !is_over(schedule, MAX(rivals[0].bound, level.bound))) {
    Prospect rival = prospects_pop(rivals, &count);
    Stage stage = make_stage(schedule, level.which, rival.which);
    stage.bound = MAX(rival.bound, level.bound);
    attempt(schedule, stage, 0, rest);
  }
  if (count > 0)
    schedule->open_bound = MIN(schedule->open_bound, MAX(rivals[0].bound, level.bound));
}

static void first_round(Schedule *schedule, int64_t total_weight) {
  const Problem *problem = schedule->problem;
  Pool *pool = schedule->method->pool;
  uint32_t deepest = deepest_level(problem);
  Prospect *levels = NEW(pool, Prospect, (size_t)deepest + 1),
           *rivals = NEW(pool, Prospect, problem->elect ? 1 : problem->election.candidates);
  size_t count = 0;
  for (uint32_t level = 1; level <= deepest; level++)
    levels[count++] = (Prospect){estimate_level(schedule, level), level, false};
  if (!problem->election.rule.complete || schedule->majority > total_weight)
    levels[count++] = (Prospect){estimate_level(schedule, BY_APPROVALS), BY_APPROVALS, false};
  prospects_arrange(levels, count);
  while (count > 0 && !is_over(schedule, levels[0].bound)) {
    Prospect level = prospects_pop(levels, &count);
    if (level.refined) {
      attempt_level(schedule, level, count > 0 ? levels[0].bound : INFINITE_COST, rivals);
      continue;
    }
    Stage stage = make_stage(schedule, level.which, problem->target);
    wide sharper = schedule->method->naive ? 0 : distance_bound(&schedule->distances, &stage);
    levels[count] = (Prospect){MAX(level.bound, sharper), level.which, true};
    prospects_rise(levels, count++);
  }
  if (count > 0) schedule->open_bound = MIN(schedule->open_bound, levels[0].bound);
}

static int by_bound(const void *left, const void *right) {
  const Stage *a = left, *b = right;
  return a->bound != b->bound   ? COMPARE(a->bound, b->bound)
         : a->level != b->level ? COMPARE(a->level, b->level)
                                : COMPARE(a->favourite, b->favourite);
}

/* Returns false if no stage was left to work on. */
static bool later_round(Schedule *schedule, int round) {
  size_t count = schedule->open.count;
  bool any = false;
  for (size_t i = 0; i < count; i++)
    any = any ||
          !(schedule->open.items[i].abandoned || is_over(schedule, schedule->open.items[i].bound));
  if (!any) return false;
  SORT(schedule->open, by_bound);
  schedule->open.count = 0;
  schedule->open_bound = INFINITE_COST;
  for (size_t i = 0; i < count; i++)
    attempt(schedule, schedule->open.items[i], round, INFINITE_COST);
  return true;
}

wide run_stages(StageMethod *method) {
  Search *search = method->search;
  const Problem *problem = search->problem;
  Schedule schedule = {.method = method, .problem = problem, .open_bound = INFINITE_COST};
  for (size_t i = 0; i < search->blocs; i++) {
    schedule.joining += search->coalition[i].count * search->coalition[i].weight;
    schedule.manipulators += search->coalition[i].count;
  }
  int64_t total_weight = problem->election.ballots->total_weight + schedule.joining;
  schedule.majority = problem_majority(problem, total_weight);
  method->pool = pool_child(search->pool);
  if (problem->attack != MANIPULATION) method->market = market_new(problem, method->pool, NULL);
  schedule.distances = (Distances){.search = search, .pool = method->pool};
  first_round(&schedule, total_weight);
  for (int round = 1; later_round(&schedule, round);) round++;
  pool_release(search->pool, method->pool);
  return MIN(schedule.open_bound, search->cutoff);
}
