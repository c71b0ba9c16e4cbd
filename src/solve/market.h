/* The voters who can change, in order of price per weight. */
#pragma once

#include "solve/search.h"

/* A run of votes with one least price and one weight. */
typedef struct {
  int64_t price, weight;
  size_t end;           /* in `order` */
  int64_t weight_up_to; /* of this tier and all cheaper ones */
  int64_t cost_up_to;   /* likewise, or TOO_COSTLY */
} Tier;

typedef struct {
  uint32_t *order; /* NULL if that is simply every vote in turn */
  VECTOR(Tier) tiers;
} Market;

/* `prices` is by vote; if NULL, each vote has its least price. */
Market market_new(const Problem *problem, Pool *pool, const int64_t *prices);

static inline size_t market_vote(const Market *market, size_t place) {
  return market->order ? market->order[place] : place;
}
static inline size_t market_size(const Market *market) {
  return market->tiers.count ? LAST(market->tiers).end : 0;
}

/* No changes to voters of that much weight cost less. */
wide market_bound(const Market *market, wide weight);
