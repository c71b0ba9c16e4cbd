/* Depth-first branch and bound. Floating point only steers it: bounds are proven and solutions are
 * checked in integers. It first searches small cores, the choices whose prices are closest to
 * their keys', since a good solution lets the prices rule out most of the rest. */
#include "core/heap.h"
#include "program/relaxation.h"

#define NONE UINT32_MAX
#define CLOSER(a, b) ((a).at < (b).at)
DEFINE_HEAP(Crossing, closest, CLOSER)

typedef struct {
  uint32_t option;
  real low, high;
} Narrowing;

typedef struct {
  uint32_t row, extra, key;
} SavedPivot;

/* A point of the search to come back to, and the limits to try there. */
typedef struct {
  size_t narrowings, pivots, rank, open_count;
  wide bound;
  Narrowing other_side;
} Node;

typedef struct {
  const Program *program;
  Hunt *hunt;
  Relaxation *lp;
  int64_t *rounded;
  VECTOR(Narrowing) trail; /* the limits to restore */
  VECTOR(SavedPivot) pivots;
  VECTOR(Node) nodes;
} Tree;

static void narrow(Tree *tree, Narrowing to) {
  Option *option = &tree->lp->options[to.option];
  if (to.low <= option->low && to.high >= option->high) return;
  PUSH(tree->lp->pool, tree->trail, (Narrowing){to.option, option->low, option->high});
  option->low = MAX(option->low, to.low);
  option->high = MIN(option->high, to.high);
}

static Node save(Tree *tree, wide bound) {
  const Relaxation *lp = tree->lp;
  Node node = {tree->trail.count, tree->pivots.count, lp->rank, lp->open_count, bound, {0}};
  for (size_t j = 0; j < lp->rank; j++)
    PUSH(lp->pool, tree->pivots,
         (SavedPivot){lp->tight[j], lp->extra[j], lp->menus[lp->options[lp->extra[j]].group].key});
  return node;
}

static void restore(Tree *tree, const Node *node) {
  Relaxation *lp = tree->lp;
  while (tree->trail.count > node->narrowings) {
    Narrowing old = tree->trail.items[--tree->trail.count];
    lp->options[old.option].low = old.low;
    lp->options[old.option].high = old.high;
  }
  lp->open_count = node->open_count;
  basis_clear(lp);
  for (size_t j = 0; j < node->rank; j++) {
    SavedPivot pivot = tree->pivots.items[node->pivots + j];
    lp->menus[lp->options[pivot.extra].group].key = pivot.key;
    basis_add(lp, pivot.row, pivot.extra);
  }
  tree->pivots.count = node->pivots;
}

/* No choice can move so far from its best limit that the bound reaches the cutoff. */
static void narrow_by_prices(Tree *tree) {
  const Relaxation *lp = tree->lp;
  real gap = (real)(tree->hunt->cutoff - 1) - lp->spent;
  gap += (real_abs(gap) + real_abs(lp->excess)) * 8 * EPSILON - lp->excess;
  for (size_t i = 0; i < lp->open_count; i++) {
    const Menu *menu = &lp->menus[lp->open[i]];
    for (uint32_t index = menu->first; index < menu->end; index++) {
      const Option *option = &lp->options[index];
      if (!option_free(option) || option->extra || index == menu->key) continue;
      real rate = option->price - lp->options[menu->key].price,
           sure = real_abs(rate) - 2 * lp->price_error;
      if (sure * (option->high - option->low) <= gap) continue;
      real reach = sure > gap ? 0 : (real)real_floor(gap / sure);
      narrow(tree, rate > 0 ? (Narrowing){index, option->low, option->low + reach}
                            : (Narrowing){index, option->high - reach, option->high});
    }
  }
}

/* Offers the point nearest to the relaxation's, and returns its cost. */
static wide offer_rounded(Tree *tree) {
  const Relaxation *lp = tree->lp;
  for (size_t c = 0; c < tree->program->choices.count; c++) {
    if (real_abs(lp->options[c].taken) > (real)NUMBER_LIMIT) return INFINITE_COST;
    tree->rounded[c] = (int64_t)lp->options[c].taken;
  }
  for (size_t j = 0; j < lp->rank; j++) {
    int64_t *key = &tree->rounded[lp->menus[lp->options[lp->extra[j]].group].key];
    wide step = real_floor(lp->step[j] + (real)0.5);
    if (wide_abs(step) > INT32_MAX) return INFINITE_COST;
    tree->rounded[lp->extra[j]] += (int64_t)step;
    *key -= (int64_t)step;
  }
  return program_offer(tree->program, tree->hunt, tree->rounded);
}

/* The choice to branch on: one side has at most `below` members, the other more. */
typedef struct {
  uint32_t option;
  real below, score;
  bool up_first;
} Split;

static void weigh_split(const Relaxation *lp, Split *best, uint32_t index, real step, real size) {
  const Option *option = &lp->options[index];
  real whole = (real)real_floor(step), fraction = step - whole, below = option->taken + whole;
  real distance = MIN(fraction, 1 - fraction), score = distance * size;
  if (distance < 1000 * TOLERANCE || below < option->low || below >= option->high) return;
  if (best->option == NONE || score > best->score)
    *best = (Split){index, below, score, fraction >= (real)0.5};
}

static Split fractional_split(const Relaxation *lp) {
  Split best = {.option = NONE};
  for (size_t j = 0; j < lp->rank; j++) {
    const Option *option = &lp->options[lp->extra[j]];
    real size = (real)0.001 + real_abs(option->cost - key_of(lp, option)->cost), key_step = 0;
    for (size_t i = 0; i < lp->rank; i++) {
      size += lp->dual[lp->tight[i]] * real_abs(lp->columns[j * lp->rows + lp->tight[i]]);
      if (lp->options[lp->extra[i]].group == option->group) key_step -= lp->step[i];
    }
    weigh_split(lp, &best, lp->menus[option->group].key, key_step, size);
    weigh_split(lp, &best, lp->extra[j], lp->step[j], size);
  }
  return best;
}

/* For when rounding errors leave a node neither solved nor refuted: halving always ends. */
static Split any_split(const Relaxation *lp) {
  for (size_t i = 0; i < lp->open_count; i++)
    for (uint32_t index = lp->menus[lp->open[i]].first; index < lp->menus[lp->open[i]].end;
         index++) {
      const Option *option = &lp->options[index];
      real below = (real)real_floor((option->low + option->high) / 2);
      if (option_free(option)) return (Split){index, below, 0, option->taken > below};
    }
  return (Split){.option = NONE};
}

/* Solves the current node, and enters one side of it; false if it is finished. */
static bool descend(Tree *tree) {
  Relaxation *lp = tree->lp;
  wide bound = relaxation_solve(lp, tree->hunt->cutoff);
  if (bound >= tree->hunt->cutoff) return false;
  Split split = fractional_split(lp);
  if (split.option == NONE) {
    if (offer_rounded(tree) <= bound || tree->hunt->halted || bound >= tree->hunt->cutoff)
      return false;
    if ((split = any_split(lp)).option == NONE) {
      if (lp->rank == 0) return false;
      basis_clear(lp); /* so that the only point left is tried as it is */
      return true;
    }
  } else {
    narrow_by_prices(tree);
  }
  const Option *option = &lp->options[split.option];
  Narrowing down = {split.option, option->low, split.below},
            up = {split.option, split.below + 1, option->high};
  Node node = save(tree, bound);
  node.other_side = split.up_first ? down : up;
  PUSH(lp->pool, tree->nodes, node);
  narrow(tree, split.up_first ? up : down);
  return true;
}

/* Searches below the current limits, and returns the least bound of what it left unsearched. */
static wide explore(Tree *tree, wide bound, uint64_t work) {
  Hunt *hunt = tree->hunt;
  uint64_t end = hunt->watch->work + work;
  tree->nodes.count = 0;
  while (bound < hunt->cutoff) {
    if (hunt->watch->work > end || hunt->halted) return bound;
    if (descend(tree)) continue;
    if (hunt->halted) return bound;
    while (tree->nodes.count > 0 && LAST(tree->nodes).bound >= hunt->cutoff) tree->nodes.count--;
    if (tree->nodes.count == 0) break;
    Node node = tree->nodes.items[--tree->nodes.count];
    restore(tree, &node);
    narrow(tree, node.other_side);
  }
  return INFINITE_COST;
}

/* How many members of the choice it takes to match the largest amount of a row. */
static real fineness(const Relaxation *lp, const Option *option) {
  real members = 1;
  for (uint32_t t = option->first; t < option->end && option->high > 1; t++)
    members = MAX(members, lp->largest[lp->term_row[t]] / real_abs(lp->term_amount[t]));
  return (real)real_floor(members);
}

/* Holds all but the `size` most doubtful choices where they are, and those near it. Returns false,
 * having done nothing, if that would not be a much smaller program. */
static bool narrow_to_core(Tree *tree, size_t size) {
  Relaxation *lp = tree->lp;
  size_t count = 0;
  real widest = 0, reach = (real)size / 8;
  for (size_t i = 0; i < lp->open_count; i++) {
    const Menu *menu = &lp->menus[lp->open[i]];
    const Option *key = &lp->options[menu->key];
    for (uint32_t index = menu->first; index < menu->end; index++) {
      const Option *option = &lp->options[index];
      if (!option_free(option) || option == key) continue;
      widest = MAX(widest, option->high - option->low);
      lp->crossings[count++] = (Crossing){
          option->extra ? -1
                        : real_abs((option->price - key->price) + (option->nudge - key->nudge)),
          index};
    }
  }
  if (count < 2 * size && widest < 8 * reach + 64) return false;
  closest_arrange(lp->crossings, count);
  for (size_t i = 0; i < size && count > 0; i++) {
    uint32_t index = closest_pop(lp->crossings, &count).option;
    real taken = lp->options[index].taken,
         range = reach * fineness(lp, &lp->options[index]) + (lp->options[index].extra ? 16 : 0);
    narrow(tree, (Narrowing){index, taken - range, taken + range});
  }
  for (size_t i = 0; i < count; i++) {
    real taken = lp->options[lp->crossings[i].option].taken;
    narrow(tree, (Narrowing){lp->crossings[i].option, taken, taken});
  }
  return true;
}

wide PRECISE(program_branch)(const Program *program, Hunt *hunt, uint64_t work, Limits *open) {
  Pool *pool = pool_child(program->pool);
  Relaxation *lp = relaxation_new(pool, program, hunt->watch);
  Tree tree = {.program = program,
               .hunt = hunt,
               .lp = lp,
               .rounded = NEW(pool, int64_t, program->choices.count)};
  uint64_t start = hunt->watch->work;
  wide bound = relaxation_solve(lp, hunt->cutoff);
  work += 2 * (hunt->watch->work - start); /* so that a large program gets anywhere */
  bool whole = false;
  for (size_t core = 32 + 8 * lp->rank; bound < hunt->cutoff && !hunt->halted && !whole;
       core *= 4) {
    narrow_by_prices(&tree);
    Node root = save(&tree, bound);
    whole = !narrow_to_core(&tree, core);
    wide rest =
        explore(&tree, bound, whole ? work : MIN(work / 4, core * core * core * 64 * WORK_FACTOR));
    restore(&tree, &root);
    if (whole) bound = rest;
    if (bound >= hunt->cutoff || hunt->halted) break;
    wide again = relaxation_solve(lp, hunt->cutoff);
    bound = MAX(bound, again);
  }
  if (bound < hunt->cutoff && !hunt->halted) narrow_by_prices(&tree);
  for (size_t c = 0; c < program->choices.count; c++) {
    open->least[c] = (int64_t)lp->options[c].low;
    open->most[c] = (int64_t)lp->options[c].high;
  }
  pool_release(program->pool, pool);
  return bound;
}
