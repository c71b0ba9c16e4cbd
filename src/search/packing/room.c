/* How much room the rivals have, and when it cannot be enough: any k rivals get at least the points
 * of the last k places from every ballot. For one round, split voters need no more (Rado). */
#include "search/packing/packing.h"

#define MOST_SUBSET_SUMS (1 << 15)

Packing packing_new(Search *search, Pool *pool, const Stage *stage) {
  const Election *election = &search->problem->election;
  size_t most = stage->zone_ends.count + 1;
  Packing packing = {.search = search,
                     .pool = pool,
                     .stage = stage,
                     .candidates = election->candidates,
                     .slots = (uint32_t)stage->rounds.count,
                     .sizes = NEW(pool, uint32_t, most),
                     .levels = NEW(pool, uint32_t, most),
                     .points = NEW(pool, int64_t, most * stage->rounds.count)};
  uint32_t filled = 1;
  for (size_t i = 0; i < stage->zone_ends.count; i++) {
    uint32_t level = stage->zone_ends.items[i], zone = packing.zones;
    if (level == 1) continue;
    for (uint32_t slot = 0; slot < packing.slots; slot++)
      packing.points[(size_t)zone * packing.slots + slot] =
          rule_points(&election->rule, stage->rounds.items[slot], level);
    packing.sizes[zone] = level - filled;
    packing.levels[packing.zones++] = filled = level;
  }
  packing.sizes[packing.zones] = election->candidates - filled;
  return packing;
}

static bool scores_no_more(const Packing *packing, uint32_t slot, uint32_t other) {
  for (uint32_t zone = 0; zone < packing->zones; zone++)
    if (zone_points(packing, zone, slot) > zone_points(packing, zone, other)) return false;
  return true;
}

void packing_measure(Packing *packing, const Scores *scores, int64_t unit) {
  const Stage *stage = packing->stage;
  size_t cells = (size_t)packing->slots * packing->candidates;
  packing->scores = scores;
  packing->room = NEW(packing->pool, int64_t, cells);
  packing->tightest = NEW(packing->pool, const Condition *, cells);
  for (size_t cell = 0; cell < cells; cell++) packing->room[cell] = NUMBER_LIMIT;
  for (uint32_t slot = 0; slot < packing->slots; slot++)
    for (size_t i = 0; i < stage->conditions.count; i++) {
      const Condition *condition = &stage->conditions.items[i];
      if (condition->behind == NOBODY || !scores_no_more(packing, slot, condition->slot)) continue;
      for (Candidate c = 0; c < packing->candidates; c++) {
        size_t cell = (size_t)slot * packing->candidates + c;
        wide slack = scores_slack(scores, condition, c);
        if (!is_behind(scores->problem, condition, c) || slack >= packing->room[cell]) continue;
        packing->room[cell] = (int64_t)slack - (unit > 1 ? (int64_t)slack % unit : 0);
        packing->tightest[cell] = condition;
      }
      watch_tick(&packing->search->watch, 4 * (size_t)packing->candidates);
    }
}

int64_t packing_weight_limit(const Packing *packing, Candidate c, uint32_t zone) {
  int64_t limit = c == packing->stage->favourite ? 0 : NUMBER_LIMIT;
  for (uint32_t slot = 0; slot < packing->slots; slot++) {
    int64_t points = zone_points(packing, zone, slot);
    if (points > 0)
      limit = MIN(limit, packing->room[(size_t)slot * packing->candidates + c] / points);
  }
  return limit;
}

static void require_room(const Packing *packing, uint32_t slot, const Standing *rivals,
                         size_t count, wide points, Rows *rows) {
  PUSH(rows->pool, rows->list, (Row){.per_changed = (int64_t)-points});
  for (size_t i = 0; i < count; i++) {
    const Condition *condition =
        packing->tightest[(size_t)slot * packing->candidates + rivals[i].candidate];
    rows_sum(rows, condition, rivals[i].candidate);
    /* What is left over from a multiple of the unit can never be used. */
    LAST(rows->list).floor +=
        scores_slack(packing->scores, condition, rivals[i].candidate) - rivals[i].score;
  }
}

bool packing_overflows(const Packing *packing, int64_t weight, int64_t waste, Rows *rows) {
  const Rounds *rounds = packing->search->problem->election.rule.rounds;
  /* More rivals in one row could take its numbers past the limit. */
  size_t most = rows && rounds ? (size_t)(NUMBER_LIMIT / 4 / rounds->most_points) : SIZE_MAX;
  Standing *rivals = NEW(packing->pool, Standing, packing->candidates); /* by their room */
  bool overflows = false;
  for (uint32_t slot = 0; slot < packing->slots; slot++) {
    size_t count = 0, worst = 0, first = (size_t)slot * packing->candidates;
    for (Candidate c = 0; c < packing->candidates; c++)
      if (packing->tightest[first + c]) rivals[count++] = (Standing){c, packing->room[first + c]};
    sort_standings(rivals, count);
    wide room = 0, points = 0, worst_points = 0, least_spare = waste;
    for (uint32_t k = 0, zone = packing->zones, used = 0; k < MIN(count, most); k++, used++) {
      for (; used == packing->sizes[zone]; used = 0) zone--;
      room += rivals[k].score;
      points += zone_points(packing, zone, slot);
      if (points == 0 || room - points * weight >= least_spare) continue;
      least_spare = room - points * weight;
      worst = k + 1;
      worst_points = points;
    }
    if (worst > 0 && rows) require_room(packing, slot, rivals, worst, worst_points, rows);
    overflows = overflows || worst > 0;
    watch_tick(&packing->search->watch, 20 * count);
  }
  pool_release(packing->pool, rivals);
  return overflows;
}

/* The weights that some of the voters add up to, in order. Returns 0 if they are too many. */
static size_t list_subset_sums(const Packing *packing, const Bloc *voters, size_t count,
                               int64_t **sums) {
  VECTOR(int64_t) old = {0}, merged = {0};
  PUSH(packing->pool, old, 0);
  for (size_t i = 0; i < count; i++)
    for (int64_t voter = 0, weight = voters[i].weight; voter < voters[i].count && weight > 0;
         voter++) {
      if (old.count > MOST_SUBSET_SUMS || voters[i].count > 64) return 0;
      merged.count = 0;
      for (size_t without = 0, with = 0; with < old.count;) {
        bool takes = without == old.count || old.items[with] + weight <= old.items[without];
        int64_t sum = takes ? old.items[with++] + weight : old.items[without++];
        if (merged.count == 0 || LAST(merged) < sum) PUSH(packing->pool, merged, sum);
      }
      SWAP_VALUES(int64_t *, old.items, merged.items);
      SWAP_VALUES(size_t, old.capacity, merged.capacity);
      old.count = merged.count;
      watch_tick(&packing->search->watch, old.count);
    }
  *sums = old.items;
  return old.count;
}

bool packing_round_down(Packing *packing, const Bloc *voters, size_t count) {
  int64_t *sums = NULL;
  size_t listed = list_subset_sums(packing, voters, count, &sums);
  for (size_t cell = 0; listed > 0 && cell < (size_t)packing->slots * packing->candidates; cell++) {
    int64_t points = zone_points(packing, 0, (uint32_t)(cell / packing->candidates));
    size_t over = 1;
    BISECT(size_t, over, listed, sums[over] * points > packing->room[cell]);
    packing->room[cell] = sums[over - 1] * points;
  }
  return listed == 0 || !packing_overflows(packing, sums[listed - 1], 0, NULL);
}
