/* Packs few voters exactly under flat rounds. Each rival chooses who may put it in each zone or
 * above: nested sets of voters that fill its room. No voter is split, so the bounds are sharp. */
#include "search/packing/packing.h"

typedef uint32_t Subset;

typedef struct {
  const Packing *packing;
  uint32_t voters;
  size_t bloc_of[MOST_IN_SUBSETS];
  int64_t *weight_of; /* by subset */
  Program program;
  Subset *chain;         /* by zone: the choice being made */
  VECTOR(Subset) chains; /* by choice and then zone */
} Chains;

/* Lists the chains within `allowed` for the first `zones` zones. The voters are heaviest first, so
 * a set is full if the last one outside it does not fit. */
static void list_chains(Chains *all, Candidate c, uint32_t zones, Subset allowed) {
  const Packing *packing = all->packing;
  if (zones == 0) {
    program_choice(&all->program, 0);
    for (uint32_t zone = 0; zone < packing->zones; zone++) {
      PUSH(all->program.pool, all->chains, all->chain[zone]);
      for (uint32_t voter = 0; voter < all->voters; voter++)
        program_term(&all->program, zone * all->voters + voter, all->chain[zone] >> voter & 1);
    }
    return;
  }
  int64_t limit = packing_weight_limit(packing, c, zones - 1);
  for (Subset set = allowed;; set = (set - 1) & allowed) {
    Subset lightest = set == allowed ? 0 : (Subset)1 << (31 - __builtin_clz(allowed & ~set));
    watch_tick(&packing->search->watch, 2);
    if (all->weight_of[set] <= limit && (!lightest || all->weight_of[set | lightest] > limit))
      list_chains(all, c, zones - 1, all->chain[zones - 1] = set);
    if (set == 0 || all->weight_of[allowed] <= limit) return;
  }
}

static void read_shares(const Chains *all, const int64_t *taken, int64_t *shares) {
  const Packing *packing = all->packing;
  Subset *placed_by = NEW(all->program.pool, Subset, packing->candidates);
  for (uint32_t zone = 0; zone < packing->zones; zone++)
    for (uint32_t voter = 0; voter < all->voters; voter++)
      for (Candidate c = 0, left = packing->sizes[zone]; left > 0; c++) {
        size_t choice = all->program.groups.items[c].first;
        while (taken[choice] == 0) choice++;
        if (!((all->chains.items[choice * packing->zones + zone] & ~placed_by[c]) >> voter & 1))
          continue;
        placed_by[c] |= (Subset)1 << voter;
        shares[(all->bloc_of[voter] * packing->candidates + c) * packing->zones + zone]++;
        left--;
      }
}

PackOutcome pack_by_subsets(const Packing *packing, const Bloc *blocs, size_t count, int effort,
                            int64_t *shares) {
  Pool *pool = pool_child(packing->pool);
  Chains all = {packing, .program.pool = pool, .chain = NEW(pool, Subset, packing->zones)};
  for (size_t bloc = 0; bloc < count; bloc++)
    for (int64_t i = 0; i < blocs[bloc].count; i++) all.bloc_of[all.voters++] = bloc;
  Subset everyone = ((Subset)1 << all.voters) - 1;
  all.weight_of = NEW(pool, int64_t, (size_t)everyone + 1);
  for (Subset set = 1; set <= everyone; set++)
    all.weight_of[set] =
        all.weight_of[set & (set - 1)] + blocs[all.bloc_of[__builtin_ctz(set)]].weight;
  for (uint32_t zone = 0, places = 0; zone < packing->zones; zone++) {
    places += packing->sizes[zone];
    for (uint32_t voter = 0; voter < all.voters; voter++) program_row(&all.program, places);
  }
  size_t most_choices = (size_t)1 << MIN(14 + 2 * effort, 20);
  for (Candidate c = 0; c < packing->candidates && all.program.choices.count <= most_choices; c++) {
    program_group(&all.program, 1);
    list_chains(&all, c, packing->zones, everyone);
  }
  bool refuted = false, listed = all.program.choices.count <= most_choices;
  const int64_t *taken =
      listed ? program_satisfy(&all.program, &packing->search->watch, effort, &refuted) : NULL;
  if (taken) read_shares(&all, taken, shares);
  PackOutcome outcome = taken ? PACKED : refuted ? UNPACKABLE : UNDECIDED;
  pool_release(packing->pool, pool);
  return outcome;
}
