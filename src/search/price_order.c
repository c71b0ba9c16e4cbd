#include "search/price_order.h"

typedef struct {
  int64_t price, weight;
  uint32_t vote;
} Offer;

static int by_value(const void *left, const void *right) {
  const Offer *a = left, *b = right;
  int order = COMPARE((wide)a->price * b->weight, (wide)b->price * a->weight);
  return order                    ? order
         : a->weight != b->weight ? COMPARE(b->weight, a->weight)
                                  : COMPARE(a->vote, b->vote);
}

static void add_to_tiers(PriceOrder *order, Pool *pool, Offer offer, int64_t voters, size_t end) {
  Tier last = order->tiers.count ? LAST(order->tiers) : (Tier){0};
  if (last.price != offer.price || last.weight != offer.weight) PUSH(pool, order->tiers, last);
  LAST(order->tiers) =
      (Tier){offer.price, offer.weight, end, last.weight_up_to + voters * offer.weight,
             clamp_price(last.cost_up_to + (wide)voters * offer.price)};
}

PriceOrder price_order_new(const Problem *problem, Pool *pool, const int64_t *prices) {
  const Ballots *ballots = problem->offered;
  PriceOrder order = {0};
  if (!prices && problem->attack->sums_prices && !problem->prices.unit && !ballots->has_weights &&
      problem->prices.common != FORBIDDEN) {
    add_to_tiers(&order, pool, (Offer){problem->prices.common, 1, 0}, ballots->voters,
                 ballots->votes);
    return order;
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
  if (one_weight)
    SORT_BY(pool, offers, count, Offer, price, false);
  else if (one_price)
    SORT_BY(pool, offers, count, Offer, weight, true);
  else
    sort_items(offers, count, sizeof *offers, by_value);
  order.votes = NEW(pool, uint32_t, count);
  RESERVE(pool, order.tiers, count); /* what stays unused is never touched */
  for (size_t i = 0; i < count; i++) {
    order.votes[i] = offers[i].vote;
    add_to_tiers(&order, pool, offers[i], vote_count(ballots, offers[i].vote), i + 1);
  }
  pool_release(pool, offers);
  return order;
}

wide price_order_bound(const PriceOrder *order, wide weight) {
  if (weight <= 0) return 0;
  size_t at = 0;
  BISECT(size_t, at, order->tiers.count, order->tiers.items[at].weight_up_to >= weight);
  if (at == order->tiers.count) return INFINITE_COST;
  Tier cheaper = at ? order->tiers.items[at - 1] : (Tier){0}, last = order->tiers.items[at];
  return cheaper.cost_up_to + divide_up((weight - cheaper.weight_up_to) * last.price, last.weight);
}
