/* The menu solver. It watches only the conditions that some attack has broken. A solution that
 * breaks a further one adds it as a row, and the stage's program is built and solved again. */
#include "search/algorithms.h"
#include "search/menu_program.h"
#include "search/packing/packing.h"

/* Solutions with no more voters are quick to pack or refute one by one. */
#define FEW_VOTERS 32

/* How a try at the stage's program ended. */
typedef enum { SEARCHED, WATCHING_MORE, UNPACKED, TOO_LONG } Ending;

typedef struct {
  Hunt hunt;
  MenuProgram menus;
  wide proven, voters_unpacked;
  int64_t heaviest_unpacked, waste;
  StageMethod *method;
  const Stage *stage;
  Rows *rows;
  Shortlist *shortlist;
  /* If set, the search goes past unpacked solutions, and keeps here the least undecided cost. */
  wide *doubt;
  int effort;
  Ending ending;
} Try;

typedef struct {
  wide excess;
  Candidate behind;
  const Condition *condition;
} Breach;

static int worst_first(const void *left, const void *right) {
  const Breach *a = left, *b = right;
  return a->excess != b->excess   ? COMPARE(b->excess, a->excess)
         : a->behind != b->behind ? COMPARE(a->behind, b->behind)
                                  : COMPARE(b->condition, a->condition);
}

/* Adds the conditions that the scores break, and returns whether there were any. */
static bool watch_breaches(Search *search, Pool *pool, const Scores *scores, Rows *rows) {
  const Problem *problem = search->problem;
  const Stage *stage = scores->stage;
  VECTOR(Breach) breaches = {0};
  for (size_t i = 0; i < stage->conditions.count; i++) {
    const Condition *condition = &stage->conditions.items[i];
    for (Candidate c = 0; c < problem->election.candidates && condition->behind != NOBODY; c++) {
      wide excess = is_behind(problem, condition, c) ? -scores_slack(scores, condition, c) : 0;
      if (excess > 0) PUSH(pool, breaches, (Breach){excess, c, condition});
    }
    watch_tick(&search->watch, 4 * (size_t)problem->election.candidates);
  }
  SORT(breaches, worst_first);
  if (problem->attack->rows_at_once)
    breaches.count = MIN(breaches.count, problem->attack->rows_at_once);
  for (size_t i = 0; i < breaches.count; i++)
    rows_require(rows, breaches.items[i].condition, breaches.items[i].behind);
  return breaches.count > 0;
}

static int64_t common_weight(const PriceOrder *order) {
  wide unit = 0;
  for (size_t i = 0; i < order->tiers.count && unit != 1; i++)
    unit = greatest_common_divisor(order->tiers.items[i].weight, unit);
  return (int64_t)unit;
}

/* Replaces the draft's one-name ballots by whole ones. */
static Ending pack_draft(Try *try, Pool *pool, const Scores *scores, wide cost) {
  Changes *draft = &try->method->search->draft;
  Packing packing = packing_new(try->method->search, pool, try->stage);
  packing_measure(&packing, scores, common_weight(&try->method->order));
  size_t count = draft->list.count;
  try->voters_unpacked = 0;
  Bloc *voters = NEW(pool, Bloc, count);
  int64_t weight = 0;
  for (size_t i = 0; i < count; i++) {
    Change change = draft->list.items[i];
    voters[i] = (Bloc){change.vote, change.count, change.weight};
    weight += change.count * change.weight;
    try->voters_unpacked += change.count;
    try->heaviest_unpacked = MAX(try->heaviest_unpacked, change.weight);
  }
  changes_reset(draft);
  if (packing_overflows(&packing, weight, 0, try->rows)) return WATCHING_MORE;
  PackOutcome outcome =
      packing_cast(&packing, voters, count, try->doubt ? try->effort / 2 : try->effort, try->doubt);
  if (outcome == PACKED) return SEARCHED;
  if (try->doubt && outcome == UNDECIDED) *try->doubt = MIN(*try->doubt, cost);
  if (try->doubt) return UNPACKED;
  return packing_overflows(&packing, weight, try->waste, try->rows) ? WATCHING_MORE : UNPACKED;
}

static Scores scores_after_draft(const Search *search, Pool *pool, const Stage *stage) {
  const Changes *draft = &search->draft;
  const Change *list = draft->list.items;
  Scores scores = scores_now(pool, search->problem, stage);
  for (size_t i = 0; i < draft->list.count; i++) {
    Move old = staying(search->problem, list[i].vote);
    scores_add(&scores, old.ballot, -list[i].count * old.weight);
  }
  for (size_t i = 0; i < draft->list.count; i++)
    scores_add(&scores, change_ballot(draft, &list[i]), list[i].count * list[i].weight);
  return scores;
}

static void accept_solution(Hunt *hunt, const int64_t *taken, wide cost) {
  Try *try = (Try *)hunt;
  Search *search = try->method->search;
  Pool *pool = pool_child(try->menus.program.pool);
  menu_program_draft(&try->menus, taken);
  Scores scores = scores_after_draft(search, pool, try->stage);
  if (watch_breaches(search, pool, &scores, try->rows))
    try->ending = WATCHING_MORE;
  else if (needs_packing(search->problem) && !try->rows->whole_ballots)
    try->ending = pack_draft(try, pool, &scores, cost);
  if (needs_packing(search->problem)) cost = search_price_draft(search);
  search_offer(search, try->ending == SEARCHED ? cost : INFINITE_COST);
  hunt->cutoff = search->cutoff;
  if (try->doubt && try->ending == UNPACKED) try->ending = SEARCHED;
  hunt->halted = try->ending != SEARCHED || search_satisfied(search);
  pool_release(try->menus.program.pool, pool);
}

/* A program that leaves room to waste is narrower than the stage, so it proves nothing. */
static void hear_bound(Hunt *hunt, wide bound) {
  Try *try = (Try *)hunt;
  if (try->shortlist) bound = MIN(bound, try->shortlist->ceiling);
  if (try->doubt) bound = MIN(bound, *try->doubt);
  if (try->waste > 0) return;
  try->proven = MAX(try->proven, bound);
  stage_prove(try->method, bound);
}

/* Solves the program, again and again while its solutions add rows. */
static Try solve_watched(Try plan, Stage *stage) {
  Search *search = plan.method->search;
  Try try = {.ending = WATCHING_MORE};
  while (try.ending == WATCHING_MORE && stage->bound < search->cutoff) {
    Pool *pool = pool_child(plan.method->pool);
    Program *program = &try.menus.program;
    try = plan;
    try.stage = stage;
    try.hunt = (Hunt){.watch = &search->watch,
                      .cutoff = search->cutoff,
                      .accept = accept_solution,
                      .prove = hear_bound,
                      .may_refuse = try.doubt};
    if (menu_program_build(&try.menus, search, pool, stage, try.rows, try.shortlist, try.effort)) {
      for (size_t row = 0; row < try.rows->list.count; row++)
        if (try.rows->list.items[row].per_changed) program->needs.items[row] += try.waste;
      hear_bound(&try.hunt, program_solve(program, &try.hunt, try.effort));
      stage->bound = MAX(stage->bound, try.proven);
    } else {
      try.ending = TOO_LONG;
    }
    pool_release(plan.method->pool, pool);
  }
  return try;
}

/* Conditions on no rival are always rows. The others are judged as if the favourite met those. */
Rows *first_rows(const StageMethod *method, const Stage *stage) {
  Pool *kept = pool_child(method->pool), *pool = pool_child(kept);
  Rows *rows = NEW(kept, Rows, 1);
  rows->pool = kept;
  Scores scores = scores_now(pool, method->search->problem, stage);
  for (size_t i = 0; i < stage->conditions.count; i++) {
    const Condition *condition = &stage->conditions.items[i];
    if (condition->behind != NOBODY) continue;
    rows_require(rows, condition, NOBODY);
    int64_t *score = &scores_in(&scores, condition->slot)[stage->favourite];
    if (condition->per_weight == 0)
      *score = (int64_t)MAX(*score, MIN(condition->floor, NUMBER_LIMIT));
  }
  watch_breaches(method->search, pool, &scores, rows);
  pool_release(kept, pool);
  return rows;
}

bool search_shortlist(StageMethod *method, Stage *stage, Rows *rows, Shortlist *shortlist,
                      int effort) {
  Try plan = {.method = method, .rows = rows, .shortlist = shortlist, .effort = effort};
  return solve_watched(plan, stage).ending != TOO_LONG;
}

/* With all conditions as rows, the voters of a group leave the same room, so a solution that cannot
 * be packed fails whoever of them changes. */
static void pack_one_by_one(StageMethod *method, Stage *stage, int effort) {
  Rows rows = {.pool = method->scratch};
  wide doubt = INFINITE_COST;
  rows_of_stage(&rows, method->search->problem, stage, NULL);
  solve_watched((Try){.method = method, .rows = &rows, .effort = effort, .doubt = &doubt}, stage);
}

wide attempt_menus(StageMethod *method, Stage *stage, int effort) {
  Search *search = method->search;
  Rows *rows = stage->memo = stage->memo ? stage->memo : first_rows(method, stage);
  wide old_cutoff = search->cutoff;
  Try try = solve_watched((Try){.method = method, .rows = rows, .effort = effort}, stage);
  bool few_voters = try.ending == UNPACKED && try.voters_unpacked <= FEW_VOTERS;
  /* When whole voters will not pack, a solution that leaves room to waste may. */
  int64_t waste = 0;
  while (try.ending == UNPACKED && waste < NUMBER_LIMIT / 2) {
    waste += 1 + MAX(waste / 3, try.heaviest_unpacked / 16);
    try = solve_watched(
        (Try){.method = method, .rows = rows, .effort = MIN(effort, 1), .waste = waste}, stage);
  }
  if (few_voters && effort > 0 && !search_satisfied(search)) pack_one_by_one(method, stage, effort);
  bool has_cuts = false;
  for (size_t row = 0; row < rows->list.count; row++)
    has_cuts |= rows->list.items[row].per_changed != 0;
  if (stage->bound >= search->cutoff) pool_release(method->pool, rows->pool);
  if (stage->bound >= search->cutoff || search_satisfied(search)) return stage->bound;
  /* Where splitting voters keeps promising more than can be packed, their whole ballots become
   * moves. The direct program takes over where moves are too many to list. */
  bool stuck = try.ending == TOO_LONG        ? effort >= LAST_EFFORT_TO_LIST
               : search->cutoff < old_cutoff ? false
               : waste > 0                   ? effort > 0
                           : effort > 1 && has_cuts && search->problem->offered->has_weights;
  if (!stuck) return stage->bound;
  const Ballots *whole = try.ending == TOO_LONG ? NULL : packing_list(search, rows->pool, stage);
  if (!whole) return attempt_direct(method, stage, effort);
  rows = stage->memo = first_rows(method, stage);
  rows->whole_ballots = whole;
  return attempt_menus(method, stage, effort);
}
