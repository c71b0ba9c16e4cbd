/* The menu solver for an attack whose menus may be too long to list. A first attack comes from its
 * simple moves, and the rest from column generation. */
#include "search/algorithms.h"
#include "search/columns.h"

/* Of all voters together. Each effort lists four times as many, up to the last. */
#define FIRST_MOVES 2000
#define LAST_EFFORT 6
/* With so few places on all ballots, short menus take no longer than a first attack would. */
#define FEW_PLACES 1000
/* Each open stage keeps a worth for every candidate and zone. */
#define MOST_WORTHS (1 << 14)

typedef struct {
  Master *master;
  void *whole_menus; /* the memo of `attempt_menus` */
} Progress;

static void list_simple(Shortlist *shortlist, Moves *moves, size_t vote) {
  (void)shortlist;
  moves->search->problem->attack->simple_moves(moves, vote);
}

static wide attempt_simple(StageMethod *method, Stage *stage, int effort) {
  Rows *rows = first_rows(method, stage);
  search_shortlist(method, stage, rows, &(Shortlist){list_simple, 0}, effort);
  pool_release(method->pool, rows->pool);
  stage->abandoned = true;
  method->search->any_will_do |= method->search->cost < INFINITE_COST; /* try no other stage */
  return stage->bound;
}

static wide attempt_columns(StageMethod *method, Stage *stage, int effort) {
  Search *search = method->search;
  Progress *progress = stage->memo ? stage->memo : NEW(method->pool, Progress, 1);
  if (!progress->master) progress->master = columns_new(method->pool, search, stage);
  /* With few rows watched, whole menus can be easier than the best move at all rows' prices. */
  if (!columns_generate(progress->master, method, stage, effort) &&
      (stage->zone_ends.count <= 2 || effort > 1) && stage->bound < search->cutoff) {
    stage->memo = progress->whole_menus;
    wide bound = attempt_menus(method, stage, effort);
    stage->bound = MAX(stage->bound, bound);
    progress->whole_menus = stage->memo;
  }
  stage->memo = progress;
  if (effort > 0 && !search_satisfied(search)) {
    size_t moves = (size_t)FIRST_MOVES << 2 * (MIN(effort, LAST_EFFORT) - 1),
           each = 2 + moves / search->problem->offered->votes;
    if (!columns_search(progress->master, method, stage, each, effort - 1) &&
        effort >= LAST_EFFORT && stage->bound < search->cutoff && !search_satisfied(search))
      return attempt_direct(method, stage, effort - LAST_EFFORT);
  }
  if (stage->bound >= search->cutoff) columns_release(progress->master, method->pool);
  return stage->bound;
}

wide attempt_long_menus(StageMethod *method, Stage *stage, int effort) {
  Search *search = method->search;
  const Ballots *ballots = search->problem->offered;
  /* A defeat watches only two candidates, and only one can have the first place. */
  bool is_short = search->problem->elect ? stage_depth(stage) <= 1 : stage->zone_ends.count <= 2;
  if (!method->tried_simple_moves &&
      (!is_short || ballots->votes * ballots->longest > FEW_PLACES)) {
    bool any_will_do = search->any_will_do;
    run_stages(&(StageMethod){.search = search, .attempt = attempt_simple});
    search->any_will_do = any_will_do;
    method->tried_simple_moves = true;
  }
  if (stage->bound >= search->cutoff || search_satisfied(search)) return stage->bound;
  size_t candidates = search->problem->election.candidates;
  bool too_large = candidates > MOST_WEIGHED || candidates * stage->zone_ends.count > MOST_WORTHS;
  return (is_short || too_large ? attempt_menus : attempt_columns)(method, stage, effort);
}
