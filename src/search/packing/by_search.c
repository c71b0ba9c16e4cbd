/* Packs voters by luck: a greedy start, then random exchanges that are kept unless they overfill
 * the rivals by much more. It finds most packings and refutes none. */
#include "search/packing/packing.h"

/* Voters of one bloc who cast one ballot. */
typedef struct {
  int64_t voters, weight;
  Candidate *ballot;
  uint32_t *place; /* by candidate */
} Batch;

typedef struct {
  const Packing *packing;
  uint32_t *zone_at; /* by place */
  VECTOR(Batch) batches;
  int64_t *room; /* what is left; below 0 where overfilled */
  uint64_t random;
} Trial;

/* Moves the candidate to the place, from the zone that it was in. */
static inline void put(Trial *trial, Batch *batch, Candidate c, uint32_t from, uint32_t place) {
  const Packing *packing = trial->packing;
  for (uint32_t slot = 0; slot < packing->slots; slot++)
    trial->room[(size_t)slot * packing->candidates + c] +=
        batch->weight *
        (zone_points(packing, from, slot) - zone_points(packing, trial->zone_at[place], slot));
  batch->ballot[batch->place[c] = place] = c;
}

static inline wide overfill(const Trial *trial, Candidate c) {
  wide total = 0;
  for (uint32_t slot = 0; slot < trial->packing->slots; slot++)
    total += MAX(0, -trial->room[(size_t)slot * trial->packing->candidates + c]);
  return total;
}

/* Each place goes to the rival with the most room in the rounds that count it. */
static void place_greedily(Trial *trial, Batch *batch, Standing *rivals) {
  const Packing *packing = trial->packing;
  Candidate target = batch->ballot[0] = packing->stage->favourite;
  for (uint32_t place = 1; place < packing->candidates; place++)
    rivals[place].candidate = place - (place <= target);
  for (uint32_t place = 1, sorted_for = 0; place < packing->candidates; place++) {
    uint32_t zone = trial->zone_at[place], counting = 0;
    for (uint32_t slot = 0; slot < packing->slots; slot++)
      counting += zone_points(packing, zone, slot) > 0;
    if (counting > 0 && counting != sorted_for) {
      for (Standing *rival = rivals + place; rival < rivals + packing->candidates; rival++) {
        const int64_t *room = trial->room + rival->candidate;
        rival->score = -INT64_MAX;
        for (uint32_t slot = 0; slot < packing->slots; slot++)
          if (zone_points(packing, zone, slot) > 0)
            rival->score = MAX(rival->score, -room[(size_t)slot * packing->candidates]);
      }
      sort_standings(rivals + place, packing->candidates - place);
    }
    sorted_for = counting;
    put(trial, batch, rivals[place].candidate, packing->zones, place);
  }
  watch_tick(&packing->search->watch, 40 * (size_t)packing->candidates);
}

static uint32_t draw(Trial *trial, size_t choices) {
  trial->random = trial->random * UINT64_C(6364136223846793005) + 1;
  return (uint32_t)((trial->random >> 32) * choices >> 32);
}

static uint32_t zone_of(const Trial *trial, const Batch *batch, Candidate c) {
  return trial->zone_at[batch->place[c]];
}

static void exchange(Trial *trial, Batch *batch, Candidate a, Candidate b) {
  uint32_t of_a = batch->place[a], of_b = batch->place[b];
  put(trial, batch, a, trial->zone_at[of_a], of_b);
  put(trial, batch, b, trial->zone_at[of_b], of_a);
}

/* Two candidates trade places on one ballot, or on two, which moves only the difference. Where
 * there are many zones, most tries move a rival a little way down, and often an overfilled one;
 * room then travels only between neighbours, so it is kept even. Returns the change in overfill. */
static wide try_exchange(Trial *trial, wide tolerated) {
  uint32_t candidates = trial->packing->candidates;
  bool many_zones = trial->packing->zones > 2;
  Batch *first = &trial->batches.items[draw(trial, trial->batches.count)],
        *second = &trial->batches.items[draw(trial, trial->batches.count)];
  Candidate a = first->ballot[1 + draw(trial, candidates - 1)],
            b = first->ballot[1 + draw(trial, candidates - 1)];
  uint32_t kind = many_zones ? draw(trial, 4) : 0;
  while (kind == 1 && overfill(trial, a) == 0) a = (a + 1) % candidates;
  uint32_t lower = kind ? first->place[a] + 1 + draw(trial, 2) * draw(trial, 4) : 0;
  if (kind) b = first->ballot[MIN(lower, candidates - 1)];
  if (zone_of(trial, first, a) == zone_of(trial, first, b)) return 0;
  bool both = zone_of(trial, second, a) != zone_of(trial, second, b) &&
              (first->place[a] < first->place[b]) != (second->place[a] < second->place[b]) &&
              (!many_zones || draw(trial, 2));
  wide before = overfill(trial, a) + overfill(trial, b);
  int64_t least_room = MIN(trial->room[a], trial->room[b]);
  exchange(trial, first, a, b);
  if (both) exchange(trial, second, a, b);
  wide change = overfill(trial, a) + overfill(trial, b) - before;
  bool less_even =
      many_zones && trial->packing->slots == 1 && MIN(trial->room[a], trial->room[b]) < least_room;
  if (change + less_even <= tolerated) return change;
  exchange(trial, first, a, b);
  if (both) exchange(trial, second, a, b);
  return 0;
}

bool pack_by_search(const Packing *packing, const Bloc *voters, const Bloc *blocs, size_t count,
                    int effort) {
  uint32_t candidates = packing->candidates;
  size_t cells = (size_t)packing->slots * candidates;
  Pool *pool = pool_child(packing->pool);
  Trial trial = {.packing = packing,
                 .zone_at = NEW(pool, uint32_t, candidates),
                 .room = memcpy(NEW(pool, int64_t, cells), packing->room, cells * sizeof(int64_t)),
                 .random = (uint64_t)effort};
  for (uint32_t zone = 0, place = 1; zone <= packing->zones; zone++)
    for (uint32_t i = 0; i < packing->sizes[zone]; i++) trial.zone_at[place++] = zone;
  Standing *rivals = NEW(pool, Standing, candidates);
  /* A large bloc goes in shrinking batches, so its count hardly matters. */
  for (size_t bloc = 0; bloc < count; bloc++)
    for (int64_t left = blocs[bloc].count; left > 0; left -= LAST(trial.batches).voters) {
      int64_t size = 1 + left / (4 * (int64_t)candidates + 4);
      uint32_t *memory = NEW(pool, uint32_t, 2 * (size_t)candidates);
      PUSH(pool, trial.batches,
           (Batch){size, size * blocs[bloc].weight, memory, memory + candidates});
      place_greedily(&trial, &LAST(trial.batches), rivals);
    }
  wide excess = 0, one_voter = (wide)blocs[0].weight;
  for (Candidate c = 0; c < candidates; c++) excess += overfill(&trial, c);
  size_t steps = MIN(trial.batches.count * candidates * 200, (size_t)1 << 20) << 2 * MIN(effort, 8);
  /* Now and then a step may go uphill by up to a whole voter, to leave a dead end. An overfill
   * takes longer to wander off through more zones, and must be gone before the next is made. */
  size_t rarity =
      64 * (size_t)MIN(MAX(packing->zones, 2), 4096) * MIN(MAX(packing->zones, 2), 4096);
  for (size_t step = 0; step < steps && excess > 0; step++) {
    excess += try_exchange(&trial, draw(&trial, rarity) == 0 ? one_voter >> draw(&trial, 12) : 0);
    watch_tick(&packing->search->watch, 20);
  }
  Queue queue = {voters, 0};
  for (size_t i = 0; i < trial.batches.count && excess == 0; i++)
    queue_cast(&queue, packing->search, trial.batches.items[i].voters,
               (Ranking){trial.batches.items[i].ballot, candidates});
  pool_release(packing->pool, pool);
  return excess == 0;
}
