/* Sums to branch on. Branching on one voter gains little when a similar one can stand in. But a
 * tight row, with each amount rounded to a multiple of a coarse unit, counts them all alike. That
 * count is whole in every solution, however it was rounded, so nothing here needs a proof. */
#include "program/branching/relaxation.h"

#include <math.h>

#define LARGEST_COUNT 16
#define MOST_SAMPLES 256
#define UNITS 48
#define ALIKE 7

/* A choice's amount over its key's, and how much its members may vary among good solutions. */
typedef struct {
  float amount, variance;
} Sample;

static float nearest(float value) { return (float)(int)(value + 16.5F) - 16; }

/* How much the count would vary among good solutions: by what rounding drops, and by slack. */
static float spread(const Sample *samples, size_t count, float slack, float per_unit) {
  float sum = slack * slack * per_unit * per_unit;
  for (size_t i = 0; i < count; i++) {
    float units = samples[i].amount * per_unit, rest = units - nearest(units);
    sum += samples[i].variance * rest * rest;
  }
  return sum;
}

static void add_row(Relaxation *lp, uint32_t from, real per_unit) {
  size_t row = lp->rows++;
  for (uint32_t index = 0; index < lp->choice_count; index++) {
    LpChoice *choice = &lp->choices[index];
    real units = to_real(amount_over_key(lp, index, from)) * per_unit;
    whole count = whole_floor(MAX(MIN(units, LARGEST_COUNT), -LARGEST_COUNT) + (real)0.5);
    lp->amounts[index * lp->width + row] = count;
    lp->reached[row] += count * choice->taken;
    lp->largest[row] = MAX(lp->largest[row], real_abs(to_real(count)));
    choice->idle = choice->idle && count == 0;
  }
}

/* Tries units from a little above the largest amount to a sixth of it, and takes the best few that
 * are not alike. */
static void round_row(Relaxation *lp, uint32_t row, const Sample *samples, size_t count,
                      float slack) {
  float largest = 1, spreads[UNITS], per_unit[UNITS];
  for (size_t i = 0; i < count; i++) largest = MAX(largest, fabsf(samples[i].amount));
  for (int u = 0; u < UNITS; u++) {
    per_unit[u] = u == 0 ? 0.8F / largest : per_unit[u - 1] * 1.0443F;
    spreads[u] = spread(samples, count, slack, per_unit[u]);
  }
  for (int n = 0; n < ROUNDINGS_PER_ROW && lp->rows < lp->width; n++) {
    int best = 0;
    for (int u = 0; u < UNITS; u++) best = spreads[u] < spreads[best] ? u : best;
    add_row(lp, row, per_unit[best]);
    for (int u = MAX(best - ALIKE, 0); u <= MIN(best + ALIKE, UNITS - 1); u++)
      spreads[u] = INFINITY;
  }
  watch_tick(lp->watch, UNITS * count + WORK_FACTOR * 20 * lp->choice_count);
}

/* Among the solutions within the gap, a choice is taken with odds that fall exponentially in its
 * price, and a row's slack is about what the same `scale` of cost buys. */
void relaxation_add_rounded_rows(Relaxation *lp, real gap) {
  real scale = gap / 2 / (real)(lp->rank + 1);
  size_t count = 0, kept = 0;
  for (uint32_t index = 0; index < lp->choice_count; index++) {
    const LpChoice *choice = &lp->choices[index], *key = key_of(lp, choice);
    if (choice != key && choice_free(choice))
      lp->crossings[count++] = (Crossing){real_abs(price_of(choice) - price_of(key)), index};
  }
  crossings_arrange(lp->crossings, count);
  Crossing doubtful[MOST_SAMPLES];
  while (count > 0 && kept < MOST_SAMPLES) doubtful[kept++] = crossings_pop(lp->crossings, &count);
  for (size_t i = 0; i < lp->rank && lp->rows < lp->width && scale > 0; i++) {
    uint32_t row = lp->tight[i];
    if (lp->rates[row].dual * lp->largest[row] < scale / 20) continue;
    Sample samples[MOST_SAMPLES];
    count = 0;
    for (size_t k = 0; k < kept; k++) {
      float amount = (float)amount_over_key(lp, doubtful[k].choice, row),
            odds = (float)exp(-(double)(doubtful[k].at / scale));
      if (amount != 0) samples[count++] = (Sample){amount, odds / (1 + odds) / (1 + odds)};
    }
    round_row(lp, row, samples, count, (float)(scale / 2 / lp->rates[row].dual));
  }
}
