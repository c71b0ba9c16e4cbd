/* Manipulators all rank the favourite first, so a stage is decided by its deficits, and under
 * Bucklin by whether the rest of their ballots can be filled. */
#include "solve/filling.h"
#include "solve/solve.h"

/* Under a user's threshold, coalitions up to this size are tried one by one. */
#define MOST_SIZES_SCANNED (1 << 17)

static wide attempt_manipulation(StageMethod *method, Stage *stage, int round) {
  Search *search = method->search;
  const Problem *problem = search->problem;
  uint32_t candidates = problem->election.candidates;
  Pool *pool = pool_child(method->pool);
  Ranking ballot = stage_best_ballot(problem, stage, NEW(pool, Candidate, candidates));
  Voters *voters = NEW(pool, Voters, search->blocs);
  Scores scores = scores_now(pool, problem, stage);
  int64_t weight = 0;
  wide size = 0;
  for (size_t i = 0; i < search->blocs; i++) {
    voters[i] = (Voters){NEW_VOTERS, search->coalition[i].count, search->coalition[i].weight};
    weight += voters[i].count * voters[i].weight;
    size += voters[i].count;
  }
  scores_add(scores, stage, ballot, weight);
  watch_tick(&search->watch, 4 * (size_t)candidates);
  FillOutcome outcome = FILLED;
  if (needs_filling(problem)) {
    Filling filling = filling_new(search, pool, stage, scores);
    outcome = filling_overflows(&filling, weight)
                  ? UNFILLABLE
                  : filling_cast(&filling, voters, search->blocs, round, true);
  } else if (!problem->elect &&
             (scores.capped[problem->target] > stage->cap ||
              (stage->has_gap &&
               scores.within[stage->favourite] - scores.within[problem->target] < stage->lead))) {
    outcome = UNFILLABLE; /* on the last level, even the last place counts */
  } else {
    for (size_t i = 0; i < search->blocs; i++)
      changes_add(&search->draft, NEW_VOTERS, voters[i].count, voters[i].weight, ballot);
  }
  search_offer(search, outcome == FILLED ? size : INFINITE_COST);
  pool_release(method->pool, pool);
  return outcome == UNDECIDED ? size : INFINITE_COST;
}

static bool size_suffices(StageMethod *method, int64_t size) {
  Search *search = method->search;
  if (size >= search->cost) return true;
  search->coalition = &(Bloc){size, 1};
  search->blocs = size > 0;
  run_stages(method);
  search->blocs = 0;
  return search->cost == size;
}

/* Under a simple majority, two more manipulators whose ballots mirror each other below the
 * favourite never hurt; one more may. So the sizes of each parity can be bisected. */
static void bisect_parity(StageMethod *method, int64_t low, int64_t largest) {
  Search *search = method->search;
  for (int64_t stride = 0; low <= MIN(largest, search->cutoff - 1);) {
    int64_t sizes = (int64_t)(MIN(largest, search->cutoff - 1) - low) / 2,
            size = low + 2 * MIN(stride, sizes / 2);
    if (size_suffices(method, size)) continue;
    low = size + 2;
    stride = MIN(stride, NUMBER_LIMIT / 4) * 2 + 1;
  }
}

void run_coalitions(StageMethod *method) {
  Search *search = method->search;
  const Problem *problem = search->problem;
  const Ballots *ballots = problem->election.ballots;
  if (problem->has_coalition) {
    search->coalition = problem->coalition;
    search->blocs = problem->blocs;
    search_prove(search, run_stages(method));
    return;
  }
  int64_t largest = NUMBER_LIMIT - MAX(ballots->total_weight, ballots->voters), size = 1;
  /* Nothing is known of a user's threshold, so only a scan proves a size least, and no failure
   * proves that larger coalitions fail too. */
  if (problem->threshold) largest = (int64_t)MIN(largest, 16 * ((wide)ballots->total_weight + 64));
  for (; problem->threshold && size <= MIN(MOST_SIZES_SCANNED, largest) && size < search->cutoff;
       size++) {
    search_prove(search, size);
    if (size_suffices(method, size)) return;
  }
  search_prove(search, size);
  bisect_parity(method, size, largest);
  bisect_parity(method, size + 1, largest);
  if (problem->threshold) return;
  if (search->cutoff - 1 > largest)
    pool_fail(search->pool,
              "with the manipulators it needs, the election exceeds the limit of 2^62");
  search_prove(search, search->cutoff);
}

void solve_manipulation(Search *search) {
  run_coalitions(&(StageMethod){.search = search, .attempt = attempt_manipulation});
}
