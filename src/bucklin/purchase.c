/* The two classes without the rival but with the target count twice towards the gap. Once their
 * numbers are fixed, the rest is greedy. With equal weights the cost is convex in those numbers, so
 * two nested bisections find them. With equal prices it is convex only up to rounding, so their
 * range is halved under a greedy bound: at worst the square of the voters, and mostly their log. */
#include "bucklin/purchase.h"

#define FIRST HIGH_TARGET_NO_RIVAL
#define SECOND LEVEL_TARGET_NO_RIVAL

/* How many times a voter's weight counts against each deficit. */
static const int TOWARDS_CAP[CLASSES] = {1, 1, 0, 0, 0},
                 TOWARDS_MAJORITY[CLASSES] = {0, 1, 0, 1, 1},
                 TOWARDS_GAP[CLASSES] = {1, 2, 1, 2, 1};

typedef struct {
  Search *search;
  const Supply *supplies;
  Deficits deficits;
  bool equal_weights;
  int64_t all[CLASSES];
  wide worst_merit, best_merit;
  Purchase best;
  size_t boxes_left;
} Buyer;

void supply_add(Pool *pool, Supply *supply, const Tier *tier, int64_t count) {
  Run last = supply->count ? LAST(*supply) : (Run){0};
  if (count == 0) return;
  PUSH(pool, *supply,
       (Run){tier->price, tier->weight, count, last.count_before + last.count,
             last.weight_before + last.count * last.weight,
             last.cost_before + (wide)last.count * last.price});
}

/* The run of the last of the first `count` voters. */
static Run run_of(const Supply *supply, int64_t count) {
  if (supply->count == 0) return (Run){0};
  size_t next = 1;
  BISECT(size_t, next, supply->count, supply->items[next].count_before >= count);
  return supply->items[next - 1];
}

static wide weight_of(const Buyer *buyer, const int64_t counts[CLASSES], const int times[CLASSES]) {
  wide total = 0;
  for (int kind = 0; kind < CLASSES; kind++) {
    Run run = times[kind] ? run_of(&buyer->supplies[kind], counts[kind]) : (Run){0};
    total +=
        (wide)times[kind] * (run.weight_before + (counts[kind] - run.count_before) * run.weight);
  }
  return total;
}

static wide cost_of(const Buyer *buyer, const int64_t counts[CLASSES]) {
  wide total = 0;
  for (int kind = 0; kind < CLASSES; kind++) {
    Run run = run_of(&buyer->supplies[kind], counts[kind]);
    total += run.cost_before + (wide)(counts[kind] - run.count_before) * run.price;
  }
  return total;
}

static wide merit(const Buyer *buyer, const Run *run, int times) {
  return buyer->equal_weights ? -(wide)run->price : (wide)run->weight * times;
}

/* How many of each class, between `least` and `most`, have at least that merit. */
static void count_worthy(const Buyer *buyer, const int times[CLASSES], const int64_t least[CLASSES],
                         const int64_t most[CLASSES], wide bar, int64_t counts[CLASSES]) {
  for (int kind = 0; kind < CLASSES; kind++) {
    const Supply *supply = &buyer->supplies[kind];
    size_t runs = 0;
    BISECT(size_t, runs, times[kind] && least[kind] < most[kind] ? supply->count : 0,
           merit(buyer, &supply->items[runs], times[kind]) < bar);
    int64_t worthy =
        runs ? supply->items[runs - 1].count_before + supply->items[runs - 1].count : 0;
    counts[kind] = MAX(least[kind], MIN(worthy, most[kind]));
  }
}

/* Raises `counts`, best voters first and to no more than `most`, until one deficit is met. */
static bool meet(const Buyer *buyer, const int times[CLASSES], wide deficit,
                 const int64_t most[CLASSES], int64_t counts[CLASSES]) {
  int64_t trial[CLASSES];
  if (weight_of(buyer, counts, times) >= deficit) return true;
  if (weight_of(buyer, most, times) < deficit) return false;
  wide enough = buyer->worst_merit, too_few = buyer->best_merit + 1;
  while (too_few - enough > 1) {
    wide bar = enough + (too_few - enough) / 2;
    count_worthy(buyer, times, counts, most, bar, trial);
    *(weight_of(buyer, trial, times) >= deficit ? &enough : &too_few) = bar;
    watch_tick(&buyer->search->watch, 100);
  }
  count_worthy(buyer, times, counts, most, enough, trial);
  count_worthy(buyer, times, counts, most, too_few, counts);
  for (int kind = 0; kind < CLASSES; kind++) {
    wide missing = trial[kind] > counts[kind] ? deficit - weight_of(buyer, counts, times) : 0;
    if (missing <= 0) continue;
    wide each = (wide)times[kind] * run_of(&buyer->supplies[kind], trial[kind]).weight;
    wide wanted = divide_up(missing, MAX(each, 1));
    counts[kind] += (int64_t)MIN(wanted, trial[kind] - counts[kind]);
  }
  return true;
}

/* The cheapest purchase with those numbers of the two double classes. Sets `forced` to the numbers
 * that the cap and the majority alone demand. */
static Purchase complete(const Buyer *buyer, int64_t first, int64_t second, Purchase *forced) {
  Purchase purchase = {{[FIRST] = first, [SECOND] = second}, INFINITE_COST, false};
  int64_t most[CLASSES] = {buyer->all[HIGH_TARGET], first, buyer->all[LEVEL_TARGET], second,
                           buyer->all[NO_RIVAL]};
  watch_tick(&buyer->search->watch, 200);
  if (!meet(buyer, TOWARDS_CAP, buyer->deficits.cap, most, purchase.count) ||
      !meet(buyer, TOWARDS_MAJORITY, buyer->deficits.majority, most, purchase.count))
    return purchase;
  if (forced) *forced = purchase;
  if (meet(buyer, TOWARDS_GAP, buyer->deficits.gap, most, purchase.count))
    purchase.cost = cost_of(buyer, purchase.count);
  return purchase;
}

/* The least of a convex function, by the sign of its slope. */
static Purchase minimise(const Buyer *buyer, int64_t fixed, int64_t x, int64_t most,
                         Purchase (*at)(const Buyer *, int64_t, int64_t)) {
  BISECT(int64_t, x, MAX(x, most), at(buyer, fixed, x).cost <= at(buyer, fixed, x + 1).cost);
  return at(buyer, fixed, x);
}

static Purchase with_first(const Buyer *buyer, int64_t doubles, int64_t first) {
  return complete(buyer, first, doubles - first, NULL);
}

static Purchase with_doubles(const Buyer *buyer, int64_t least_first, int64_t doubles) {
  return minimise(buyer, doubles, MAX(least_first, doubles - buyer->all[SECOND]),
                  MIN(doubles, buyer->all[FIRST]), with_first);
}

static void solve_equal_weights(Buyer *buyer) {
  const int64_t *all = buyer->all;
  wide weight = 1;
  for (int kind = 0; kind < CLASSES; kind++)
    weight = MAX(weight, run_of(&buyer->supplies[kind], 0).weight);
  wide cap = divide_up(buyer->deficits.cap, weight),
       majority = divide_up(buyer->deficits.majority, weight),
       gap = divide_up(buyer->deficits.gap, weight);
  wide least_first = MAX(0, cap - all[HIGH_TARGET]);
  wide least = MAX(least_first,
                   MAX(majority - all[NO_RIVAL],
                       divide_up(gap - all[HIGH_TARGET] - all[LEVEL_TARGET] - all[NO_RIVAL], 2)));
  wide most = MIN(all[FIRST] + all[SECOND],
                  MAX(least, MAX(0, cap) + MAX(MAX(0, majority), divide_up(gap, 2))));
  Purchase purchase =
      minimise(buyer, (int64_t)least_first, (int64_t)least, (int64_t)most, with_doubles);
  if (purchase.cost < buyer->best.cost) buyer->best = purchase;
}

/* Ranges for the numbers of the two double classes. */
typedef struct {
  int64_t low[2], high[2];
} Box;

static wide bound_box(Buyer *buyer, Box box) {
  Purchase forced, top = complete(buyer, box.high[0], box.high[1], &forced);
  if (top.cost == INFINITE_COST) return INFINITE_COST;
  if (top.cost < buyer->best.cost) buyer->best = top;
  int64_t most[CLASSES] = {buyer->all[HIGH_TARGET], box.high[0], buyer->all[LEVEL_TARGET],
                           box.high[1], buyer->all[NO_RIVAL]};
  forced.count[FIRST] = top.count[FIRST] = box.low[0];
  forced.count[SECOND] = top.count[SECOND] = box.low[1];
  wide bound = cost_of(buyer, top.count);
  const int *times[] = {TOWARDS_GAP, TOWARDS_MAJORITY, TOWARDS_CAP};
  wide deficits[] = {buyer->deficits.gap, buyer->deficits.majority, buyer->deficits.cap};
  for (size_t i = 0; i < 3 && bound < buyer->best.cost; i++) {
    Purchase one = forced;
    meet(buyer, times[i], deficits[i], most, one.count);
    bound = MAX(bound, cost_of(buyer, one.count));
  }
  return bound;
}

static void halve_box(Buyer *buyer, Box box) {
  if (buyer->boxes_left == 0) return;
  buyer->boxes_left--;
  int side = box.high[1] - box.low[1] > box.high[0] - box.low[0];
  Box halves[2] = {box, box};
  halves[0].high[side] = box.low[side] + (box.high[side] - box.low[side]) / 2;
  halves[1].low[side] = halves[0].high[side] + 1;
  wide bounds[2] = {bound_box(buyer, halves[0]), bound_box(buyer, halves[1])};
  for (int i = 0, half = bounds[1] < bounds[0]; i < 2; i++, half = !half)
    if (bounds[half] < buyer->best.cost) halve_box(buyer, halves[half]);
}

Purchase cheapest_purchase(Search *search, const Supply supplies[CLASSES], Deficits deficits,
                           bool equal_weights, size_t most_boxes) {
  Buyer buyer = {search,    supplies,      deficits,       equal_weights,
                 {0},       INFINITE_COST, -INFINITE_COST, {.cost = search->cutoff},
                 most_boxes};
  for (int kind = 0; kind < CLASSES; kind++) {
    if (supplies[kind].count == 0) continue;
    buyer.all[kind] = LAST(supplies[kind]).count_before + LAST(supplies[kind]).count;
    buyer.worst_merit = MIN(buyer.worst_merit, merit(&buyer, &LAST(supplies[kind]), 1));
    buyer.best_merit = MAX(buyer.best_merit, merit(&buyer, supplies[kind].items, 2));
  }
  Box whole = {{0, 0}, {buyer.all[FIRST], buyer.all[SECOND]}};
  if (complete(&buyer, whole.high[0], whole.high[1], NULL).cost < INFINITE_COST) {
    if (equal_weights) {
      solve_equal_weights(&buyer);
    } else {
      wide bound = bound_box(&buyer, whole);
      if (bound < buyer.best.cost) halve_box(&buyer, whole);
    }
  }
  if (buyer.best.cost == search->cutoff) buyer.best.cost = INFINITE_COST;
  buyer.best.unproven = buyer.boxes_left == 0;
  return buyer.best;
}
