/* The two classes without the rival but with the target count twice towards the gap. Once their
 * numbers are fixed, the rest is greedy. With equal weights the cost is convex in those numbers, so
 * two nested bisections find them. With equal prices it is convex only up to rounding, so their
 * range is halved under a greedy bound: at worst the square of the voters, and mostly their log. */
#include "solve/shelves.h"

#define FIRST HIGH_TARGET_NO_RIVAL
#define SECOND LEVEL_TARGET_NO_RIVAL

/* How many times a voter's weight counts against each deficit. */
static const int TOWARDS_CAP[CLASSES] = {1, 1, 0, 0, 0},
                 TOWARDS_MAJORITY[CLASSES] = {0, 1, 0, 1, 1},
                 TOWARDS_GAP[CLASSES] = {1, 2, 1, 2, 1};

typedef struct {
  Search *search;
  const Shelf *shelves;
  Deficits deficits;
  bool equal_weights;
  int64_t all[CLASSES];
  wide worst_merit, best_merit;
  Purchase best;
  size_t boxes_left;
} Shop;

void shelf_add(Pool *pool, Shelf *shelf, const Tier *tier, int64_t count) {
  Run last = shelf->count ? LAST(*shelf) : (Run){0};
  if (count == 0) return;
  PUSH(pool, *shelf,
       (Run){tier->price, tier->weight, count, last.count_before + last.count,
             last.weight_before + last.count * last.weight,
             last.cost_before + (wide)last.count * last.price});
}

/* The run of the last of the first `count` voters. */
static Run run_of(const Shelf *shelf, int64_t count) {
  size_t low = 0, high = shelf->count;
  while (high - low > 1) {
    size_t middle = (low + high) / 2;
    if (shelf->items[middle].count_before < count)
      low = middle;
    else
      high = middle;
  }
  return shelf->count ? shelf->items[low] : (Run){0};
}

static wide weight_of(const Shop *shop, const int64_t counts[CLASSES], const int times[CLASSES]) {
  wide total = 0;
  for (int kind = 0; kind < CLASSES; kind++) {
    Run run = times[kind] ? run_of(&shop->shelves[kind], counts[kind]) : (Run){0};
    total +=
        (wide)times[kind] * (run.weight_before + (counts[kind] - run.count_before) * run.weight);
  }
  return total;
}

static wide cost_of(const Shop *shop, const int64_t counts[CLASSES]) {
  wide total = 0;
  for (int kind = 0; kind < CLASSES; kind++) {
    Run run = run_of(&shop->shelves[kind], counts[kind]);
    total += run.cost_before + (wide)(counts[kind] - run.count_before) * run.price;
  }
  return total;
}

static wide merit(const Shop *shop, const Run *run, int times) {
  return shop->equal_weights ? -(wide)run->price : (wide)run->weight * times;
}

/* How many of each class, between `least` and `most`, have at least that merit. */
static void count_worthy(const Shop *shop, const int times[CLASSES], const int64_t least[CLASSES],
                         const int64_t most[CLASSES], wide bar, int64_t counts[CLASSES]) {
  for (int kind = 0; kind < CLASSES; kind++) {
    const Shelf *shelf = &shop->shelves[kind];
    size_t low = 0, high = times[kind] && least[kind] < most[kind] ? shelf->count : 0;
    while (low < high) {
      size_t middle = (low + high) / 2;
      if (merit(shop, &shelf->items[middle], times[kind]) >= bar)
        low = middle + 1;
      else
        high = middle;
    }
    int64_t worthy = low ? shelf->items[low - 1].count_before + shelf->items[low - 1].count : 0;
    counts[kind] = MAX(least[kind], MIN(worthy, most[kind]));
  }
}

/* Raises `counts`, best voters first and to no more than `most`, until one deficit is met. */
static bool meet(const Shop *shop, const int times[CLASSES], wide deficit,
                 const int64_t most[CLASSES], int64_t counts[CLASSES]) {
  int64_t trial[CLASSES];
  if (weight_of(shop, counts, times) >= deficit) return true;
  if (weight_of(shop, most, times) < deficit) return false;
  wide enough = shop->worst_merit, too_few = shop->best_merit + 1;
  while (too_few - enough > 1) {
    wide bar = enough + (too_few - enough) / 2;
    count_worthy(shop, times, counts, most, bar, trial);
    *(weight_of(shop, trial, times) >= deficit ? &enough : &too_few) = bar;
    watch_tick(&shop->search->watch, 100);
  }
  count_worthy(shop, times, counts, most, enough, trial);
  count_worthy(shop, times, counts, most, too_few, counts);
  for (int kind = 0; kind < CLASSES; kind++) {
    wide missing = trial[kind] > counts[kind] ? deficit - weight_of(shop, counts, times) : 0;
    if (missing <= 0) continue;
    wide each = (wide)times[kind] * run_of(&shop->shelves[kind], trial[kind]).weight;
    wide wanted = divide_up(missing, MAX(each, 1));
    counts[kind] += (int64_t)MIN(wanted, trial[kind] - counts[kind]);
  }
  return true;
}

/* The cheapest purchase with those numbers of the two double classes. Sets `forced` to the numbers
 * that the cap and the majority alone demand. */
static Purchase complete(const Shop *shop, int64_t first, int64_t second, Purchase *forced) {
  Purchase purchase = {{[FIRST] = first, [SECOND] = second}, INFINITE_COST, false};
  int64_t most[CLASSES] = {shop->all[HIGH_TARGET], first, shop->all[LEVEL_TARGET], second,
                           shop->all[NO_RIVAL]};
  watch_tick(&shop->search->watch, 200);
  if (!meet(shop, TOWARDS_CAP, shop->deficits.cap, most, purchase.count) ||
      !meet(shop, TOWARDS_MAJORITY, shop->deficits.majority, most, purchase.count))
    return purchase;
  if (forced) *forced = purchase;
  if (meet(shop, TOWARDS_GAP, shop->deficits.gap, most, purchase.count))
    purchase.cost = cost_of(shop, purchase.count);
  return purchase;
}

/* The least of a convex function, by the sign of its slope. */
static Purchase minimise(const Shop *shop, int64_t fixed, int64_t low, int64_t high,
                         Purchase (*at)(const Shop *, int64_t, int64_t)) {
  while (low < high) {
    int64_t middle = low + (high - low) / 2;
    if (at(shop, fixed, middle).cost <= at(shop, fixed, middle + 1).cost)
      high = middle;
    else
      low = middle + 1;
  }
  return at(shop, fixed, low);
}

static Purchase with_first(const Shop *shop, int64_t doubles, int64_t first) {
  return complete(shop, first, doubles - first, NULL);
}

static Purchase with_doubles(const Shop *shop, int64_t least_first, int64_t doubles) {
  return minimise(shop, doubles, MAX(least_first, doubles - shop->all[SECOND]),
                  MIN(doubles, shop->all[FIRST]), with_first);
}

static void solve_equal_weights(Shop *shop) {
  const int64_t *all = shop->all;
  wide weight = 1;
  for (int kind = 0; kind < CLASSES; kind++)
    weight = MAX(weight, run_of(&shop->shelves[kind], 0).weight);
  wide cap = divide_up(shop->deficits.cap, weight),
       majority = divide_up(shop->deficits.majority, weight),
       gap = divide_up(shop->deficits.gap, weight);
  wide least_first = MAX(0, cap - all[HIGH_TARGET]);
  wide least = MAX(least_first,
                   MAX(majority - all[NO_RIVAL],
                       divide_up(gap - all[HIGH_TARGET] - all[LEVEL_TARGET] - all[NO_RIVAL], 2)));
  wide most = MIN(all[FIRST] + all[SECOND],
                  MAX(least, MAX(0, cap) + MAX(MAX(0, majority), divide_up(gap, 2))));
  Purchase purchase =
      minimise(shop, (int64_t)least_first, (int64_t)least, (int64_t)most, with_doubles);
  if (purchase.cost < shop->best.cost) shop->best = purchase;
}

/* Ranges for the numbers of the two double classes. */
typedef struct {
  int64_t low[2], high[2];
} Box;

static wide bound_box(Shop *shop, Box box) {
  Purchase forced, top = complete(shop, box.high[0], box.high[1], &forced);
  if (top.cost == INFINITE_COST) return INFINITE_COST;
  if (top.cost < shop->best.cost) shop->best = top;
  int64_t most[CLASSES] = {shop->all[HIGH_TARGET], box.high[0], shop->all[LEVEL_TARGET],
                           box.high[1], shop->all[NO_RIVAL]};
  forced.count[FIRST] = top.count[FIRST] = box.low[0];
  forced.count[SECOND] = top.count[SECOND] = box.low[1];
  wide bound = cost_of(shop, top.count);
  const int *times[] = {TOWARDS_GAP, TOWARDS_MAJORITY, TOWARDS_CAP};
  wide deficits[] = {shop->deficits.gap, shop->deficits.majority, shop->deficits.cap};
  for (size_t i = 0; i < 3 && bound < shop->best.cost; i++) {
    Purchase one = forced;
    meet(shop, times[i], deficits[i], most, one.count);
    bound = MAX(bound, cost_of(shop, one.count));
  }
  return bound;
}

static void halve_box(Shop *shop, Box box) {
  if (shop->boxes_left == 0) return;
  shop->boxes_left--;
  int side = box.high[1] - box.low[1] > box.high[0] - box.low[0];
  Box halves[2] = {box, box};
  halves[0].high[side] = box.low[side] + (box.high[side] - box.low[side]) / 2;
  halves[1].low[side] = halves[0].high[side] + 1;
  wide bounds[2] = {bound_box(shop, halves[0]), bound_box(shop, halves[1])};
  for (int i = 0, half = bounds[1] < bounds[0]; i < 2; i++, half = !half)
    if (bounds[half] < shop->best.cost) halve_box(shop, halves[half]);
}

Purchase cheapest_purchase(Search *search, const Shelf shelves[CLASSES], Deficits deficits,
                           bool equal_weights, size_t most_boxes) {
  Shop shop = {search,    shelves,       deficits,       equal_weights,
               {0},       INFINITE_COST, -INFINITE_COST, {.cost = search->cutoff},
               most_boxes};
  for (int kind = 0; kind < CLASSES; kind++) {
    if (shelves[kind].count == 0) continue;
    shop.all[kind] = LAST(shelves[kind]).count_before + LAST(shelves[kind]).count;
    shop.worst_merit = MIN(shop.worst_merit, merit(&shop, &LAST(shelves[kind]), 1));
    shop.best_merit = MAX(shop.best_merit, merit(&shop, shelves[kind].items, 2));
  }
  Box whole = {{0, 0}, {shop.all[FIRST], shop.all[SECOND]}};
  if (complete(&shop, whole.high[0], whole.high[1], NULL).cost < INFINITE_COST) {
    if (equal_weights) {
      solve_equal_weights(&shop);
    } else {
      wide bound = bound_box(&shop, whole);
      if (bound < shop.best.cost) halve_box(&shop, whole);
    }
  }
  if (shop.best.cost == search->cutoff) shop.best.cost = INFINITE_COST;
  shop.best.unproven = shop.boxes_left == 0;
  return shop.best;
}
