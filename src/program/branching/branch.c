/* Depth-first branch and bound. Floating point only steers it: bounds are proven and solutions are
 * checked in integers. */
#include "program/branching/split.h"

#include <string.h>

#define MOST_ROUNDED_ROWS 32
#define MOST_EXCHANGE_WORK 2400000
#define PLAIN_WORK 200000
/* Trying splits ends after this many in a row that were no better. */
#define MOST_MISSES 8

typedef struct {
  uint32_t variable;
  Range limits;
} Narrowing;

/* One side of a split, and how far it moves its variable from a relaxation of that `value`. */
typedef struct {
  Narrowing to;
  real distance, value;
  bool up;
} Side;

/* A point of the search to come back to, and the side to try there. */
typedef struct {
  size_t narrowings, open_count;
  SavedBasis basis;
  wide bound;
  Side other_side;
} Node;

typedef struct {
  const Program *program;
  Hunt *hunt;
  Relaxation *lp;
  int64_t *point;
  wide ceiling;         /* a cutoff of its own */
  wide cost_step;       /* every solution costs the fixed cost plus a multiple of this */
  uint64_t corner_work; /* for each node */
  Splitter splitter;
  bool tries_splits;
  VECTOR(Narrowing) trail; /* the limits to restore */
  Bases bases;
  VECTOR(Node) nodes;
} Tree;

/* The least cost, from `bound` up, that a solution could have. */
static wide round_up(const Tree *tree, wide bound) {
  wide fixed = tree->program->fixed_cost;
  return tree->cost_step <= 1 || bound == INFINITE_COST
             ? bound
             : fixed + divide_up(bound - fixed, tree->cost_step) * tree->cost_step;
}

/* One more than the highest cost that is of interest and that a solution could have. */
static wide cutoff_of(const Tree *tree) {
  return round_up(tree, MIN(tree->hunt->cutoff, tree->ceiling)) - MAX(tree->cost_step, 1) + 1;
}

static wide solve_node(Tree *tree) {
  return round_up(tree, relaxation_solve(tree->lp, cutoff_of(tree)));
}

static real value_of(const Relaxation *lp) { return to_real(lp->spent) + lp->excess; }

/* No less than the most by which a solution of interest can exceed the last bound. */
static real gap_of(const Tree *tree) {
  real gap = to_real(to_whole(cutoff_of(tree) - 1) - tree->lp->spent);
  return gap + ((real_abs(gap) + real_abs(tree->lp->excess)) * 8 * EPSILON - tree->lp->excess);
}

static void narrow(Tree *tree, Narrowing to) {
  Relaxation *lp = tree->lp;
  Range *limits = limits_of(lp, to.variable);
  PUSH(lp->pool, tree->trail, (Narrowing){to.variable, *limits});
  *limits = (Range){MAX(limits->low, to.limits.low), MIN(limits->high, to.limits.high)};
  if (to.variable >= lp->choice_count) return;
  const LpChoice *choice = &lp->choices[to.variable];
  const LpGroup *group = &lp->groups[choice->group];
  bool moves_anyway = choice->extra || (group->key == to.variable && group->extras > 0);
  lp->unsettled |= !moves_anyway && (choice->taken < limits->low || choice->taken > limits->high);
}

static Node save(Tree *tree, wide bound) {
  return (Node){tree->trail.count,
                tree->lp->open_count,
                basis_save(tree->lp, &tree->bases),
                bound,
                {.distance = 0}};
}

static void restore(Tree *tree, const Node *node) {
  while (tree->trail.count > node->narrowings) {
    Narrowing old = tree->trail.items[--tree->trail.count];
    *limits_of(tree->lp, old.variable) = old.limits;
  }
  tree->lp->open_count = node->open_count;
  basis_restore(tree->lp, &tree->bases, node->basis);
}

/* No row or choice can move so far from its best limit that the bound reaches the cutoff. A group
 * in which only the key is left is decided. */
static void narrow_by_prices(Tree *tree) {
  Relaxation *lp = tree->lp;
  real gap = gap_of(tree);
  for (size_t i = 0; i < lp->rank; i++)
    if (real_abs(lp->rates[lp->tight[i]].dual) - lp->price_error > gap)
      narrow(tree,
             (Narrowing){(uint32_t)lp->choice_count + lp->tight[i], {lp->aim[i], lp->aim[i]}});
  for (size_t i = lp->open_count; i-- > 0;) {
    const LpGroup *group = &lp->groups[lp->open[i]];
    bool open = group->extras > 0;
    for (uint32_t index = group->first; index < group->end; index++) {
      const LpChoice *choice = &lp->choices[index];
      if (!choice_free(choice) || choice->extra || index == group->key) continue;
      real rate = price_of(choice) - price_of(&lp->choices[group->key]),
           sure = real_abs(rate) - 2 * lp->price_error;
      Range limits = choice->limits;
      if (sure * to_real(limits.high - limits.low) > gap) {
        whole reach = sure > gap ? 0 : whole_floor(gap / sure);
        narrow(tree, (Narrowing){index, rate > 0 ? (Range){limits.low, limits.low + reach}
                                                 : (Range){limits.high - reach, limits.high}});
      }
      open |= choice_free(choice) || lp->unsettled;
    }
    if (open) continue;
    lp->open_count--;
    SWAP_VALUES(uint32_t, lp->open[i], lp->open[lp->open_count]);
  }
}

/* Offers `taken` plus the moves in `point`, and returns its cost. */
static wide offer_moves(Tree *tree) {
  for (size_t c = 0; c < tree->program->choices.count; c++) {
    whole members = tree->lp->choices[c].taken + (whole)tree->point[c];
    if (members < 0 || members > (whole)NUMBER_LIMIT) return INFINITE_COST;
    tree->point[c] = (int64_t)members;
  }
  return program_offer(tree->program, tree->hunt, tree->point);
}

/* Offers the point nearest to the relaxation's, and returns its cost. */
static wide offer_rounded(Tree *tree) {
  const Relaxation *lp = tree->lp;
  memset(tree->point, 0, tree->program->choices.count * sizeof *tree->point);
  for (size_t j = 0; j < lp->rank; j++) {
    wide step = real_floor(lp->step[j] + (real)0.5);
    if (wide_abs(step) > INT32_MAX) return INFINITE_COST;
    tree->point[lp->extra[j]] += (int64_t)step;
    tree->point[lp->groups[lp->choices[lp->extra[j]].group].key] -= (int64_t)step;
  }
  return offer_moves(tree);
}

static bool corner_settles(Tree *tree) {
  bool found = false;
  wide bound = relaxation_corner(tree->lp, cutoff_of(tree), tree->corner_work, tree->point, &found);
  if (found) offer_moves(tree);
  return bound >= cutoff_of(tree) || tree->hunt->halted;
}

/* Where rounding errors hide the answer, the presolve may find it in integers. */
static bool presolve_refutes(const Tree *tree) {
  const Relaxation *lp = tree->lp;
  Program here = *tree->program;
  here.pool = pool_child(lp->pool);
  Limits limits = {NEW(here.pool, int64_t, lp->choice_count),
                   NEW(here.pool, int64_t, lp->choice_count)};
  for (size_t c = 0; c < lp->choice_count; c++) {
    limits.least[c] = (int64_t)lp->choices[c].limits.low;
    limits.most[c] = (int64_t)lp->choices[c].limits.high;
  }
  bool refuted = !program_simplify(&here, &limits, cutoff_of(tree), lp->watch);
  pool_release(lp->pool, here.pool);
  return refuted;
}

static Side side_of(Split split, bool up, real value) {
  Range limits = up ? (Range){split.below + 1, NO_LIMIT} : (Range){-NO_LIMIT, split.below};
  return (Side){{split.variable, limits}, up ? 1 - split.fraction : split.fraction, value, up};
}

/* Narrows to the side and solves it. Returns its bound, and sets how much that gained. */
static wide solve_side(Tree *tree, Side side, float *gain) {
  narrow(tree, side.to);
  wide bound = solve_node(tree);
  real gap = to_real(to_whole(cutoff_of(tree) - 1)) - side.value;
  *gain = (float)(bound < INFINITE_COST ? MIN(value_of(tree->lp) - side.value, 2 * gap)
                                        : MIN(2 * gap, side.value + 1));
  split_learn(&tree->splitter, side.to.variable, side.up, side.distance, *gain);
  return bound;
}

/* The best of the listed splits. One whose history is too short to trust is tried out. */
static Split choose_split(Tree *tree, real value) {
  Split best = split_take_best(&tree->splitter), split = best;
  if (!tree->tries_splits || split_is_known(&tree->splitter, best)) return best;
  best.variable = NONE;
  for (int misses = 0; split.variable != NONE && misses < MOST_MISSES; misses++) {
    for (int up = split_is_known(&tree->splitter, split) ? 2 : 0; up < 2; up++) {
      Node node = save(tree, 0);
      solve_side(tree, side_of(split, up, value), &split.gain[up]);
      restore(tree, &node);
    }
    if (best.variable == NONE || split_score(split) > split_score(best)) best = split, misses = -1;
    split = split_take_best(&tree->splitter);
  }
  return best;
}

/* Sets how to split the node just solved; false if it is finished. */
static bool find_split(Tree *tree, wide bound, real value, Split *split) {
  Relaxation *lp = tree->lp;
  for (;;) {
    if (bound >= cutoff_of(tree)) return false;
    split_list(&tree->splitter);
    if (tree->splitter.splits.count > 0) break;
    if (offer_rounded(tree) <= bound || tree->hunt->halted || bound >= cutoff_of(tree) ||
        presolve_refutes(tree))
      return false;
    if ((*split = split_any(lp)).variable != NONE) return true;
    if (lp->rank == 0) return false;
    basis_clear(lp); /* so that the only point left is tried as it is */
    bound = solve_node(tree);
  }
  if (corner_settles(tree)) return false;
  narrow_by_prices(tree);
  *split = choose_split(tree, value);
  return true;
}

/* Searches from the node just solved; true if no solution below the cutoff is left there. */
static bool explore(Tree *tree, wide bound, uint64_t end) {
  tree->nodes.count = 0;
  for (;;) {
    Split split;
    Side side;
    real value = value_of(tree->lp);
    if (find_split(tree, bound, value, &split)) {
      bool up = split.gain[1] <= split.gain[0];
      Node node = save(tree, bound);
      node.other_side = side_of(split, !up, value);
      PUSH(tree->lp->pool, tree->nodes, node);
      side = side_of(split, up, value);
    } else {
      if (tree->hunt->halted) return false;
      while (tree->nodes.count > 0 && LAST(tree->nodes).bound >= cutoff_of(tree))
        tree->nodes.count--;
      if (tree->nodes.count == 0) return true;
      Node *node = &tree->nodes.items[--tree->nodes.count];
      restore(tree, node);
      side = node->other_side;
    }
    if (tree->hunt->watch->work > end) return false;
    bound = solve_side(tree, side, &split.gain[0]);
  }
}

/* Goes back to the root and solves it again; false if nothing is left to do there. */
static bool return_to_root(Tree *tree, Node *root) {
  restore(tree, root);
  *root = save(tree, root->bound);
  return !tree->hunt->halted && solve_node(tree) < cutoff_of(tree);
}

/* A short plain search settles an easy program. Otherwise exchanges look for a good solution, and
 * the search starts again, with rounded rows and more care. */
static wide search_tree(Tree *tree, uint64_t work) {
  Hunt *hunt = tree->hunt;
  uint64_t start = hunt->watch->work;
  wide bound = solve_node(tree);
  if (bound >= cutoff_of(tree)) return bound;
  uint64_t plain = PLAIN_WORK + 4 * (hunt->watch->work - start);
  Node root = save(tree, bound);
  bool open = !explore(tree, bound, hunt->watch->work + MIN(plain, work / 2)) &&
              return_to_root(tree, &root);
  if (open && tree->lp->width && tree->ceiling >= hunt->cutoff) {
    relaxation_exchange(tree->lp, tree->program, hunt,
                        MIN(work / 2, MIN(work / 8 + 600000, MOST_EXCHANGE_WORK)));
    open = return_to_root(tree, &root);
  }
  if (open && hunt->watch->work < start + work) {
    relaxation_add_rounded_rows(tree->lp, gap_of(tree));
    tree->tries_splits = true;
    open = !explore(tree, solve_node(tree), start + work);
  }
  return open || hunt->halted ? bound : MAX(bound, round_up(tree, cutoff_of(tree)));
}

static Tree new_tree(const Program *program, Hunt *hunt, wide ceiling, size_t spare_rows) {
  Pool *pool = pool_child(program->pool);
  size_t choices = program->choices.count;
  Tree tree = {.program = program,
               .hunt = hunt,
               .lp = relaxation_new(pool, program, spare_rows, hunt->watch),
               .point = NEW(pool, int64_t, choices),
               .ceiling = ceiling};
  for (size_t c = 0; c < choices && tree.cost_step != 1; c++)
    tree.cost_step = greatest_common_divisor(program->choices.items[c].cost, tree.cost_step);
  return tree;
}

wide PRECISE(program_branch)(const Program *program, Hunt *hunt, wide ceiling, uint64_t work) {
  size_t rows = program->needs.count;
  Tree tree = new_tree(program, hunt, ceiling, ROUNDINGS_PER_ROW * MIN(rows, MOST_ROUNDED_ROWS));
  Relaxation *lp = tree.lp;
  tree.corner_work = work / 16;
  tree.splitter =
      (Splitter){.lp = lp,
                 .first_rounded_row = rows,
                 .by_variable = NEW(lp->pool, History, lp->choice_count + MAX(rows, lp->width))};
  wide bound = search_tree(&tree, work);
  pool_release(program->pool, lp->pool);
  return bound;
}

/* Rounded so that a double never says more than the real did. */
#define SHRUNK(value) ((double)(value) * (1 - 0x1p-50))

Relaxed PRECISE(program_relax)(const Program *program, Hunt *hunt) {
  Tree tree = new_tree(program, hunt, INFINITE_COST, 0);
  Relaxation *lp = tree.lp;
  wide bound = solve_node(&tree);
  Relaxed prices = {.bound = bound, .rank = lp->rank, .rows = NEW(program->pool, double, lp->rows)};
  for (size_t row = 0; row < lp->rows; row++) prices.rows[row] = (double)lp->rates[row].dual;
  if (prices.bound < hunt->cutoff) offer_rounded(&tree);
  if (prices.bound < hunt->cutoff) {
    prices.whole_cost = to_wide(lp->spent) + real_floor(lp->excess);
    prices.fraction = SHRUNK(MAX(lp->excess - (real)real_floor(lp->excess), 0));
    prices.choices = NEW(program->pool, RelaxedChoice, lp->choice_count);
    for (size_t c = 0; c < lp->choice_count; c++) {
      const LpChoice *choice = &lp->choices[c], *key = key_of(lp, choice);
      real rate = price_of(choice) - price_of(key),
           sure = MAX(real_abs(rate) - 2 * lp->price_error, 0);
      prices.choices[c] = (RelaxedChoice){
          .rate = choice->extra || !choice_free(choice) ? 0 : SHRUNK(rate > 0 ? sure : -sure),
          .doubt = choice->extra ? -1 : (double)real_abs(rate + (choice->nudge - key->nudge)),
          .taken = (int64_t)MAX(MIN(choice->taken, choice->limits.high), 0),
          .is_key = choice == key};
    }
  }
  pool_release(program->pool, lp->pool);
  return prices;
}
