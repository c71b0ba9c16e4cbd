/* Which coalitions to try, when the smallest is sought. */
#include "search/algorithms.h"

/* Under a user's threshold, coalitions up to this size are tried one by one. */
#define MOST_SIZES_SCANNED (1 << 17)

static bool size_suffices(StageMethod *method, int64_t size) {
  Search *search = method->search;
  if (size >= search->cost) return true;
  method->coalition = &(Bloc){NEW_VOTERS, size, 1};
  method->blocs = size > 0;
  run_stages(method);
  method->blocs = 0;
  return search->cost == size;
}

/* Under a simple majority or a single round, two more manipulators whose ballots mirror each other
 * below the favourite never hurt; one more may. So the sizes of each parity can be bisected. */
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

/* Under several rounds of points more manipulators may do worse, so their number is a variable. */
static void try_all_sizes_at_once(StageMethod *method, int64_t largest) {
  Search *search = method->search;
  const Election *election = &search->problem->election;
  Bloc bloc = {NEW_VOTERS, (int64_t)MIN(largest, search->cutoff - 1), 1};
  method->coalition = &bloc;
  method->blocs = 1;
  method->any_size = true;
  wide bound = run_stages(method);
  method->coalition = NULL;
  /* With so little room below the limit, a larger coalition might have succeeded. */
  if (bound > largest && search->cutoff - 1 > largest &&
      largest >> 12 < election->ballots->total_weight)
    fail_for_coalition(search);
  search_prove(search, bound);
}

void run_coalitions(StageMethod *method) {
  Search *search = method->search;
  const Problem *problem = search->problem;
  const Ballots *ballots = problem->election.ballots;
  if (problem->has_coalition) {
    method->coalition = problem->coalition;
    method->blocs = problem->blocs;
    search_prove(search, run_stages(method));
    return;
  }
  const Rule *rule = &problem->election.rule;
  int64_t largest =
              MIN(rule_weight_limit(rule) - ballots->total_weight, NUMBER_LIMIT - ballots->voters),
          size = 1;
  if (rule->rounds && rule->rounds->count > 1) {
    try_all_sizes_at_once(method, largest);
    return;
  }
  if (rule->rounds && rule_points(rule, 1, 1) ==
                          (rule->complete ? rule_points(rule, 1, problem->election.candidates) : 0))
    size = TOO_COSTLY; /* no ballot tells any candidates apart */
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
  if (search->cutoff - 1 > largest && size < TOO_COSTLY) fail_for_coalition(search);
  search_prove(search, search->cutoff);
}
