/* Tabu search from the relaxation's point. Each step moves the one member who most lowers the cost
 * plus a fine on each row's shortfall. Fines rise while their rows fall short and sink otherwise,
 * so the search swings along the edge of what is feasible. It proves nothing. */
#include "program/branching/relaxation.h"

#define STEPS_FROM_HOME 100
#define LONGEST_TABU 8

typedef struct {
  LpChoice *from, *to;
  real value;
} Exchange;

/* `scratch` holds what each row lacks now. */
static real fines_after(const Relaxation *lp, const real *fine, size_t from, size_t to) {
  const whole *lost = lp->amounts + from * lp->width, *won = lp->amounts + to * lp->width;
  real sums[LANES] = {0};
  FOR_LANES(row, lp->rows) {
    real lacking = lp->scratch[row] + to_real(lost[row] - won[row]);
    sums[lane] += fine[row] * (lacking + real_abs(lacking));
  }
  return ((sums[0] + sums[2]) + (sums[1] + sums[3])) / 2;
}

static void weigh_group(Relaxation *lp, const LpGroup *group, const real *fine, Exchange *best) {
  LpChoice *choices = lp->choices;
  for (uint32_t from = group->first; from < group->end; from++) {
    if (choices[from].taken <= choices[from].limits.low) continue;
    for (uint32_t to = group->first; to < group->end; to++) {
      if (to == from || choices[to].taken >= choices[to].limits.high) continue;
      real value = to_real(choices[to].cost - choices[from].cost) + fines_after(lp, fine, from, to);
      if (!best->from || value < best->value)
        *best = (Exchange){&choices[from], &choices[to], value};
    }
    watch_tick(lp->watch, WORK_FACTOR * (group->end - group->first) * (4 + lp->rows / 4));
  }
}

void relaxation_exchange(Relaxation *lp, const Program *program, Hunt *hunt, uint64_t work) {
  uint64_t end = lp->watch->work + work, *tabu = NEW(lp->pool, uint64_t, lp->open_count);
  real *fine = NEW(lp->pool, real, lp->width), *least = NEW(lp->pool, real, lp->width),
       mean = (real)0.01;
  int64_t *taken = NEW(lp->pool, int64_t, lp->choice_count);
  whole *home = NEW(lp->pool, whole, lp->choice_count);
  for (size_t row = 0; row < lp->rows; row++)
    mean += lp->rates[row].dual * lp->largest[row] / (real)lp->rows;
  for (size_t row = 0; row < lp->rows; row++)
    fine[row] = least[row] = (6 * lp->rates[row].dual + mean / lp->largest[row]) / 5;
  for (size_t c = 0; c < lp->choice_count; c++) home[c] = lp->choices[c].taken;
  for (size_t j = 0; j < lp->rank; j++) {
    const LpChoice *choice = &lp->choices[lp->extra[j]];
    whole *key = &home[lp->groups[choice->group].key],
          members = MIN(whole_floor(lp->step[j] + (real)0.5), MAX(*key, 0));
    home[lp->extra[j]] += members = MAX(members, -choice->taken);
    *key -= members;
  }
  lp->unsettled = true;
  for (uint64_t step = 0; lp->watch->work < end && !hunt->halted; step++) {
    for (size_t c = 0; step % STEPS_FROM_HOME == 0 && c < lp->choice_count; c++)
      relaxation_move(lp, &lp->choices[c], home[c] - lp->choices[c].taken);
    bool better = to_wide(lp->spent) < hunt->cutoff;
    for (size_t row = 0; row < padded(lp->rows); row++) {
      real rise = 1 + 1.2 * random_fraction(end + step, row);
      lp->scratch[row] = to_real(lp->row_limits[row].low - lp->reached[row]);
      better = better && lp->scratch[row] <= 0;
      fine[row] = lp->scratch[row] > 0 ? MIN(fine[row] * rise, 1000000 * least[row])
                                       : MAX(fine[row] * 4 / 5, least[row]);
    }
    for (size_t c = 0; better && c < lp->choice_count; c++)
      taken[c] = (int64_t)lp->choices[c].taken;
    if (better) program_offer(program, hunt, taken);
    Exchange best = {0};
    for (size_t g = 0; g < lp->open_count; g++)
      if (tabu[g] <= step) weigh_group(lp, &lp->groups[g], fine, &best);
    watch_tick(lp->watch, WORK_FACTOR * (20 + 4 * lp->rows));
    if (!best.from) continue;
    relaxation_move(lp, best.from, -1);
    relaxation_move(lp, best.to, 1);
    tabu[best.to->group] = step + 2 + (uint64_t)(random_fraction(end, step) * LONGEST_TABU);
  }
}
