/* The linear relaxation of a menu program, for the dual simplex method.
 *
 * Its state is an integer point, `taken`, that fills every group. In each group one choice, the
 * key, takes up whatever the others leave. The basis beyond the keys is small: `rank` extra choices
 * that move by fractions, `step`, to hold `rank` tight rows at a limit. Every other choice sits at
 * one of its limits. A variable is a choice, or after the choices a row. */
#pragma once

#include "base/heap.h"
#include "program/branching/real.h"
#include "program/program.h"

#define relaxation_new PRECISE(relaxation_new)
#define relaxation_move PRECISE(relaxation_move)
#define relaxation_price PRECISE(relaxation_price)
#define relaxation_settle PRECISE(relaxation_settle)
#define relaxation_bound PRECISE(relaxation_bound)
#define relaxation_solve PRECISE(relaxation_solve)
#define relaxation_corner PRECISE(relaxation_corner)
#define relaxation_add_rounded_rows PRECISE(relaxation_add_rounded_rows)
#define relaxation_exchange PRECISE(relaxation_exchange)
#define basis_clear PRECISE(basis_clear)
#define basis_add_row PRECISE(basis_add_row)
#define basis_replace PRECISE(basis_replace)
#define basis_drop_row PRECISE(basis_drop_row)
#define basis_trade_key PRECISE(basis_trade_key)
#define basis_invert PRECISE(basis_invert)
#define basis_save PRECISE(basis_save)
#define basis_restore PRECISE(basis_restore)

#define NONE UINT32_MAX
#define NO_LIMIT ((whole)INFINITE_COST)

typedef struct {
  whole low, high;
} Range;

/* The price of a row, and its rate of change along the ray of a pivot. Both are 0 unless tight. */
typedef struct {
  real dual, ray;
} Rates;

/* The state of one of the program's choices. */
typedef struct {
  Range limits;
  whole cost, taken;
  real nudge;  /* a tiny random cost that breaks ties; no bound rests on it */
  Rates worth; /* of its amounts, at the rates of their rows */
  uint32_t group;
  bool extra, idle; /* an idle one adds to no row */
} LpChoice;

typedef struct {
  uint32_t first, end, key, extras;
  whole count;
} LpGroup;

/* How far along the ray a choice becomes as good as its key. */
typedef struct {
  real at;
  uint32_t choice;
} Crossing;

#define CROSSES_FIRST(a, b) ((a).at < (b).at)
DEFINE_HEAP(Crossing, crossings, CROSSES_FIRST)

typedef struct {
  Pool *pool;
  Watch *watch;
  size_t choice_count, rows, open_count;
  LpChoice *choices;
  LpGroup *groups;
  uint32_t *open; /* the groups that are not yet decided */
  uint32_t *live; /* their choices that may move in this solve, and are not idle */
  size_t live_count;
  whole *wanted;  /* while a group settles: the members that each of its choices should have */
  bool unsettled; /* `taken` may disagree with the duals or the limits */

  /* Each choice has `width` amounts, one for each row and some to spare. If `width` is 0, it has
   * those from its `first_term` to the next choice's, in the rows `term_row`. */
  size_t width;
  whole *amounts;
  uint32_t *first_term, *term_row;

  whole spent;
  real largest_cost;
  Range *row_limits;
  whole *reached; /* by row: what `taken` gives */
  real *change;   /* by row: what the steps add to that */
  real *largest;  /* by row: its largest amount */
  Rates *rates;
  Crossing *crossings;

  size_t rank, stride, updates;
  uint32_t *tight, *extra;
  whole *aim;       /* by tight row: the limit it is held at */
  real *inverse;    /* by extra, `stride` apart, by tight row */
  real determinant; /* its size */
  real *step, *scratch, *column;

  /* From the last bound: the proven cost beyond `spent`, and the most by which a price is off. */
  real excess, price_error;
} Relaxation;

/* Leaves room for `spare_rows`, unless the program is too sparse for that. */
Relaxation *relaxation_new(Pool *pool, const Program *program, size_t spare_rows, Watch *watch);

static inline bool choice_free(const LpChoice *choice) {
  return choice->limits.low < choice->limits.high;
}

static inline real price_of(const LpChoice *choice) {
  return to_real(choice->cost) - choice->worth.dual;
}

static inline const LpChoice *key_of(const Relaxation *lp, const LpChoice *choice) {
  return &lp->choices[lp->groups[choice->group].key];
}

static inline Range *limits_of(const Relaxation *lp, uint32_t variable) {
  return variable < lp->choice_count ? &lp->choices[variable].limits
                                     : &lp->row_limits[variable - lp->choice_count];
}

static inline whole amount_of(const Relaxation *lp, size_t choice, uint32_t row) {
  if (lp->width) return lp->amounts[choice * lp->width + row];
  for (uint32_t t = lp->first_term[choice]; t < lp->first_term[choice + 1]; t++)
    if (lp->term_row[t] == row) return lp->amounts[t];
  return 0;
}

/* What a member adds to the row by leaving the key for the choice. */
static inline whole amount_over_key(const Relaxation *lp, uint32_t choice, uint32_t row) {
  return amount_of(lp, choice, row) - amount_of(lp, lp->groups[lp->choices[choice].group].key, row);
}

/* Adds members to a choice. The caller keeps the group's count. */
void relaxation_move(Relaxation *lp, LpChoice *choice, whole members);
/* Sets the worth of each live choice. */
void relaxation_price(Relaxation *lp);
/* Moves a priced group's members to where the prices want them; false if its limits exclude all. */
bool relaxation_settle(Relaxation *lp, LpGroup *group);

/* A proven bound from the duals, whatever rounding did to them: the cost of the open program, or,
 * if not `with_costs`, a number above 0 when the ray shows that there is no solution. Leaves the
 * prices up to date. */
wide relaxation_bound(Relaxation *lp, bool with_costs);

/* Pivots to the optimum, or until the bound reaches `cutoff`, and returns a proven bound.
 * After INFINITE_COST the basis is of no further use. */
wide relaxation_solve(Relaxation *lp, wide cutoff);

/* At the optimum, a sharper proven bound for huge groups, or 0. If it also `found` a promising
 * integer point, `moves` holds, by choice, its difference from `taken`. */
wide relaxation_corner(Relaxation *lp, wide cutoff, uint64_t work, int64_t *moves, bool *found);

/* At the optimum of a program with `width`, before any group is decided: looks for solutions. */
void relaxation_exchange(Relaxation *lp, const Program *program, Hunt *hunt, uint64_t work);

#define ROUNDINGS_PER_ROW 3

/* At the optimum, fills the spare rows with sums that are worth branching on in a search for
 * solutions up to `gap` above it. */
void relaxation_add_rounded_rows(Relaxation *lp, real gap);

static inline real *inverse_row(const Relaxation *lp, size_t place) {
  return lp->inverse + place * lp->stride;
}

/* The step of the key of the extra at `place`. */
static inline real key_step(const Relaxation *lp, size_t place) {
  uint32_t group = lp->choices[lp->extra[place]].group;
  if (lp->groups[group].extras == 1) return -lp->step[place];
  real step = 0;
  for (size_t j = 0; j < lp->rank; j++)
    step -= lp->choices[lp->extra[j]].group == group ? lp->step[j] : 0;
  return step;
}

void basis_clear(Relaxation *lp);
/* Makes a row tight, with itself as the last extra; false if the basis is too large to go on. */
bool basis_add_row(Relaxation *lp, uint32_t row, whole aim);
/* Makes a choice the extra at `place`. */
void basis_replace(Relaxation *lp, size_t place, uint32_t choice);
/* Frees the tight row at `position`, and drops the extra at `place`. */
void basis_drop_row(Relaxation *lp, size_t place, size_t position);
/* The extra at `place` and its key trade roles. */
void basis_trade_key(Relaxation *lp, size_t place);
/* Computes the inverse afresh, or clears the basis if it is singular. */
void basis_invert(Relaxation *lp);

typedef struct {
  whole aim;
  uint32_t row, extra, key;
} SavedPivot;

/* A stack of bases, and a place in it. */
typedef struct {
  VECTOR(SavedPivot) pivots;
  VECTOR(real) inverses;
} Bases;

typedef struct {
  size_t pivots, inverses, rank, updates;
  real determinant;
} SavedBasis;

SavedBasis basis_save(const Relaxation *lp, Bases *bases);
/* Also drops it, and those saved later, from the stack. */
void basis_restore(Relaxation *lp, Bases *bases, SavedBasis saved);
