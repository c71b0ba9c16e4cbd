/* The small square system of tight rows and extra choices, and its inverse. Every change is made of
 * three steps: a row comes in as its own extra, one extra replaces another, or a row leaves. */
#include "program/branching/relaxation.h"

#include <string.h>

#define MOST_RANK 600
#define MOST_SAVED_ENTRIES ((size_t)1 << 23)
#define NOT_SAVED SIZE_MAX

static void mark_extra(Relaxation *lp, uint32_t variable, bool extra) {
  if (variable >= lp->choice_count) return;
  lp->choices[variable].extra = extra;
  lp->groups[lp->choices[variable].group].extras += extra ? 1 : UINT32_MAX;
}

void basis_clear(Relaxation *lp) {
  for (size_t j = 0; j < lp->rank; j++) {
    mark_extra(lp, lp->extra[j], false);
    lp->rates[lp->tight[j]] = (Rates){0, 0};
  }
  lp->rank = lp->updates = 0;
  lp->determinant = 1;
  lp->unsettled = true;
}

static void widen(Relaxation *lp) {
  size_t stride = padded(MIN(2 * lp->rank + 16, MAX(lp->rows, lp->width)));
  real *inverse = NEW(lp->pool, real, stride * stride);
  for (size_t j = 0; j < lp->rank; j++)
    memcpy(inverse + j * stride, inverse_row(lp, j), lp->rank * sizeof(real));
  pool_release(lp->pool, lp->inverse);
  lp->inverse = inverse;
  lp->stride = stride;
}

bool basis_add_row(Relaxation *lp, uint32_t row, whole aim) {
  size_t rank = lp->rank;
  if (rank == MOST_RANK) return false;
  if (rank == lp->stride) widen(lp);
  real *last = memset(inverse_row(lp, rank), 0, padded(rank + 1) * sizeof(real));
  for (size_t j = 0; j < rank; j++) {
    real amount =
        lp->extra[j] < lp->choice_count ? to_real(amount_over_key(lp, lp->extra[j], row)) : 0;
    if (rank % LANES == 0) memset(inverse_row(lp, j) + rank, 0, LANES * sizeof(real));
    if (amount != 0) add_multiple(last, inverse_row(lp, j), amount, rank);
  }
  last[rank] = -1;
  lp->tight[rank] = row;
  lp->aim[rank] = aim;
  lp->extra[lp->rank++] = (uint32_t)lp->choice_count + row;
  return true;
}

/* Sets `column` to the steps that do to the tight rows what the choice does. */
static void express(Relaxation *lp, uint32_t choice) {
  for (size_t i = 0; i < padded(lp->rank); i++)
    lp->scratch[i] = i < lp->rank ? to_real(amount_over_key(lp, choice, lp->tight[i])) : 0;
  for (size_t j = 0; j < lp->rank; j++)
    lp->column[j] = dot_product(inverse_row(lp, j), lp->scratch, lp->rank);
}

static void exchange(Relaxation *lp, size_t place, uint32_t variable) {
  real *pivot_row = inverse_row(lp, place), scale = 1 / lp->column[place];
  FOR_LANES(i, lp->rank) pivot_row[i] *= scale;
  for (size_t j = 0; j < lp->rank; j++)
    if (j != place && lp->column[j] != 0)
      add_multiple(inverse_row(lp, j), pivot_row, -lp->column[j], lp->rank);
  mark_extra(lp, lp->extra[place], false);
  mark_extra(lp, lp->extra[place] = variable, true);
  lp->determinant *= real_abs(lp->column[place]);
  lp->updates++;
  watch_tick(lp->watch, WORK_FACTOR * (20 + lp->rank * lp->rank));
}

void basis_replace(Relaxation *lp, size_t place, uint32_t choice) {
  express(lp, choice);
  exchange(lp, place, choice);
}

void basis_drop_row(Relaxation *lp, size_t place, size_t position) {
  for (size_t j = 0; j < lp->rank; j++) lp->column[j] = -inverse_row(lp, j)[position];
  exchange(lp, place, NONE);
  size_t last = --lp->rank;
  lp->rates[lp->tight[position]] = (Rates){0, 0};
  lp->tight[position] = lp->tight[last];
  lp->aim[position] = lp->aim[last];
  lp->extra[place] = lp->extra[last];
  memmove(inverse_row(lp, place), inverse_row(lp, last), padded(last + 1) * sizeof(real));
  for (size_t j = 0; j < last; j++) {
    inverse_row(lp, j)[position] = inverse_row(lp, j)[last];
    inverse_row(lp, j)[last] = 0;
  }
}

/* The key's step is minus the sum of its extras' steps. */
void basis_trade_key(Relaxation *lp, size_t place) {
  uint32_t group = lp->choices[lp->extra[place]].group;
  real *row = inverse_row(lp, place);
  FOR_LANES(i, lp->rank) row[i] = -row[i];
  for (size_t j = 0; j < lp->rank; j++)
    if (j != place && lp->choices[lp->extra[j]].group == group)
      add_multiple(row, inverse_row(lp, j), -1, lp->rank);
  lp->choices[lp->extra[place]].extra = false;
  lp->choices[lp->groups[group].key].extra = true;
  SWAP_VALUES(uint32_t, lp->groups[group].key, lp->extra[place]);
}

void basis_invert(Relaxation *lp) {
  size_t rank = lp->rank;
  uint32_t choices[MOST_RANK];
  for (size_t j = 0; j < rank; j++) choices[j] = lp->extra[j];
  bool unsettled = lp->unsettled;
  basis_clear(lp);
  for (size_t i = 0; i < rank; i++) basis_add_row(lp, lp->tight[i], lp->aim[i]);
  for (size_t j = 0; j < rank; j++) {
    size_t best = NONE;
    real most = 16 * EPSILON;
    express(lp, choices[j]);
    for (size_t i = 0; i < rank; i++) {
      real size = real_abs(lp->column[i]) / lp->largest[lp->tight[i]];
      if (lp->extra[i] >= lp->choice_count && size > most) best = i, most = size;
    }
    if (best == NONE) {
      basis_clear(lp);
      return;
    }
    exchange(lp, best, choices[j]);
  }
  lp->updates = 0;
  lp->unsettled = unsettled;
}

SavedBasis basis_save(const Relaxation *lp, Bases *bases) {
  SavedBasis saved = {bases->pivots.count, bases->inverses.count, lp->rank, NOT_SAVED,
                      lp->determinant};
  for (size_t j = 0; j < lp->rank; j++)
    PUSH(lp->pool, bases->pivots,
         (SavedPivot){lp->aim[j], lp->tight[j], lp->extra[j],
                      lp->groups[lp->choices[lp->extra[j]].group].key});
  if (saved.inverses > MOST_SAVED_ENTRIES) return saved;
  size_t width = padded(lp->rank);
  RESERVE(lp->pool, bases->inverses, saved.inverses + lp->rank * width);
  for (size_t j = 0; j < lp->rank; j++, bases->inverses.count += width)
    memcpy(bases->inverses.items + bases->inverses.count, inverse_row(lp, j), width * sizeof(real));
  saved.updates = lp->updates;
  return saved;
}

void basis_restore(Relaxation *lp, Bases *bases, SavedBasis saved) {
  size_t width = padded(saved.rank);
  basis_clear(lp);
  for (size_t j = 0; j < saved.rank; j++) {
    SavedPivot pivot = bases->pivots.items[saved.pivots + j];
    lp->groups[lp->choices[pivot.extra].group].key = pivot.key;
    lp->aim[j] = pivot.aim;
    lp->tight[j] = pivot.row;
    mark_extra(lp, lp->extra[j] = pivot.extra, true);
    if (saved.updates != NOT_SAVED)
      memcpy(inverse_row(lp, j), bases->inverses.items + saved.inverses + j * width,
             width * sizeof(real));
  }
  lp->rank = saved.rank;
  lp->updates = saved.updates;
  lp->determinant = saved.determinant;
  if (saved.updates == NOT_SAVED) basis_invert(lp);
  bases->pivots.count = saved.pivots;
  bases->inverses.count = saved.inverses;
}
