/* A table of shares with equal sums always splits into ballots (König): match the candidates to
 * zones in which they have a share, let as many voters as possible cast that ballot, and repeat. */
#include "search/packing/packing.h"

#define UNPLACED UINT32_MAX

typedef struct {
  uint32_t candidates, width;
  int64_t *table;
  uint32_t *zone_of, *vacant;
  bool *visited; /* by zone */
} Matching;

/* Places the candidate along an augmenting path. */
static bool place(Matching *matching, Candidate candidate) {
  const int64_t *shares = matching->table + (size_t)candidate * matching->width;
  uint32_t found = 0;
  while (found < matching->width && !(shares[found] > 0 && matching->vacant[found] > 0)) found++;
  if (found < matching->width) matching->vacant[found]--;
  for (uint32_t zone = 0; zone < matching->width && found == matching->width; zone++) {
    if (shares[zone] == 0 || matching->visited[zone]) continue;
    matching->visited[zone] = true;
    for (Candidate other = 0; other < matching->candidates && found != zone; other++)
      if (matching->zone_of[other] == zone && other != candidate && place(matching, other))
        found = zone;
  }
  if (found < matching->width) matching->zone_of[candidate] = found;
  return found < matching->width;
}

/* Drops the surplus of each zone, and gives the rest of each candidate's places no points. */
static void make_sums_equal(const Packing *packing, int64_t voters, const int64_t *shares,
                            int64_t *table) {
  size_t zones = packing->zones, width = zones + 1;
  for (Candidate c = 0; c < packing->candidates; c++) table[c * width + zones] = voters;
  for (size_t zone = 0; zone < zones; zone++) {
    wide left = (wide)voters * packing->sizes[zone];
    for (Candidate c = 0; c < packing->candidates; c++) {
      left -= table[c * width + zone] = (int64_t)MIN(shares[c * zones + zone], left);
      table[c * width + zones] -= table[c * width + zone];
    }
  }
}

void shares_to_ballots(const Packing *packing, const Bloc *voters, size_t count,
                       const int64_t *shares) {
  Pool *pool = pool_child(packing->pool);
  uint32_t candidates = packing->candidates, width = packing->zones + 1;
  Candidate target = packing->stage->favourite, *ballot = NEW(pool, Candidate, candidates);
  uint32_t *next = NEW(pool, uint32_t, width);
  Matching matching = {candidates,
                       width,
                       NEW(pool, int64_t, (size_t)candidates * width),
                       NEW(pool, uint32_t, candidates),
                       NEW(pool, uint32_t, width),
                       NEW(pool, bool, width)};
  memset(matching.zone_of, 0xFF, candidates * sizeof(uint32_t));
  memcpy(matching.vacant, packing->sizes, width * sizeof(uint32_t));
  Queue queue = {voters, 0};
  int64_t left = 0;
  for (size_t i = 0; i < count; i++) left += voters[i].count;
  make_sums_equal(packing, left, shares, matching.table);
  for (ballot[0] = target; left > 0;) {
    for (Candidate c = 0; c < candidates; c++) {
      if (c == target || matching.zone_of[c] != UNPLACED) continue;
      memset(matching.visited, 0, width);
      if (!place(&matching, c)) pool_fail(pool, "internal error: shares do not split into ballots");
      watch_tick(&packing->search->watch, width);
    }
    int64_t alike = left;
    for (uint32_t zone = 0, start = 1; zone < width; start += packing->sizes[zone++])
      next[zone] = start;
    for (Candidate c = 0; c < candidates; c++) {
      if (c == target) continue;
      alike = MIN(alike, matching.table[(size_t)c * width + matching.zone_of[c]]);
      ballot[next[matching.zone_of[c]]++] = c;
    }
    queue_cast(&queue, packing->search, alike, (Ranking){ballot, candidates});
    left -= alike;
    for (Candidate c = 0; c < candidates; c++) {
      if (c == target || (matching.table[(size_t)c * width + matching.zone_of[c]] -= alike) > 0)
        continue;
      matching.vacant[matching.zone_of[c]]++;
      matching.zone_of[c] = UNPLACED;
    }
  }
  pool_release(packing->pool, pool);
}
