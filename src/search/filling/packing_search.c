/* Packs voters by luck: a greedy start, then random exchanges that are kept unless they overfill
 * the rivals by much more. It finds most packings and refutes none. */
#include "search/filling/filling.h"

/* Voters of one bloc who cast one ballot. */
typedef struct {
  int64_t voters, weight;
  Candidate *ballot;
  uint32_t *place; /* by candidate */
} Batch;

typedef struct {
  const Filling *filling;
  uint32_t *zone_at; /* by place */
  VECTOR(Batch) batches;
  int64_t *room; /* what is left; below 0 where overfilled */
  uint64_t random;
} Packing;

/* Moves the candidate to the place, from the zone that it was in. */
static inline void put(Packing *packing, Batch *batch, Candidate c, uint32_t from, uint32_t place) {
  const Filling *filling = packing->filling;
  for (uint32_t slot = 0; slot < filling->slots; slot++)
    packing->room[(size_t)slot * filling->candidates + c] +=
        batch->weight *
        (zone_points(filling, from, slot) - zone_points(filling, packing->zone_at[place], slot));
  batch->ballot[batch->place[c] = place] = c;
}

static inline wide overfill(const Packing *packing, Candidate c) {
  wide total = 0;
  for (uint32_t slot = 0; slot < packing->filling->slots; slot++)
    total += MAX(0, -packing->room[(size_t)slot * packing->filling->candidates + c]);
  return total;
}

/* Each place goes to the rival with the most room in the rounds that count it. */
static void place_greedily(Packing *packing, Batch *batch, Standing *rivals) {
  const Filling *filling = packing->filling;
  Candidate target = batch->ballot[0] = filling->stage->favourite;
  for (uint32_t place = 1; place < filling->candidates; place++)
    rivals[place].candidate = place - (place <= target);
  for (uint32_t place = 1, sorted_for = 0; place < filling->candidates; place++) {
    uint32_t zone = packing->zone_at[place], counting = 0;
    for (uint32_t slot = 0; slot < filling->slots; slot++)
      counting += zone_points(filling, zone, slot) > 0;
    if (counting > 0 && counting != sorted_for) {
      for (Standing *rival = rivals + place; rival < rivals + filling->candidates; rival++) {
        const int64_t *room = packing->room + rival->candidate;
        rival->score = -INT64_MAX;
        for (uint32_t slot = 0; slot < filling->slots; slot++)
          if (zone_points(filling, zone, slot) > 0)
            rival->score = MAX(rival->score, -room[(size_t)slot * filling->candidates]);
      }
      sort_standings(rivals + place, filling->candidates - place);
    }
    sorted_for = counting;
    put(packing, batch, rivals[place].candidate, filling->zones, place);
  }
  watch_tick(&filling->search->watch, 40 * (size_t)filling->candidates);
}

static uint32_t draw(Packing *packing, size_t choices) {
  packing->random = packing->random * UINT64_C(6364136223846793005) + 1;
  return (uint32_t)((packing->random >> 32) * choices >> 32);
}

static uint32_t zone_of(const Packing *packing, const Batch *batch, Candidate c) {
  return packing->zone_at[batch->place[c]];
}

static void exchange(Packing *packing, Batch *batch, Candidate a, Candidate b) {
  uint32_t of_a = batch->place[a], of_b = batch->place[b];
  put(packing, batch, a, packing->zone_at[of_a], of_b);
  put(packing, batch, b, packing->zone_at[of_b], of_a);
}

/* Two candidates trade places on one ballot, or on two, which moves only the difference. Where
 * there are many zones, most tries move a rival a little way down, and often an overfilled one;
 * room then travels only between neighbours, so it is kept even. Returns the change in overfill. */
static wide try_exchange(Packing *packing, wide tolerated) {
  uint32_t candidates = packing->filling->candidates;
  bool many_zones = packing->filling->zones > 2;
  Batch *first = &packing->batches.items[draw(packing, packing->batches.count)],
        *second = &packing->batches.items[draw(packing, packing->batches.count)];
  Candidate a = first->ballot[1 + draw(packing, candidates - 1)],
            b = first->ballot[1 + draw(packing, candidates - 1)];
  uint32_t kind = many_zones ? draw(packing, 4) : 0;
  while (kind == 1 && overfill(packing, a) == 0) a = (a + 1) % candidates;
  uint32_t lower = kind ? first->place[a] + 1 + draw(packing, 2) * draw(packing, 4) : 0;
  if (kind) b = first->ballot[MIN(lower, candidates - 1)];
  if (zone_of(packing, first, a) == zone_of(packing, first, b)) return 0;
  bool both = zone_of(packing, second, a) != zone_of(packing, second, b) &&
              (first->place[a] < first->place[b]) != (second->place[a] < second->place[b]) &&
              (!many_zones || draw(packing, 2));
  wide before = overfill(packing, a) + overfill(packing, b);
  int64_t least_room = MIN(packing->room[a], packing->room[b]);
  exchange(packing, first, a, b);
  if (both) exchange(packing, second, a, b);
  wide change = overfill(packing, a) + overfill(packing, b) - before;
  bool less_even = many_zones && packing->filling->slots == 1 &&
                   MIN(packing->room[a], packing->room[b]) < least_room;
  if (change + less_even <= tolerated) return change;
  exchange(packing, first, a, b);
  if (both) exchange(packing, second, a, b);
  return 0;
}

bool pack_by_search(const Filling *filling, const Voters *voters, const Bloc *blocs, size_t count,
                    int effort) {
  uint32_t candidates = filling->candidates;
  size_t cells = (size_t)filling->slots * candidates;
  Pool *pool = pool_child(filling->pool);
  Packing packing = {.filling = filling,
                     .zone_at = NEW(pool, uint32_t, candidates),
                     .room =
                         memcpy(NEW(pool, int64_t, cells), filling->room, cells * sizeof(int64_t)),
                     .random = (uint64_t)effort};
  for (uint32_t zone = 0, place = 1; zone <= filling->zones; zone++)
    for (uint32_t i = 0; i < filling->sizes[zone]; i++) packing.zone_at[place++] = zone;
  Standing *rivals = NEW(pool, Standing, candidates);
  /* A large bloc goes in shrinking batches, so its count hardly matters. */
  for (size_t bloc = 0; bloc < count; bloc++)
    for (int64_t left = blocs[bloc].count; left > 0; left -= LAST(packing.batches).voters) {
      int64_t size = 1 + left / (4 * (int64_t)candidates + 4);
      uint32_t *memory = NEW(pool, uint32_t, 2 * (size_t)candidates);
      PUSH(pool, packing.batches,
           (Batch){size, size * blocs[bloc].weight, memory, memory + candidates});
      place_greedily(&packing, &LAST(packing.batches), rivals);
    }
  wide excess = 0, one_voter = (wide)blocs[0].weight;
  for (Candidate c = 0; c < candidates; c++) excess += overfill(&packing, c);
  size_t steps = MIN(packing.batches.count * candidates * 200, (size_t)1 << 20)
                 << 2 * MIN(effort, 8);
  /* Now and then a step may go uphill by up to a whole voter, to leave a dead end. An overfill
   * takes longer to wander off through more zones, and must be gone before the next is made. */
  size_t rarity =
      64 * (size_t)MIN(MAX(filling->zones, 2), 4096) * MIN(MAX(filling->zones, 2), 4096);
  for (size_t step = 0; step < steps && excess > 0; step++) {
    excess +=
        try_exchange(&packing, draw(&packing, rarity) == 0 ? one_voter >> draw(&packing, 12) : 0);
    watch_tick(&filling->search->watch, 20);
  }
  Queue queue = {voters, 0};
  for (size_t i = 0; i < packing.batches.count && excess == 0; i++)
    queue_cast(&queue, filling->search, packing.batches.items[i].voters,
               (Ranking){packing.batches.items[i].ballot, candidates});
  pool_release(filling->pool, pool);
  return excess == 0;
}
