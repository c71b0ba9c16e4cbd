/* Packs voters of unequal weights by luck: a greedy start, then random exchanges that are kept
 * unless they overfill the opponents by much more. It finds most packings and refutes none. */
#include "solve/filling.h"
#include "solve/moves.h"

/* Voters of one bloc who cast one ballot. */
typedef struct {
  size_t bloc;
  int64_t voters, weight;
  uint8_t *zone; /* by candidate */
} Batch;

typedef struct {
  const Filling *filling;
  uint32_t candidates;
  Candidate target;
  VECTOR(Batch) batches;
  int64_t *early_room, *room; /* what is left; below 0 where overfilled */
  uint64_t random;
} Packing;

static void set_zone(Packing *packing, Batch *batch, Candidate c, uint8_t zone) {
  packing->early_room[c] +=
      batch->weight * ((batch->zone[c] == CAPPED_ZONE) - (zone == CAPPED_ZONE));
  packing->room[c] += batch->weight * ((batch->zone[c] != OUTER_ZONE) - (zone != OUTER_ZONE));
  batch->zone[c] = zone;
}

static wide overfill(const Packing *packing, Candidate c) {
  return (wide)MAX(0, -packing->early_room[c]) + MAX(0, -packing->room[c]);
}

typedef struct {
  int64_t room;
  Candidate candidate;
} Bin;

static int roomiest_first(const void *left, const void *right) {
  const Bin *a = left, *b = right;
  return a->room != b->room ? COMPARE(b->room, a->room) : COMPARE(a->candidate, b->candidate);
}

static void place_greedily(Packing *packing, Batch *batch, Bin *bins) {
  const Filling *filling = packing->filling;
  size_t count = 0, late = filling->early_places;
  for (Candidate c = 0; c < packing->candidates; c++) {
    batch->zone[c] = OUTER_ZONE;
    if (c != packing->target)
      bins[count++] = (Bin){MIN(packing->early_room[c], packing->room[c]), c};
  }
  sort_items(bins, count, sizeof *bins, roomiest_first);
  for (size_t i = 0; i < count; i++) {
    if (i < filling->early_places)
      set_zone(packing, batch, bins[i].candidate, CAPPED_ZONE);
    else if (packing->room[bins[i].candidate] > packing->room[bins[late].candidate])
      late = i;
  }
  if (filling->late_places > 0) set_zone(packing, batch, bins[late].candidate, LEVEL_ZONE);
  watch_tick(&filling->search->watch, 40 * count);
}

static size_t draw(Packing *packing, size_t choices) {
  packing->random = packing->random * UINT64_C(6364136223846793005) + 1;
  return (size_t)((packing->random >> 32) * choices >> 32);
}

static void exchange(Packing *packing, Batch *batch, Candidate a, Candidate b) {
  uint8_t zone = batch->zone[a];
  set_zone(packing, batch, a, batch->zone[b]);
  set_zone(packing, batch, b, zone);
}

/* Two candidates trade places on one ballot, or on two, which moves only the weights' difference.
 * Returns the change in overfill. */
static wide try_exchange(Packing *packing, wide tolerated) {
  Candidate a = (Candidate)draw(packing, packing->candidates),
            b = (Candidate)draw(packing, packing->candidates);
  Batch *first = &packing->batches.items[draw(packing, packing->batches.count)],
        *second = &packing->batches.items[draw(packing, packing->batches.count)];
  if (a == packing->target || b == packing->target || first->zone[a] == first->zone[b]) return 0;
  bool both = second->zone[a] != second->zone[b] &&
              (first->zone[a] < first->zone[b]) != (second->zone[a] < second->zone[b]);
  wide before = overfill(packing, a) + overfill(packing, b);
  exchange(packing, first, a, b);
  if (both) exchange(packing, second, a, b);
  wide change = overfill(packing, a) + overfill(packing, b) - before;
  if (change <= tolerated) return change;
  exchange(packing, first, a, b);
  if (both) exchange(packing, second, a, b);
  return 0;
}

bool pack_by_search(const Filling *filling, const Bloc *blocs, size_t count, int round,
                    int64_t *early, int64_t *late) {
  const Problem *problem = filling->search->problem;
  uint32_t candidates = problem->election.candidates;
  Pool *pool = pool_child(filling->pool);
  Packing packing = {filling,
                     candidates,
                     problem->target,
                     {0},
                     NEW(pool, int64_t, candidates),
                     NEW(pool, int64_t, candidates),
                     (uint64_t)round};
  Bin *bins = NEW(pool, Bin, candidates);
  for (Candidate c = 0; c < candidates; c++) {
    packing.early_room[c] = filling->early_room[c];
    packing.room[c] = filling->room[c];
  }
  /* A large bloc goes in shrinking batches, so its count hardly matters. */
  for (size_t bloc = 0; bloc < count; bloc++)
    for (int64_t left = blocs[bloc].count; left > 0; left -= LAST(packing.batches).voters) {
      int64_t voters = 1 + left / (4 * (int64_t)candidates + 4);
      PUSH(pool, packing.batches,
           (Batch){bloc, voters, voters * blocs[bloc].weight, NEW(pool, uint8_t, candidates)});
      place_greedily(&packing, &LAST(packing.batches), bins);
    }
  wide excess = 0;
  for (Candidate c = 0; c < candidates; c++) excess += overfill(&packing, c);
  size_t steps = MIN(packing.batches.count * candidates * 200, (size_t)1 << 20)
                 << 2 * MIN(round, 8);
  for (size_t step = 0; step < steps && excess > 0; step++) {
    /* Now and then a step may go uphill by up to a whole voter, to leave a dead end. */
    excess += try_exchange(&packing,
                           draw(&packing, 256) == 0 ? blocs[0].weight >> draw(&packing, 12) : 0);
    watch_tick(&filling->search->watch, 20);
  }
  for (size_t i = 0; i < packing.batches.count && excess == 0; i++) {
    const Batch *batch = &packing.batches.items[i];
    for (Candidate c = 0; c < candidates; c++)
      if (batch->zone[c] != OUTER_ZONE)
        (batch->zone[c] == CAPPED_ZONE ? early : late)[batch->bloc * candidates + c] +=
            batch->voters;
  }
  pool_release(filling->pool, pool);
  return excess == 0;
}
