/* Where there are few ways to fill a ballot, each can be a move of its own. Then no voter is ever
 * split, which a bound on few heavy voters needs. */
#include "search/packing/packing.h"

#define MOST_WAYS 256

typedef struct {
  const Packing *packing;
  uint32_t *next, *end; /* by zone: its first vacant place, and the place after it */
  Candidate *ballot;
  Ballots *out;
} Lister;

static void place_from(Lister *lister, Candidate c) {
  const Packing *packing = lister->packing;
  c += c == packing->stage->favourite;
  if (c == packing->candidates) {
    ballots_push(lister->out, &(Vote){{lister->ballot, c}, c, 1, 1});
    return;
  }
  for (uint32_t zone = 0; zone <= packing->zones; zone++) {
    if (lister->next[zone] == lister->end[zone]) continue;
    lister->ballot[lister->next[zone]++] = c;
    place_from(lister, c + 1);
    lister->next[zone]--;
  }
}

const Ballots *packing_list(Search *search, Pool *pool, const Stage *stage) {
  const Packing zones = packing_new(search, pool, stage), *packing = &zones;
  Lister lister = {packing, NEW(pool, uint32_t, packing->zones + 1),
                   NEW(pool, uint32_t, packing->zones + 1),
                   NEW(pool, Candidate, packing->candidates), NEW(pool, Ballots, 1)};
  size_t ways = 1;
  for (uint32_t zone = 0, place = 1; zone <= packing->zones; zone++) {
    lister.next[zone] = place;
    for (uint32_t k = 1; k <= packing->sizes[zone]; k++)
      if ((ways = ways * place++ / k) > MOST_WAYS) return NULL;
    lister.end[zone] = place;
  }
  if (packing->candidates > MOST_WAYS) return NULL;
  size_t entries = ways * packing->candidates;
  *lister.out = ballots_init(pool_alloc(pool, ballots_bytes(ways, entries), 1), ways, entries);
  lister.ballot[0] = packing->stage->favourite;
  place_from(&lister, 0);
  return lister.out;
}
