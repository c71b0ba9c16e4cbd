/* Packs few voters exactly under flat rounds. Each rival chooses who may put it in each zone or
 * above: nested sets of voters that fill its room. No voter is split, so the bounds are sharp. */
#include "search/filling/filling.h"

typedef uint32_t Subset;

typedef struct {
  const Filling *filling;
  uint32_t voters;
  size_t bloc_of[MOST_IN_SUBSETS];
  int64_t *weight_of; /* by subset */
  Program program;
  Subset *chain;         /* by zone: the choice being made */
  VECTOR(Subset) chains; /* by choice and then zone */
} Packing;

/* Lists the chains within `allowed` for the first `zones` zones. The voters are heaviest first, so
 * a set is full if the last one outside it does not fit. */
static void list_chains(Packing *packing, Candidate c, uint32_t zones, Subset allowed) {
  const Filling *filling = packing->filling;
  if (zones == 0) {
    program_choice(&packing->program, 0);
    for (uint32_t zone = 0; zone < filling->zones; zone++) {
      PUSH(packing->program.pool, packing->chains, packing->chain[zone]);
      for (uint32_t voter = 0; voter < packing->voters; voter++)
        program_term(&packing->program, zone * packing->voters + voter,
                     packing->chain[zone] >> voter & 1);
    }
    return;
  }
  int64_t limit = filling_weight_limit(filling, c, zones - 1);
  for (Subset set = allowed;; set = (set - 1) & allowed) {
    Subset lightest = set == allowed ? 0 : (Subset)1 << (31 - __builtin_clz(allowed & ~set));
    watch_tick(&filling->search->watch, 2);
    if (packing->weight_of[set] <= limit &&
        (!lightest || packing->weight_of[set | lightest] > limit))
      list_chains(packing, c, zones - 1, packing->chain[zones - 1] = set);
    if (set == 0 || packing->weight_of[allowed] <= limit) return;
  }
}

static void read_shares(const Packing *packing, const int64_t *taken, int64_t *shares) {
  const Filling *filling = packing->filling;
  Subset *placed_by = NEW(packing->program.pool, Subset, filling->candidates);
  for (uint32_t zone = 0; zone < filling->zones; zone++)
    for (uint32_t voter = 0; voter < packing->voters; voter++)
      for (Candidate c = 0, left = filling->sizes[zone]; left > 0; c++) {
        size_t choice = packing->program.groups.items[c].first;
        while (taken[choice] == 0) choice++;
        if (!((packing->chains.items[choice * filling->zones + zone] & ~placed_by[c]) >> voter & 1))
          continue;
        placed_by[c] |= (Subset)1 << voter;
        shares[(packing->bloc_of[voter] * filling->candidates + c) * filling->zones + zone]++;
        left--;
      }
}

FillOutcome pack_by_subsets(const Filling *filling, const Bloc *blocs, size_t count, int effort,
                            int64_t *shares) {
  Pool *pool = pool_child(filling->pool);
  Packing packing = {filling, .program.pool = pool, .chain = NEW(pool, Subset, filling->zones)};
  for (size_t bloc = 0; bloc < count; bloc++)
    for (int64_t i = 0; i < blocs[bloc].count; i++) packing.bloc_of[packing.voters++] = bloc;
  Subset everyone = ((Subset)1 << packing.voters) - 1;
  packing.weight_of = NEW(pool, int64_t, (size_t)everyone + 1);
  for (Subset set = 1; set <= everyone; set++)
    packing.weight_of[set] =
        packing.weight_of[set & (set - 1)] + blocs[packing.bloc_of[__builtin_ctz(set)]].weight;
  for (uint32_t zone = 0, places = 0; zone < filling->zones; zone++) {
    places += filling->sizes[zone];
    for (uint32_t voter = 0; voter < packing.voters; voter++) program_row(&packing.program, places);
  }
  size_t most_choices = (size_t)1 << MIN(14 + 2 * effort, 20);
  for (Candidate c = 0; c < filling->candidates && packing.program.choices.count <= most_choices;
       c++) {
    program_group(&packing.program, 1);
    list_chains(&packing, c, filling->zones, everyone);
  }
  bool refuted = false, listed = packing.program.choices.count <= most_choices;
  const int64_t *taken =
      listed ? program_satisfy(&packing.program, &filling->search->watch, effort, &refuted) : NULL;
  if (taken) read_shares(&packing, taken, shares);
  FillOutcome outcome = taken ? FILLED : refuted ? UNFILLABLE : UNDECIDED;
  pool_release(filling->pool, pool);
  return outcome;
}
