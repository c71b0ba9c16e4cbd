/* The dual simplex method with long steps. One pivot moves the duals along a ray and lets any
 * number of members change their choice on the way, so thousands of voters need few pivots. */

#include "program/branching/relaxation.h"

#include <string.h>

/* Rounding errors build up in the inverse, so after this many pivots it is computed afresh. */
#define MOST_UPDATES 200
#define NEVER ((real)INFINITY)

/* What the pivot repairs: a variable beyond a limit. It is a row, or the extra at `place`, or that
 * extra's key. */
typedef struct {
  uint32_t variable, place;
  bool too_high;
  real distance;
} Breach;

static real reduced_cost(const LpChoice *choice, const LpChoice *key) {
  return (price_of(choice) - price_of(key)) + (choice->nudge - key->nudge);
}

static void find_duals(Relaxation *lp) {
  FOR_LANES(i, lp->rank) lp->scratch[i] = 0;
  for (size_t j = 0; j < lp->rank; j++) {
    const LpChoice *choice = &lp->choices[lp->extra[j]], *key = key_of(lp, choice);
    add_multiple(lp->scratch, inverse_row(lp, j),
                 to_real(choice->cost - key->cost) + (choice->nudge - key->nudge), lp->rank);
  }
  for (size_t i = 0; i < lp->rank; i++) lp->rates[lp->tight[i]].dual = lp->scratch[i];
}

static void move_from_key(Relaxation *lp, LpChoice *choice, whole members) {
  relaxation_move(lp, choice, members);
  relaxation_move(lp, &lp->choices[lp->groups[choice->group].key], -members);
}

static void solve_steps(Relaxation *lp) {
  for (size_t i = 0; i < padded(lp->rank); i++)
    lp->scratch[i] = i < lp->rank ? to_real(lp->aim[i] - lp->reached[lp->tight[i]]) : 0;
  for (size_t j = 0; j < lp->rank; j++)
    lp->step[j] = dot_product(inverse_row(lp, j), lp->scratch, lp->rank);
}

static void add_dense_change(real *restrict change, const whole *restrict amounts,
                             const whole *restrict key_amounts, real step, size_t rows) {
  FOR_LANES(row, rows) change[row] += step * to_real(amounts[row] - key_amounts[row]);
}

static void add_sparse_change(Relaxation *lp, uint32_t choice, real step) {
  for (uint32_t t = lp->first_term[choice]; t < lp->first_term[choice + 1]; t++)
    lp->change[lp->term_row[t]] += step * to_real(lp->amounts[t]);
}

/* Whole members go into `taken`, so that the steps stay small and keep their precision. */
static void find_steps(Relaxation *lp) {
  bool moved = false;
  solve_steps(lp);
  for (size_t j = 0; j < lp->rank; j++) {
    LpChoice *choice = &lp->choices[lp->extra[j]];
    if (real_abs(lp->step[j]) < 16) continue;
    whole members = MIN(MAX(whole_floor(lp->step[j]), choice->limits.low - choice->taken),
                        choice->limits.high - choice->taken);
    move_from_key(lp, choice, members);
    moved = moved || members != 0;
  }
  if (moved) solve_steps(lp);
  memset(lp->change, 0, padded(lp->rows) * sizeof(real));
  for (size_t j = 0; j < lp->rank; j++) {
    uint32_t choice = lp->extra[j], key = lp->groups[lp->choices[choice].group].key;
    if (lp->width) {
      add_dense_change(lp->change, lp->amounts + choice * lp->width, lp->amounts + key * lp->width,
                       lp->step[j], lp->rows);
    } else {
      add_sparse_change(lp, choice, lp->step[j]);
      add_sparse_change(lp, key, -lp->step[j]);
    }
  }
  for (size_t i = 0; i < lp->rank; i++)
    lp->change[lp->tight[i]] = to_real(lp->aim[i] - lp->reached[lp->tight[i]]);
  watch_tick(lp->watch, WORK_FACTOR * (40 + lp->rows + lp->rank * (lp->rank + lp->width / 4)));
}

static inline void note_breach(Breach *worst, uint32_t variable, uint32_t place, Range limits,
                               whole value, real step, real scale) {
  real over = to_real(value - limits.high) + step, under = to_real(limits.low - value) - step;
  if (MAX(over, under) > worst->distance * scale)
    *worst = (Breach){variable, place, over > under, MAX(over, under) / scale};
}

static Breach find_breach(const Relaxation *lp) {
  Breach worst = {NONE, NONE, false, 10 * TOLERANCE};
  for (uint32_t row = 0; row < lp->rows; row++)
    note_breach(&worst, (uint32_t)lp->choice_count + row, NONE, lp->row_limits[row],
                lp->reached[row], lp->change[row], lp->largest[row] / 4);
  for (uint32_t j = 0; j < lp->rank; j++) {
    const LpChoice *choice = &lp->choices[lp->extra[j]], *key = key_of(lp, choice);
    note_breach(&worst, lp->extra[j], j, choice->limits, choice->taken, lp->step[j], 1);
    note_breach(&worst, lp->groups[choice->group].key, j, key->limits, key->taken, key_step(lp, j),
                1);
  }
  return worst;
}

/* The first point along the ray at which one of the group's choices wants its other limit. */
static inline Crossing next_crossing(const Relaxation *lp, const LpGroup *group, real least_slope) {
  const LpChoice *key = &lp->choices[group->key];
  Crossing next = {NEVER, NONE};
  for (uint32_t i = group->first; i < group->end; i++) {
    const LpChoice *choice = &lp->choices[i];
    real slope = choice->worth.ray - key->worth.ray;
    bool can_move = slope > least_slope
                        ? choice->taken < choice->limits.high
                        : slope < -least_slope && choice->taken > choice->limits.low;
    if (!can_move || choice->extra) continue;
    real at = reduced_cost(choice, key) / slope;
    if (at < next.at) next = (Crossing){at, i};
  }
  return next;
}

/* Passes crossings while that raises the bound, up to `stop`. Returns the choice at which the gain
 * runs out, or NONE. */
static uint32_t walk_ray(Relaxation *lp, real gain, Crossing stop, real least_slope) {
  size_t count = 0;
  relaxation_price(lp);
  for (size_t i = 0; i < lp->open_count; i++) {
    Crossing next = next_crossing(lp, &lp->groups[lp->open[i]], least_slope);
    lp->crossings[count] = next;
    count += next.at < stop.at;
  }
  crossings_arrange(lp->crossings, count);
  while (count > 0) {
    uint32_t index = crossings_pop(lp->crossings, &count).choice;
    LpChoice *choice = &lp->choices[index];
    LpGroup *group = &lp->groups[choice->group];
    const LpChoice *key = &lp->choices[group->key];
    real slope = choice->worth.ray - key->worth.ray;
    whole members =
        slope > 0 ? choice->limits.high - choice->taken : choice->taken - choice->limits.low;
    whole key_room = slope > 0 ? key->taken - key->limits.low : key->limits.high - key->taken;
    bool takes_over = group->extras == 0 && key_room <= members;
    if (takes_over) members = MAX(key_room, 0);
    gain -= to_real(members) * real_abs(slope);
    if (gain <= least_slope && members > 0) return index;
    move_from_key(lp, choice, slope > 0 ? members : -members);
    if (takes_over) group->key = index;
    watch_tick(lp->watch, WORK_FACTOR * (size_t)(30 + group->end - group->first));
    Crossing next = next_crossing(lp, group, least_slope);
    if (!(next.at < stop.at)) continue;
    lp->crossings[count] = next;
    crossings_rise(lp->crossings, count++);
  }
  return NONE;
}

/* Makes the breach an extra, at its limit, and returns its place; NONE if there is no room. */
static uint32_t hold_at_limit(Relaxation *lp, Breach breach) {
  Range limits = *limits_of(lp, breach.variable);
  whole limit = breach.too_high ? limits.high : limits.low;
  if (breach.place == NONE)
    return basis_add_row(lp, breach.variable - (uint32_t)lp->choice_count, limit)
               ? (uint32_t)lp->rank - 1
               : NONE;
  LpChoice *choice = &lp->choices[breach.variable];
  if (!choice->extra) basis_trade_key(lp, breach.place);
  move_from_key(lp, choice, limit - choice->taken);
  return breach.place;
}

/* The position of the tight row whose dual first reaches 0 along the ray. */
static Crossing first_freed_row(const Relaxation *lp, real least_slope) {
  Crossing first = {NEVER, NONE};
  for (uint32_t i = 0; i < lp->rank; i++) {
    uint32_t row = lp->tight[i];
    Range limits = lp->row_limits[row];
    real sign = (real)((lp->aim[i] == limits.low) - (lp->aim[i] == limits.high)),
         fall = -sign * lp->rates[row].ray;
    if (fall * lp->largest[row] <= least_slope) continue;
    real at = MAX(sign * lp->rates[row].dual, 0) / fall;
    if (at < first.at) first = (Crossing){at, i};
  }
  return first;
}

typedef enum { PIVOTED, REFUTED, STUCK } Pivot;

static Pivot pivot(Relaxation *lp, Breach breach) {
  uint32_t place = hold_at_limit(lp, breach);
  if (place == NONE) return STUCK;
  real gain = 0, least_slope = 0;
  for (size_t i = 0; i < lp->rank; i++) {
    uint32_t row = lp->tight[i];
    real ray = lp->rates[row].ray = inverse_row(lp, place)[i] * (breach.too_high ? 1 : -1);
    gain += ray * to_real(lp->aim[i] - lp->reached[row]);
    least_slope += real_abs(ray) * lp->largest[row] * (TOLERANCE / 10);
  }
  Crossing stop = first_freed_row(lp, least_slope);
  uint32_t entering = walk_ray(lp, gain, stop, least_slope);
  if (entering != NONE) {
    const LpChoice *choice = &lp->choices[entering];
    /* A small pivot spoils the inverse. */
    if (real_abs(choice->worth.ray - key_of(lp, choice)->worth.ray) < least_slope * 1e6)
      lp->updates += MOST_UPDATES;
    basis_replace(lp, place, entering);
  } else if (stop.choice != NONE) {
    basis_drop_row(lp, place, stop.choice);
  } else {
    /* Far along a ray that never ends, the costs no longer matter. */
    if (relaxation_bound(lp, false) > 0) return REFUTED;
    if (breach.place == NONE) basis_drop_row(lp, place, place);
    return STUCK;
  }
  return PIVOTED;
}

/* Makes the point agree with the duals after the limits or the basis changed. */
static bool settle_all(Relaxation *lp) {
  find_duals(lp);
  relaxation_price(lp);
  for (size_t i = 0; i < lp->open_count; i++)
    if (!relaxation_settle(lp, &lp->groups[lp->open[i]])) return false;
  lp->unsettled = false;
  return true;
}

static bool seems_above(const Relaxation *lp, wide cutoff) {
  real excess = 0;
  for (size_t j = 0; j < lp->rank; j++) {
    const LpChoice *choice = &lp->choices[lp->extra[j]];
    excess += lp->step[j] * to_real(choice->cost - key_of(lp, choice)->cost);
  }
  return excess > to_real(to_whole(cutoff - 1) - lp->spent) + (real)0.005;
}

/* A group that lost its last extra may have its key beyond a limit. */
static bool settle_former(Relaxation *lp, LpGroup *group) {
  const LpChoice *key = &lp->choices[group->key];
  if (group->extras > 0 || (key->taken >= key->limits.low && key->taken <= key->limits.high))
    return true;
  relaxation_price(lp);
  return relaxation_settle(lp, group);
}

static void list_live_choices(Relaxation *lp) {
  size_t count = 0;
  for (size_t i = 0; i < lp->open_count; i++) {
    const LpGroup *group = &lp->groups[lp->open[i]];
    for (uint32_t index = group->first; index < group->end; index++) {
      const LpChoice *choice = &lp->choices[index];
      lp->live[count] = index;
      count += !choice->idle && (choice_free(choice) || choice->extra || index == group->key);
    }
  }
  lp->live_count = count;
}

wide relaxation_solve(Relaxation *lp, wide cutoff) {
  bool stuck = false;
  list_live_choices(lp);
  for (size_t pivots = 0;; pivots++) {
    if (lp->unsettled && !settle_all(lp)) return INFINITE_COST;
    find_steps(lp);
    Breach breach = find_breach(lp);
    if (breach.variable == NONE || stuck || pivots > 500 + 50 * lp->rank) break;
    if (seems_above(lp, cutoff) && relaxation_bound(lp, true) >= cutoff) return cutoff;
    Pivot outcome = pivot(lp, breach);
    if (outcome == REFUTED) return INFINITE_COST;
    lp->unsettled = stuck = outcome == STUCK;
    if (stuck || lp->updates >= MOST_UPDATES) basis_invert(lp);
    find_duals(lp);
    if (breach.place != NONE && !settle_former(lp, &lp->groups[lp->choices[breach.variable].group]))
      return INFINITE_COST;
  }
  return relaxation_bound(lp, true);
}
