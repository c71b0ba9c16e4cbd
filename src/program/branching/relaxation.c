/* The relaxation's integer point, its prices, and the bounds that they prove. */
#include "program/branching/relaxation.h"

/* The nudges together move a bound by less than this. */
#define TOTAL_NUDGE 0.004

static void load_groups(Relaxation *lp, const Program *program) {
  double members = 1, most_spent = 0;
  for (size_t g = 0; g < lp->open_count; g++) members += (double)program->groups.items[g].count;
  for (uint32_t g = 0; g < lp->open_count; g++) {
    const Group *group = &program->groups.items[g];
    lp->groups[g] = (LpGroup){(uint32_t)group->first, (uint32_t)group->end, (uint32_t)group->first,
                              0, (whole)group->count};
    lp->open[g] = g;
    double dearest = 0, room = 0;
    for (size_t c = group->first; c < group->end; c++) {
      const Choice *choice = &program->choices.items[c];
      double random = random_fraction(1, c);
      lp->choices[c] = (LpChoice){.limits = {0, (whole)choice->most},
                                  .cost = (whole)choice->cost,
                                  .nudge = c == group->first ? 0 : TOTAL_NUDGE / members * random,
                                  .group = g,
                                  .idle = choice->first == choice->end};
      dearest = MAX(dearest, (double)choice->cost);
      room += (double)choice->most;
    }
    lp->largest_cost = MAX(lp->largest_cost, (real)dearest);
    most_spent += dearest * room; /* a key can be off its limits by all that the others may take */
  }
  if (most_spent > 0x1.fp126) pool_fail(lp->pool, "the costs of a stage exceed the limit of 2^127");
}

static void load_amounts(Relaxation *lp, const Program *program) {
  size_t terms = program->terms.count;
  lp->amounts = NEW(lp->pool, whole, lp->width ? lp->width * lp->choice_count : terms);
  if (!lp->width) {
    lp->term_row = NEW(lp->pool, uint32_t, terms);
    lp->first_term = NEW(lp->pool, uint32_t, lp->choice_count + 1);
  }
  for (size_t c = 0; c < lp->choice_count; c++) {
    const Choice *choice = &program->choices.items[c];
    if (!lp->width) lp->first_term[c + 1] = (uint32_t)choice->end;
    for (size_t t = choice->first; t < choice->end; t++) {
      size_t row = program->terms.items[t].row;
      whole amount = to_whole(program->terms.items[t].amount);
      lp->amounts[lp->width ? c * lp->width + row : t] = amount;
      if (!lp->width) lp->term_row[t] = (uint32_t)row;
      lp->largest[row] = MAX(lp->largest[row], real_abs(to_real(amount)));
    }
  }
}

Relaxation *relaxation_new(Pool *pool, const Program *program, size_t spare_rows, Watch *watch) {
  size_t rows = program->needs.count, groups = program->groups.count, terms = program->terms.count,
         choices = program->choices.count;
  if (MAX(terms, choices + rows + spare_rows) >= UINT32_MAX)
    pool_fail(pool, "a stage exceeds the limit of 2^32 terms");
  bool dense = rows * choices <= (spare_rows ? 32 : 4) * terms;
  size_t room = padded(rows + (dense ? spare_rows : 0));
  Relaxation *lp = NEW(pool, Relaxation, 1);
  *lp = (Relaxation){.pool = pool,
                     .watch = watch,
                     .choice_count = choices,
                     .rows = rows,
                     .open_count = groups,
                     .choices = NEW(pool, LpChoice, choices),
                     .groups = NEW(pool, LpGroup, groups),
                     .open = NEW(pool, uint32_t, groups),
                     .live = NEW(pool, uint32_t, choices + LANES),
                     .wanted = NEW(pool, whole, choices),
                     .unsettled = true,
                     .determinant = 1,
                     .width = dense ? room : 0,
                     .spent = to_whole(program->fixed_cost),
                     .row_limits = NEW(pool, Range, room),
                     .reached = NEW(pool, whole, room),
                     .change = NEW(pool, real, room),
                     .largest = NEW(pool, real, room),
                     .rates = NEW(pool, Rates, room),
                     .crossings = NEW(pool, Crossing, choices),
                     .tight = NEW(pool, uint32_t, room),
                     .extra = NEW(pool, uint32_t, room),
                     .aim = NEW(pool, whole, room),
                     .step = NEW(pool, real, room),
                     .scratch = NEW(pool, real, room),
                     .column = NEW(pool, real, room)};
  for (size_t row = 0; row < room; row++) {
    lp->row_limits[row] =
        (Range){row < rows ? to_whole(program->needs.items[row]) : -NO_LIMIT, NO_LIMIT};
    lp->largest[row] = 1;
  }
  load_groups(lp, program);
  load_amounts(lp, program);
  watch_tick(watch, WORK_FACTOR * (terms + 8 * choices));
  return lp;
}

static void add_amounts(whole *restrict to, const whole *restrict from, whole times, size_t count) {
  FOR_LANES(row, count) to[row] += times * from[row];
}

void relaxation_move(Relaxation *lp, LpChoice *choice, whole members) {
  if (members == 0) return;
  size_t index = (size_t)(choice - lp->choices);
  choice->taken += members;
  lp->spent += members * choice->cost;
  if (choice->idle) return;
  if (lp->width)
    add_amounts(lp->reached, lp->amounts + index * lp->width, members, lp->rows);
  else
    for (uint32_t t = lp->first_term[index]; t < lp->first_term[index + 1]; t++)
      lp->reached[lp->term_row[t]] += members * lp->amounts[t];
}

static inline void add_worth(Rates *worth, Rates rates, whole amount) {
  worth->dual += rates.dual * to_real(amount);
  worth->ray += rates.ray * to_real(amount);
}

/* Several choices at a time, so that no sum waits for the one before. */
static void price_dense(Relaxation *lp) {
  for (size_t first = 0; first < lp->live_count; first += LANES) {
    const whole *amounts[LANES];
    Rates worth[LANES] = {{0}};
    FOR_LANES(i, LANES) amounts[i] = lp->amounts + lp->live[first + i] * lp->width;
    for (size_t position = 0; position < lp->rank; position++) {
      uint32_t row = lp->tight[position];
      FOR_LANES(i, LANES) add_worth(&worth[i], lp->rates[row], amounts[i][row]);
    }
    FOR_LANES(i, LANES) lp->choices[lp->live[first + i]].worth = worth[i];
  }
  watch_tick(lp->watch, WORK_FACTOR * lp->live_count * (4 + lp->rank / 4));
}

void relaxation_price(Relaxation *lp) {
  size_t work = 0;
  if (lp->width) price_dense(lp);
  for (size_t i = 0; i < lp->live_count && !lp->width; i++) {
    uint32_t index = lp->live[i];
    Rates worth = {0, 0};
    for (uint32_t t = lp->first_term[index]; t < lp->first_term[index + 1]; t++)
      add_worth(&worth, lp->rates[lp->term_row[t]], lp->amounts[t]);
    lp->choices[index].worth = worth;
    work += 6 + lp->first_term[index + 1] - lp->first_term[index];
  }
  watch_tick(lp->watch, WORK_FACTOR * work);
}

static real nudged_price(const LpChoice *choice) { return price_of(choice) + choice->nudge; }

/* With extras, the key's price stands for the group's, and each other choice goes to a limit. */
static void settle_around_key(Relaxation *lp, const LpGroup *group) {
  LpChoice *key = &lp->choices[group->key];
  for (LpChoice *choice = &lp->choices[group->first]; choice < &lp->choices[group->end]; choice++) {
    if (choice == key || choice->extra) continue;
    whole change =
        (nudged_price(choice) < nudged_price(key) ? choice->limits.high : choice->limits.low) -
        choice->taken;
    relaxation_move(lp, choice, change);
    relaxation_move(lp, key, -change);
  }
}

/* Without extras, the members fill the cheapest choices, and the last one filled is the key. */
bool relaxation_settle(Relaxation *lp, LpGroup *group) {
  if (group->extras > 0) return settle_around_key(lp, group), true;
  LpChoice *first = &lp->choices[group->first], *end = &lp->choices[group->end], *last = NULL;
  whole left = group->count, *wanted = lp->wanted;
  for (LpChoice *choice = first; choice < end; choice++)
    left -= wanted[choice - first] = choice->limits.low;
  do {
    LpChoice *cheapest = NULL;
    for (LpChoice *choice = first; choice < end; choice++)
      if (wanted[choice - first] < choice->limits.high &&
          (!cheapest || nudged_price(choice) < nudged_price(cheapest)))
        cheapest = choice;
    if (!cheapest || left < 0) break;
    whole share = MIN(left, cheapest->limits.high - cheapest->limits.low);
    wanted[cheapest - first] += share;
    left -= share;
    last = cheapest;
  } while (left > 0);
  if (left != 0) return false;
  for (LpChoice *choice = first; choice < end; choice++)
    relaxation_move(lp, choice, wanted[choice - first] - choice->taken);
  if (last) group->key = (uint32_t)(last - lp->choices);
  return true;
}

/* For any duals y and any solution x, cost(x) >= cost(taken) + the sum of y * (limit - reached) +
 * the sum of (price - key's price) * (x - taken), where a row's limit is its low one if y > 0 and
 * its high one if y < 0. Each term is taken at its worst over the choice's limits and over the
 * rounding error of its price. */
wide relaxation_bound(Relaxation *lp, bool with_costs) {
  real sum = 0, size = 0, largest_price = with_costs ? lp->largest_cost : 0;
  size_t terms = 8, duals = 8 + lp->rank;
  for (size_t i = 0; i < lp->rank; i++) {
    uint32_t row = lp->tight[i];
    real dual = with_costs ? lp->rates[row].dual : lp->rates[row].ray;
    if (lp->aim[i] != (dual > 0 ? lp->row_limits[row].low : lp->row_limits[row].high)) dual = 0;
    lp->rates[row] = (Rates){dual, dual};
    sum += dual * to_real(lp->aim[i] - lp->reached[row]);
    size += real_abs(dual * to_real(lp->aim[i] - lp->reached[row]));
    largest_price += real_abs(dual) * lp->largest[row];
  }
  relaxation_price(lp);
  real error = lp->price_error = 2 * (real)duals * EPSILON * largest_price;
  for (size_t i = 0; i < lp->open_count; i++) {
    const LpGroup *group = &lp->groups[lp->open[i]];
    const LpChoice *key = &lp->choices[group->key];
    for (const LpChoice *choice = &lp->choices[group->first]; choice < &lp->choices[group->end];
         choice++) {
      real down = to_real(choice->limits.low - choice->taken),
           up = to_real(choice->limits.high - choice->taken);
      if (choice == key || (down == 0 && up == 0)) continue;
      real rate =
          with_costs ? price_of(choice) - price_of(key) : key->worth.ray - choice->worth.ray;
      real worst = MIN(rate * down - error * real_abs(down), rate * up - error * real_abs(up));
      sum += worst;
      size += real_abs(worst);
      terms += worst != 0;
    }
  }
  lp->excess = sum - size * EPSILON * (real)(terms + duals);
  if (!(real_abs(lp->excess) + real_abs(to_real(lp->spent)) < (real)0x1p99)) {
    lp->excess = -(real)0x1p99;
    lp->price_error = (real)INFINITY; /* so that they prove nothing */
    return 0;
  }
  return (with_costs ? to_wide(lp->spent) : 0) - real_floor(-lp->excess);
}
