/* A voter's menu under swap bribery: for each way to put the watched candidates into zones, the
 * cheapest way to put the others there. A ballot costs the sum of the pairs it inverts. With one
 * price for all pairs the others keep their order; otherwise finding their zones is NP-hard, and a
 * branch and bound does it. */
#include "solve/moves.h"

#include <string.h>

#define MOST_WATCHED 64
/* Above every cutoff, and safe to add up. */
#define BARRED ((wide)1 << 70)

typedef struct SwapScratch {
  Moves *moves;
  size_t vote;
  Ranking ballot;
  uint32_t *places; /* indices into the ballot: the watched, then the others */
  uint32_t watched, left[ZONES];
  uint8_t *zone_at, *best_zone_at;
  wide (*entry)[ZONES], *savings, best; /* by place: what each zone would cost, so far */
} Swaps;

void zone_sizes(const Stage *stage, uint32_t length, uint32_t sizes[ZONES]) {
  sizes[CAPPED_ZONE] = MIN(stage->capped_level, length);
  sizes[LEVEL_ZONE] = MIN(stage->level, length) - sizes[CAPPED_ZONE];
  sizes[OUTER_ZONE] = length - MIN(stage->level, length);
}

void order_by_zones(Ranking ballot, const uint8_t *zone_at, Candidate *out) {
  for (int zone = 0; zone < ZONES; zone++)
    for (uint32_t i = 0; i < ballot.length; i++)
      if (zone_at[i] == zone) *out++ = ballot.at[i];
}

static wide pair_price(const Swaps *swaps, uint32_t a, uint32_t b) {
  int64_t price =
      swap_price(&swaps->moves->search->problem->prices, swaps->vote, MIN(a, b), MAX(a, b));
  return price == FORBIDDEN ? BARRED : price;
}

static bool spend(Swaps *swaps, size_t steps) {
  Moves *moves = swaps->moves;
  watch_tick(&moves->search->watch, steps);
  moves->allowance -= MIN(moves->allowance, steps);
  return moves->allowance > 0;
}

/* Puts the candidate at `place` into the zone, with sign 1, or takes it out again, with -1. */
static void assign(Swaps *swaps, uint32_t place, int zone, int sign) {
  uint32_t index = swaps->places[place];
  swaps->zone_at[index] = (uint8_t)zone;
  swaps->left[zone] -= (uint32_t)sign;
  for (uint32_t other = place + 1; other < swaps->ballot.length; other++) {
    bool later = swaps->places[other] > index;
    if (zone == (later ? CAPPED_ZONE : OUTER_ZONE)) continue;
    wide price = sign * pair_price(swaps, index, swaps->places[other]);
    for (int passing = later ? 0 : zone + 1; passing < (later ? zone : ZONES); passing++)
      swaps->entry[other][passing] += price;
  }
}

/* The least that those from `place` on add, leaving out their swaps with each other and counting
 * only how many stand on each side of the line above `first_outside`. */
static wide bound_at_line(Swaps *swaps, uint32_t place, int first_outside) {
  size_t inside =
             swaps->left[CAPPED_ZONE] + (first_outside > LEVEL_ZONE ? swaps->left[LEVEL_ZONE] : 0),
         kept = 0;
  wide total = 0, *savings = swaps->savings;
  for (; place < swaps->ballot.length; place++) {
    wide side[2] = {BARRED, BARRED};
    for (int zone = 0; zone < ZONES; zone++)
      if (swaps->left[zone] > 0)
        side[zone >= first_outside] = MIN(side[zone >= first_outside], swaps->entry[place][zone]);
    total += side[1];
    size_t slot = kept;
    for (; slot > 0 && savings[slot - 1] < side[1] - side[0]; slot--)
      savings[slot] = savings[slot - 1];
    savings[slot] = side[1] - side[0];
    kept += kept < inside;
  }
  for (size_t i = 0; i < kept; i++) total -= savings[i];
  return total;
}

static bool hopeless(Swaps *swaps, uint32_t place, wide cost, wide limit) {
  return cost >= limit || cost + bound_at_line(swaps, place, OUTER_ZONE) >= limit ||
         (swaps->left[LEVEL_ZONE] > 0 && cost + bound_at_line(swaps, place, LEVEL_ZONE) >= limit);
}

/* Tries the zones in order, so the first ballot reached keeps the others' order. */
static void place_others(Swaps *swaps, uint32_t place, wide cost) {
  uint32_t length = swaps->ballot.length;
  if (cost >= swaps->best || !spend(swaps, 4 + 3 * (size_t)(length - place))) return;
  for (int zone = 0; zone < ZONES; zone++) {
    if (swaps->left[zone] < length - place) continue;
    for (uint32_t rest = place; rest < length; rest++) { /* only one zone is left */
      cost += swaps->entry[rest][zone];
      swaps->zone_at[swaps->places[rest]] = (uint8_t)zone;
    }
    if (cost < swaps->best) memcpy(swaps->best_zone_at, swaps->zone_at, length);
    swaps->best = MIN(swaps->best, cost);
    return;
  }
  if (hopeless(swaps, place, cost, swaps->best)) return;
  for (int zone = 0; zone < ZONES; zone++) {
    if (swaps->left[zone] == 0 || cost + swaps->entry[place][zone] >= swaps->best) continue;
    assign(swaps, place, zone, 1);
    place_others(swaps, place + 1, cost + swaps->entry[place][zone]);
    assign(swaps, place, zone, -1);
  }
}

static void keep_order_of_others(Swaps *swaps, wide cost) {
  uint32_t place = swaps->watched;
  for (int zone = 0; zone < ZONES; zone++)
    for (uint32_t i = 0; i < swaps->left[zone]; i++, place++) {
      cost += swaps->entry[place][zone];
      swaps->zone_at[swaps->places[place]] = (uint8_t)zone;
    }
  if (cost < swaps->best) memcpy(swaps->best_zone_at, swaps->zone_at, swaps->ballot.length);
  swaps->best = MIN(swaps->best, cost);
}

static void place_watched(Swaps *swaps, uint32_t place, wide cost) {
  Moves *moves = swaps->moves;
  if (cost >= moves->cutoff || !spend(swaps, 20 + 6 * (size_t)swaps->ballot.length)) return;
  if (place == swaps->watched) {
    swaps->best = moves->cutoff;
    keep_order_of_others(swaps, cost);
    if (unit_price(&moves->search->problem->prices, swaps->vote) == LISTED)
      place_others(swaps, place, cost);
    if (swaps->best < moves->cutoff)
      order_by_zones(swaps->ballot, swaps->best_zone_at,
                     moves_add(moves, (int64_t)swaps->best, swaps->ballot.length));
    return;
  }
  if (place > 2 && hopeless(swaps, place, cost, moves->cutoff)) return;
  for (int zone = 0; zone < ZONES; zone++) {
    if (swaps->left[zone] == 0) continue;
    assign(swaps, place, zone, 1);
    place_watched(swaps, place + 1, cost + swaps->entry[place][zone]);
    assign(swaps, place, zone, -1);
  }
}

static Swaps *new_scratch(Moves *moves) {
  size_t room = (size_t)moves->search->problem->election.ballots->longest + 1;
  Swaps *swaps = NEW(moves->pool, Swaps, 1);
  *swaps = (Swaps){.moves = moves,
                   .places = NEW(moves->pool, uint32_t, room),
                   .zone_at = NEW(moves->pool, uint8_t, room),
                   .best_zone_at = NEW(moves->pool, uint8_t, room),
                   .entry = pool_alloc(moves->pool, room, sizeof *swaps->entry),
                   .savings = NEW(moves->pool, wide, room)};
  return swaps;
}

void list_swaps(Moves *moves, size_t vote) {
  if (!moves->swap) moves->swap = new_scratch(moves);
  Swaps *swaps = moves->swap;
  Ranking ballot = swaps->ballot = vote_ballot(moves->search->problem->election.ballots, vote);
  if (ballot.length <= MAX(moves->stage->capped_level, 1)) return;
  uint32_t place = 0;
  for (uint32_t i = 0; i < ballot.length; i++)
    if (moves->watched[ballot.at[i]]) swaps->places[place++] = i;
  swaps->watched = place;
  for (uint32_t i = 0; i < ballot.length; i++)
    if (!moves->watched[ballot.at[i]]) swaps->places[place++] = i;
  swaps->vote = vote;
  zone_sizes(moves->stage, ballot.length, swaps->left);
  if (swaps->watched > MOST_WATCHED)
    moves->allowance = 0;
  else if (swaps->watched > 0)
    place_watched(swaps, 0, 0);
}
