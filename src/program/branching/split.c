#include "program/branching/split.h"

/* What one member of the choice moves, at the rows' prices. */
static float size_of(const Relaxation *lp, uint32_t choice) {
  real size = (real)0.001;
  for (size_t i = 0; i < lp->rank && choice < lp->choice_count; i++)
    size +=
        real_abs(lp->rates[lp->tight[i]].dual * to_real(amount_over_key(lp, choice, lp->tight[i])));
  return (float)size;
}

/* Its own history, with a little of the others'. Among strangers, the larger comes first. */
static float expected_gain(const Splitter *splitter, uint32_t variable, bool up) {
  const History *own = &splitter->by_variable[variable], *all = &splitter->all;
  float prior = all->times[up] > 0 ? all->gain[up] / all->times[up] : 0;
  if (own->times[up] == 0) return prior + size_of(splitter->lp, variable) * 0.01F;
  return (own->gain[up] + prior / 4) / (own->times[up] + 0.25F);
}

static void consider(Splitter *splitter, uint32_t variable, whole value, real step) {
  Range limits = *limits_of(splitter->lp, variable);
  whole members = whole_floor(step), below = value + members;
  real fraction = step - to_real(members);
  if (!(MIN(fraction, 1 - fraction) > 1000 * TOLERANCE) || below < limits.low ||
      below >= limits.high)
    return;
  PUSH(splitter->lp->pool, splitter->splits,
       (Split){variable,
               below,
               fraction,
               {(float)fraction * expected_gain(splitter, variable, false),
                (float)(1 - fraction) * expected_gain(splitter, variable, true)}});
}

void split_list(Splitter *splitter) {
  const Relaxation *lp = splitter->lp;
  splitter->splits.count = 0;
  for (size_t j = 0; j < lp->rank; j++) {
    const LpChoice *choice = &lp->choices[lp->extra[j]];
    consider(splitter, lp->extra[j], choice->taken, lp->step[j]);
    if (lp->groups[choice->group].extras > 1)
      consider(splitter, lp->groups[choice->group].key, key_of(lp, choice)->taken, key_step(lp, j));
  }
  for (size_t row = splitter->first_rounded_row; row < lp->rows && splitter->splits.count > 0;
       row++)
    consider(splitter, (uint32_t)(lp->choice_count + row), lp->reached[row], lp->change[row]);
}

Split split_take_best(Splitter *splitter) {
  Split *splits = splitter->splits.items;
  size_t top = 0;
  if (splitter->splits.count == 0) return (Split){.variable = NONE};
  for (size_t i = 1; i < splitter->splits.count; i++)
    if (split_score(splits[i]) > split_score(splits[top])) top = i;
  Split best = splits[top];
  splits[top] = splits[--splitter->splits.count];
  return best;
}

Split split_any(const Relaxation *lp) {
  Split narrowest = {.variable = NONE};
  whole least = NO_LIMIT;
  for (size_t i = 0; i < lp->open_count; i++)
    for (uint32_t index = lp->groups[lp->open[i]].first; index < lp->groups[lp->open[i]].end;
         index++) {
      const LpChoice *choice = &lp->choices[index];
      whole range = choice->limits.high - choice->limits.low;
      if (range <= 0 || range >= least) continue;
      whole below = choice->limits.low + whole_floor(to_real(least = range) / 2);
      narrowest = (Split){index, below, (real)0.5, {0, 0}};
      narrowest.gain[choice->taken <= below] = 1; /* so that the near side comes first */
    }
  return narrowest;
}

void split_learn(Splitter *splitter, uint32_t variable, bool up, real distance, real gain) {
  History *histories[] = {&splitter->by_variable[variable], &splitter->all};
  for (int i = 0; i < 2; i++) {
    histories[i]->gain[up] += (float)(MAX(gain, 0) / MAX(distance, (real)0.05));
    histories[i]->times[up]++;
  }
}
