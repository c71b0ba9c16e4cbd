/* A voter's menu under swap bribery: for each way to put the watched candidates into zones, the
 * cheapest way to put the others there. A ballot costs the sum of the pairs it inverts. With one
 * price for all pairs the others keep their order; otherwise finding their zones is NP-hard, and a
 * branch and bound does it. The same search finds the best moves at given worths, unless a table
 * by the zones' counts is small, or zones are many (orders.c). */
#include "swaps/swaps.h"

#define MOST_WATCHED 64

typedef struct {
  Moves *moves;
  size_t vote;
  Ranking ballot;
  uint32_t *places; /* indices into the ballot: the watched, then the others */
  uint32_t watched, zones, *left, *zone_at, *best_zone_at;
  wide *entry, *savings, best; /* `entry` is by place and zone: what that would cost, so far */
  wide parts, barred;          /* of a price; and a price above every limit, but safe to add up */
  VECTOR(wide) rest;           /* by the number placed in each zone: the least that the rest cost */
  size_t *strides;             /* by zone, into `rest` */
  Orders *orders;
} Swaps;

static wide *entry_of(const Swaps *swaps, uint32_t place) {
  return swaps->entry + (size_t)place * swaps->zones;
}

static wide pair_price(const Swaps *swaps, uint32_t a, uint32_t b) {
  int64_t price =
      swap_price(&swaps->moves->search->problem->prices, swaps->vote, MIN(a, b), MAX(a, b));
  return price == FORBIDDEN ? swaps->barred : price * swaps->parts;
}

/* Puts the candidate at `place` into the zone, with sign 1, or takes it out again, with -1. */
static void assign(Swaps *swaps, uint32_t place, uint32_t zone, int sign) {
  uint32_t index = swaps->places[place];
  swaps->zone_at[index] = zone;
  swaps->left[zone] -= (uint32_t)sign;
  for (uint32_t other = place + 1; other < swaps->ballot.length; other++) {
    bool later = swaps->places[other] > index;
    if (zone == (later ? 0 : swaps->zones - 1)) continue;
    wide price = sign * pair_price(swaps, index, swaps->places[other]),
         *entry = entry_of(swaps, other);
    for (uint32_t passing = later ? 0 : zone + 1; passing < (later ? zone : swaps->zones);
         passing++)
      entry[passing] += price;
  }
}

/* The least that those from `place` on add, leaving out their swaps with each other and counting
 * only that `inside` of them stand above the zone `first_outside`. */
static wide bound_at_line(Swaps *swaps, uint32_t place, uint32_t first_outside, size_t inside) {
  size_t kept = 0;
  wide total = 0, *savings = swaps->savings;
  for (; place < swaps->ballot.length; place++) {
    wide side[2] = {swaps->barred, swaps->barred}, *entry = entry_of(swaps, place);
    for (uint32_t zone = 0; zone < swaps->zones; zone++)
      if (swaps->left[zone] > 0)
        side[zone >= first_outside] = MIN(side[zone >= first_outside], entry[zone]);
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
  for (uint32_t zone = swaps->zones - 1, inside = swaps->ballot.length - place; zone > 0; zone--) {
    inside -= swaps->left[zone];
    if (swaps->left[zone] > 0 && cost + bound_at_line(swaps, place, zone, inside) >= limit)
      return true;
  }
  return false;
}

/* Keeps the order of those from `place` on. */
static void keep_order(Swaps *swaps, uint32_t place, wide cost) {
  for (uint32_t zone = 0; zone < swaps->zones; zone++)
    for (uint32_t i = 0; i < swaps->left[zone]; i++, place++) {
      cost += entry_of(swaps, place)[zone];
      swaps->zone_at[swaps->places[place]] = zone;
    }
  if (cost < swaps->best)
    memcpy(swaps->best_zone_at, swaps->zone_at, swaps->ballot.length * sizeof(uint32_t));
  swaps->best = MIN(swaps->best, cost);
}

static void place_others(Swaps *swaps, uint32_t place, wide cost) {
  uint32_t length = swaps->ballot.length;
  if (cost >= swaps->best ||
      !moves_spend(swaps->moves, 4 + swaps->zones * (size_t)(length - place)))
    return;
  for (uint32_t zone = 0; zone < swaps->zones; zone++) {
    if (swaps->left[zone] < length - place) continue;
    keep_order(swaps, place, cost); /* only one zone is left */
    return;
  }
  if (hopeless(swaps, place, cost, swaps->best)) return;
  for (uint32_t zone = 0; zone < swaps->zones; zone++) {
    if (swaps->left[zone] == 0 || cost + entry_of(swaps, place)[zone] >= swaps->best) continue;
    assign(swaps, place, zone, 1);
    place_others(swaps, place + 1, cost + entry_of(swaps, place)[zone]);
    assign(swaps, place, zone, -1);
  }
}

static void write_move(Swaps *swaps, const uint32_t *zone_at, wide cost) {
  Moves *moves = swaps->moves;
  Ranking ballot = swaps->ballot;
  wide price = cost;
  for (uint32_t i = 0, old = 0; moves->worth && i < ballot.length; i++) {
    old += i == zone_start(moves->stage, old + 1, ballot.length);
    price += (worth_of(moves, ballot.at[i])[zone_at[i]] - worth_of(moves, ballot.at[i])[old]) *
             moves->weight;
  }
  order_by_zones(moves->stage, ballot, zone_at,
                 moves->worth
                     ? moves_rank(moves, cost, clamp_price(price / PRICE_PARTS), ballot.length)
                     : moves_write(moves, (int64_t)cost, ballot.length));
}

static void place_watched(Swaps *swaps, uint32_t place, wide cost) {
  Moves *moves = swaps->moves;
  if (cost >= moves->limit ||
      !moves_spend(moves, 20 + 2 * (size_t)swaps->zones * swaps->ballot.length))
    return;
  if (place == swaps->watched) {
    swaps->best = moves->limit;
    keep_order(swaps, place, cost);
    if (unit_price(&moves->search->problem->prices, swaps->vote) == LISTED)
      place_others(swaps, place, cost);
    if (swaps->best < moves->limit) write_move(swaps, swaps->best_zone_at, swaps->best);
    return;
  }
  if ((place > 2 || moves->worth) && hopeless(swaps, place, cost, moves->limit)) return;
  for (uint32_t zone = 0; zone < swaps->zones; zone++) {
    if (swaps->left[zone] == 0) continue;
    assign(swaps, place, zone, 1);
    place_watched(swaps, place + 1, cost + entry_of(swaps, place)[zone]);
    assign(swaps, place, zone, -1);
  }
}

/* With one price, and candidates placed in their old order, each passes all who went to later
 * zones. So what the rest cost depends only on how many each zone has left. */
static void fill_rest(Swaps *swaps, size_t states, wide price) {
  RESERVE(swaps->moves->pool, swaps->rest, states);
  wide *rest = swaps->rest.items;
  uint32_t *left = memset(swaps->best_zone_at, 0, swaps->zones * sizeof *left),
           place = swaps->ballot.length;
  rest[0] = 0;
  for (size_t state = 1; state < states; state++, left = swaps->best_zone_at) {
    uint32_t zone = 0;
    for (; left[zone] == swaps->left[zone]; left[zone++] = 0) place += left[zone];
    left[zone]++;
    const wide *entry = entry_of(swaps, --place);
    wide least = INFINITE_COST;
    uint64_t passed = 0;
    for (zone = swaps->zones; zone-- > 0; passed += swaps->left[zone] - left[zone])
      if (left[zone] > 0)
        least = MIN(least, price * passed + entry[zone] + rest[state - swaps->strides[zone]]);
    rest[state] = least;
  }
}

/* No unwatched candidate goes above the zone `floor`, so they keep their order. */
static void place_in_order(Swaps *swaps, uint32_t place, size_t state, uint32_t floor, wide price,
                           wide cost) {
  Moves *moves = swaps->moves;
  if (cost + swaps->rest.items[state] >= moves->limit || !moves_spend(moves, 10)) return;
  if (state == 0) write_move(swaps, swaps->zone_at, cost);
  if (state == 0) return;
  bool watched = moves->watched[swaps->ballot.at[place]];
  for (uint32_t zone = 0, above = 0; zone < swaps->zones; zone++) {
    above += swaps->left[zone];
    if (swaps->left[zone] == 0 || (!watched && zone < floor)) continue;
    uint32_t passed = place + above - zone_start(moves->stage, zone + 1, swaps->ballot.length);
    swaps->zone_at[place] = zone;
    swaps->left[zone]--;
    place_in_order(swaps, place + 1, state - swaps->strides[zone], watched ? floor : zone, price,
                   cost + price * passed + entry_of(swaps, place)[zone]);
    swaps->left[zone]++;
  }
}

static Swaps *begin_voter(Moves *moves, size_t vote) {
  Swaps *swaps = moves->memo;
  if (!swaps) {
    size_t room = (size_t)moves->search->problem->election.ballots->longest + 1,
           zones = moves->stage->zone_ends.count + 1;
    swaps = moves->memo = NEW(moves->pool, Swaps, 1);
    *swaps = (Swaps){.moves = moves,
                     .places = NEW(moves->pool, uint32_t, room),
                     .left = NEW(moves->pool, uint32_t, zones),
                     .strides = NEW(moves->pool, size_t, zones),
                     .zone_at = NEW(moves->pool, uint32_t, room),
                     .best_zone_at = NEW(moves->pool, uint32_t, room),
                     .entry = NEW(moves->pool, wide, room * zones),
                     .savings = NEW(moves->pool, wide, room),
                     .parts = moves->worth ? PRICE_PARTS : 1};
    swaps->barred = swaps->parts << 64;
  }
  Ranking ballot = swaps->ballot = vote_ballot(moves->search->problem->election.ballots, vote);
  swaps->vote = vote;
  swaps->zones = zones_of(moves->stage, ballot.length);
  for (uint32_t zone = 0; zone < swaps->zones; zone++)
    swaps->left[zone] = zone_start(moves->stage, zone + 1, ballot.length) -
                        zone_start(moves->stage, zone, ballot.length);
  return swaps;
}

static void order_places(Swaps *swaps, bool watched_first) {
  const uint32_t *watched = swaps->moves->watched;
  uint32_t place = 0;
  for (uint32_t i = 0; i < swaps->ballot.length; i++)
    if (!watched_first || watched[swaps->ballot.at[i]]) swaps->places[place++] = i;
  swaps->watched = place;
  for (uint32_t i = 0; i < swaps->ballot.length && watched_first; i++)
    if (!watched[swaps->ballot.at[i]]) swaps->places[place++] = i;
}

void list_swaps(Moves *moves, size_t vote) {
  Swaps *swaps = begin_voter(moves, vote);
  if (swaps->zones < 2) return;
  order_places(swaps, true);
  moves->limit = moves->cutoff;
  if (swaps->watched > MOST_WATCHED)
    moves->allowance = 0;
  else if (swaps->watched > 0)
    place_watched(swaps, 0, 0);
}

/* Each entry becomes the worth that it forgoes, so that none is negative. Returns the net price if
 * all could have their best zones for free. */
static wide enter_worths(Swaps *swaps) {
  const Moves *moves = swaps->moves;
  wide net = 0;
  for (uint32_t place = 0; place < swaps->ballot.length; place++) {
    uint32_t index = swaps->places[place], old = 0;
    const wide *worth = worth_of(moves, swaps->ballot.at[index]);
    wide most = worth[0];
    for (uint32_t zone = 1; zone < swaps->zones; zone++) {
      most = MAX(most, worth[zone]);
      old += index >= zone_start(moves->stage, zone, swaps->ballot.length);
    }
    for (uint32_t zone = 0; zone < swaps->zones; zone++)
      entry_of(swaps, place)[zone] = (most - worth[zone]) * moves->weight;
    net -= entry_of(swaps, place)[old];
  }
  return net;
}

void list_best_swaps(Moves *moves, size_t vote) {
  Swaps *swaps = begin_voter(moves, vote);
  size_t states = 1, length = swaps->ballot.length, most_states = 2 * length * length;
  int64_t price = unit_price(&moves->search->problem->prices, vote);
  if (swaps->zones < 2) return;
  for (uint32_t zone = 0; zone < swaps->zones && states <= most_states; zone++) {
    swaps->strides[zone] = states;
    states *= swaps->left[zone] + 1;
  }
  bool counts = price != LISTED && states <= most_states;
  if (!counts && swaps->zones > 3 && length <= LONGEST_ORDER) {
    list_best_orders(moves, vote, &swaps->orders);
    return;
  }
  order_places(swaps, !counts);
  /* Those with most at stake decide first. */
  for (uint32_t i = 1; !counts && i < swaps->watched; i++)
    for (uint32_t j = i;
         j > 0 && wide_abs(worth_of(moves, swaps->ballot.at[swaps->places[j]])[0]) >
                      wide_abs(worth_of(moves, swaps->ballot.at[swaps->places[j - 1]])[0]);
         j--)
      SWAP_VALUES(uint32_t, swaps->places[j], swaps->places[j - 1]);
  wide net = enter_worths(swaps);
  watch_tick(&moves->search->watch, 4 * (counts ? states : length * (swaps->zones + length)));
  if (!counts) {
    place_watched(swaps, 0, net);
    return;
  }
  fill_rest(swaps, states, price * PRICE_PARTS);
  if (moves->wanted == 1) moves->limit = MIN(moves->limit, net + swaps->rest.items[states - 1] + 1);
  place_in_order(swaps, 0, states - 1, 0, price * PRICE_PARTS, net);
}
