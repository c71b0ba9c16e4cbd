#include "solve/market.h"

#include <string.h>

typedef struct {
  int64_t price, weight;
  uint32_t vote;
} Offer;

#define DIGIT_BITS 11
#define DIGITS ((size_t)1 << DIGIT_BITS)

static int by_value(const void *left, const void *right) {
  const Offer *a = left, *b = right;
  int order = COMPARE((wide)a->price * b->weight, (wide)b->price * a->weight);
  return order                    ? order
         : a->weight != b->weight ? COMPARE(b->weight, a->weight)
                                  : COMPARE(a->vote, b->vote);
}

static uint64_t sort_key(const Offer *offer, bool by_price) {
  return by_price ? (uint64_t)offer->price : ~(uint64_t)offer->weight;
}

/* Where only prices or only weights differ, a radix sort keeps the time linear. */
static Offer *sort_by_one_number(Pool *pool, Offer *offers, size_t count, bool by_price) {
  Offer *spare = pool_resize(pool, NULL, count, sizeof *spare);
  uint64_t varying = 0;
  for (size_t i = 0; i < count; i++)
    varying |= sort_key(&offers[i], by_price) ^ sort_key(offers, by_price);
  for (unsigned shift = 0; shift < 64 && varying >> shift; shift += DIGIT_BITS) {
    uint32_t next[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++)
      next[(sort_key(&offers[i], by_price) >> shift) % DIGITS + 1]++;
    for (size_t digit = 1; digit < DIGITS; digit++) next[digit] += next[digit - 1];
    for (size_t i = 0; i < count; i++)
      spare[next[(sort_key(&offers[i], by_price) >> shift) % DIGITS]++] = offers[i];
    SWAP_VALUES(Offer *, offers, spare);
  }
  pool_release(pool, spare);
  return offers;
}

static void add_to_tiers(Market *market, Pool *pool, Offer offer, int64_t voters, size_t end) {
  Tier last = market->tiers.count ? LAST(market->tiers) : (Tier){0};
  if (last.price != offer.price || last.weight != offer.weight) PUSH(pool, market->tiers, last);
  LAST(market->tiers) =
      (Tier){offer.price, offer.weight, end, last.weight_up_to + voters * offer.weight,
             clamp_price(last.cost_up_to + (wide)voters * offer.price)};
}

Market market_new(const Problem *problem, Pool *pool, const int64_t *prices) {
  const Ballots *ballots = problem->election.ballots;
  Market market = {0};
  if (!prices && !problem->prices.unit && !ballots->has_weights &&
      problem->prices.common != FORBIDDEN) {
    add_to_tiers(&market, pool, (Offer){problem->prices.common, 1, 0}, ballots->voters,
                 ballots->votes);
    return market;
  }
  Offer *offers = pool_resize(pool, NULL, ballots->votes, sizeof *offers);
  size_t count = 0;
  bool one_price = true, one_weight = true;
  for (uint32_t vote = 0; vote < ballots->votes; vote++) {
    Offer offer = {prices ? prices[vote] : least_price(problem, vote), vote_weight(ballots, vote),
                   vote};
    if (offer.price == FORBIDDEN || offer.weight == 0 || vote_count(ballots, vote) == 0) continue;
    offers[count++] = offer;
    one_price = one_price && offer.price == offers[0].price;
    one_weight = one_weight && offer.weight == offers[0].weight;
  }
  if (one_price || one_weight)
    offers = sort_by_one_number(pool, offers, count, one_weight);
  else
    sort_items(offers, count, sizeof *offers, by_value);
  market.order = NEW(pool, uint32_t, count);
  for (size_t i = 0; i < count; i++) {
    market.order[i] = offers[i].vote;
    add_to_tiers(&market, pool, offers[i], vote_count(ballots, offers[i].vote), i + 1);
  }
  pool_release(pool, offers);
  return market;
}

wide market_bound(const Market *market, wide weight) {
  if (weight <= 0) return 0;
  size_t low = 0, high = market->tiers.count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (market->tiers.items[middle].weight_up_to < weight)
      low = middle + 1;
    else
      high = middle;
  }
  if (low == market->tiers.count) return INFINITE_COST;
  Tier cheaper = low ? market->tiers.items[low - 1] : (Tier){0}, last = market->tiers.items[low];
  return cheaper.cost_up_to + divide_up((weight - cheaper.weight_up_to) * last.price, last.weight);
}
