/* A menu program: the integer program that every hard stage becomes. Each group has `count`
 * members, each of whom takes one of the group's choices. A choice has a cost and adds amounts to
 * rows, and each row must reach its need. Find the cheapest way. */
#pragma once

#include "base/pool.h"
#include "base/watch.h"

typedef struct {
  wide amount;
  size_t row;
} Term;

typedef struct {
  int64_t cost, most; /* at most `most` members take it */
  size_t first, end;  /* its terms, no two in one row */
} Choice;

typedef struct {
  int64_t count;
  size_t first, end; /* its choices */
} Group;

typedef struct Program {
  Pool *pool;
  VECTOR(wide) needs;
  VECTOR(Group) groups;
  VECTOR(Choice) choices;
  VECTOR(Term) terms;
  wide fixed_cost;
  /* For a simplified program: the one it came from, each choice's index there, and what was
   * already taken there. */
  const struct Program *parent;
  VECTOR(size_t) origin;
  int64_t *committed;
} Program;

/* A program is written in order: rows at any time, a group, its choices, each choice's terms. */
size_t program_row(Program *program, wide need);
void program_group(Program *program, int64_t count);
size_t program_choice(Program *program, int64_t cost);
void program_term(Program *program, size_t row, wide amount);
/* An integer from 0 to `most`: a group whose first choice does nothing. Returns the second. */
size_t program_variable(Program *program, int64_t most, int64_t cost);

/* A hunt for solutions cheaper than `cutoff`, which is at most TOO_COSTLY. */
typedef struct Hunt {
  Watch *watch;
  wide cutoff;
  bool halted;
  /* Gets each solution, as the number who take each choice. It lowers `cutoff` to that cost,
   * or halts the hunt. */
  void (*accept)(struct Hunt *hunt, const int64_t *taken, wide cost);
  /* Optional. Hears each bound as it is proven, since a time limit unwinds before any is returned:
   * no solution is below it, other than those offered. It is at most `cutoff`. */
  void (*prove)(struct Hunt *hunt, wide bound);
  /* `accept` may also do neither. The search then goes on as if that were no solution. */
  bool may_refuse;
} Hunt;

static inline void hunt_prove(Hunt *hunt, wide bound) {
  if (hunt->prove) hunt->prove(hunt, MIN(bound, hunt->cutoff));
}

/* Checks a solution in exact integers and, if it holds and is cheap enough, hands it on in terms
 * of the original program. Returns its cost, or INFINITE_COST if it does not hold. */
wide program_offer(const Program *program, Hunt *hunt, const int64_t *taken);

/* From 0 up to 1, and the same in every run. */
static inline double random_fraction(uint64_t seed, uint64_t index) {
  return (double)(hash_step(hash_step(seed, index), 1) >> 40) * 0x1p-24;
}

/* Narrower limits on the number who take each choice. */
typedef struct {
  int64_t *least, *most;
} Limits;

/* The methods below each return a cost that no solution is below, other than those offered. It is
 * at least the hunt's cutoff when the method finished. `work` is in the watch's units. */

/* All methods in turn, with work that grows with `effort`, from 0. */
wide program_solve(const Program *program, Hunt *hunt, int effort);

/* For a program without costs: a solution, kept in its pool, or NULL. Then `refuted` says whether
 * there is none. */
const int64_t *program_satisfy(const Program *program, Watch *watch, int effort, bool *refuted);

/* An equivalent program, for solutions below the cutoff, in which every row matters and each
 * group's first choice is free and does nothing. NULL if there is no solution. */
const Program *program_simplify(const Program *program, const Limits *limits, wide cutoff,
                                Watch *watch);

/* What the linear relaxation says of a choice. */
typedef struct {
  double rate;  /* each member costs at least this; if negative, each one short of `most` does */
  double doubt; /* the smaller, the less sure it is that `taken` is right; negative if fractional */
  int64_t taken;
  bool is_key; /* it takes whoever the group's other choices leave */
} RelaxedChoice;

/* Every solution costs at least `whole_cost` + `fraction` + what the rates of its choices add. */
typedef struct {
  wide bound, whole_cost;
  double fraction;
  size_t rank;  /* the number of tight rows */
  double *rows; /* the duals, rounded; if the bound is INFINITE_COST, those that show it */
  RelaxedChoice *choices; /* only if the bound is below the cutoff */
} Relaxed;

/* The linear relaxation, and branch and bound for costs below `ceiling`, each in two precisions. */
Relaxed program_relax(const Program *program, Hunt *hunt);
Relaxed program_relax_quad(const Program *program, Hunt *hunt);
wide program_branch(const Program *program, Hunt *hunt, wide ceiling, uint64_t work);
wide program_branch_quad(const Program *program, Hunt *hunt, wide ceiling, uint64_t work);

/* Meets in the middle, on a simplified program whose rows all measure the same sum. */
wide program_knapsack(const Program *program, Hunt *hunt, uint64_t work);

/* Whether the numbers are small enough for CBC's tolerances. */
bool cbc_trusted(const Program *program);
/* Why CBC cannot be loaded, or NULL. */
const char *cbc_load(void);
wide program_cbc(const Program *program, Hunt *hunt);
