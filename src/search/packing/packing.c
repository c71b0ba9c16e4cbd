#include "search/packing/packing.h"

/* Whether each round gives the same points to all the places that it counts, as Bucklin does. */
static bool rounds_are_flat(const Packing *packing) {
  for (uint32_t zone = 1; zone < packing->zones; zone++)
    for (uint32_t slot = 0; slot < packing->slots; slot++)
      if (zone_points(packing, zone, slot) > 0 &&
          zone_points(packing, zone, slot) != zone_points(packing, 0, slot))
        return false;
  return true;
}

/* Exact for one bloc and flat rounds. Then room limits only how often a rival is in a zone or
 * above it, so any shares that fit will do for the upper zones. */
static bool count_shares(const Packing *packing, Bloc bloc, int64_t *shares) {
  int64_t *placed = NEW(packing->pool, int64_t, packing->candidates);
  wide left = 0;
  for (uint32_t zone = 0; zone < packing->zones && left == 0; zone++) {
    left = (wide)bloc.count * packing->sizes[zone];
    for (Candidate c = 0; c < packing->candidates && left > 0; c++) {
      if (c == packing->stage->favourite) continue;
      int64_t most =
          bloc.weight ? packing_weight_limit(packing, c, zone) / bloc.weight : bloc.count;
      int64_t share = shares[(size_t)c * packing->zones + zone] =
          (int64_t)MIN(MIN(most, bloc.count) - placed[c], left);
      placed[c] += share;
      left -= share;
    }
  }
  pool_release(packing->pool, placed);
  return left == 0;
}

PackOutcome packing_cast(Packing *packing, Bloc *voters, size_t count, int effort, bool exactly) {
  VECTOR(Bloc) blocs = {0};
  SORT_BY(packing->pool, voters, count, Bloc, weight, true);
  for (size_t i = 0; i < count; i++) {
    if (i == 0 || voters[i].weight != voters[i - 1].weight)
      PUSH(packing->pool, blocs, (Bloc){NEW_VOTERS, 0, voters[i].weight});
    LAST(blocs).count += voters[i].count;
  }
  size_t weighty = blocs.count - (blocs.count > 0 && LAST(blocs).weight == 0),
         width = (size_t)packing->candidates * packing->zones;
  bool flat = rounds_are_flat(packing), packs = weighty > 1 || (weighty == 1 && !flat);
  /* Few voters have few sums, which are quicker to list than a search is to fail. */
  bool by_sums = packs && exactly && flat, sums_first = by_sums && (count <= 10 || effort > 0);
  if (sums_first && !packing_round_down(packing, voters, count)) return UNPACKABLE;
  if (packs && pack_by_search(packing, voters, blocs.items, blocs.count, effort)) return PACKED;
  if (packs && !exactly) return UNDECIDED;
  if (by_sums && !sums_first && !packing_round_down(packing, voters, count)) return UNPACKABLE;
  int64_t *shares = NEW(packing->pool, int64_t, blocs.count * width);
  wide few = MOST_IN_SUBSETS;
  for (size_t b = 0; b < weighty; b++) few -= blocs.items[b].count;
  PackOutcome outcome = packs ? UNDECIDED : PACKED;
  if (packs && few >= 0 && packing->zones <= 2 && flat)
    outcome = pack_by_subsets(packing, blocs.items, weighty, effort, shares);
  if (outcome == UNDECIDED)
    outcome = pack_by_program(packing, blocs.items, weighty, effort, shares);
  for (size_t b = packs ? weighty : 0; b < blocs.count; b++)
    if (!count_shares(packing, blocs.items[b], shares + b * width)) outcome = UNPACKABLE;
  for (size_t b = 0, start = 0, end = 0; b < blocs.count && outcome == PACKED; b++, start = end) {
    while (end < count && voters[end].weight == blocs.items[b].weight) end++;
    shares_to_ballots(packing, voters + start, end - start, shares + b * width);
  }
  return outcome;
}
