#include "control/slates.h"

static Slates slates_of(Search *search, const Profile *profile, Shape shape) {
  const Problem *problem = search->problem;
  Pool *pool = search->pool;
  uint32_t candidates = profile->candidates;
  bool splits = problem->attack->splits;
  Slates slates = {search,
                   profile,
                   shape,
                   NEW(pool, bool, candidates),
                   NEW(pool, int64_t, candidates),
                   .harmless = NEW(pool, bool, candidates)};
  for (int election = 0; election < ELECTIONS; election++) {
    slates.races[election] = race_of(pool, profile);
    slates.stands[election] = NEW(pool, bool, candidates);
    slates.wins_tie[election] = NEW(pool, bool, candidates);
    for (Candidate c = 0; c < candidates; c++)
      slates.wins_tie[election][c] =
          election != SECOND &&
          (splits && election == FIRST ? !problem->promote : wins_tie(problem, c));
  }
  for (Candidate c = 0; c < candidates; c++) slates.usual[c] = true, slates.price[c] = FORBIDDEN;
  for (size_t vote = 0; vote < problem->offered->votes; vote++) {
    Candidate c = vote_ballot(problem->offered, vote).at[0];
    slates.usual[c] = problem->attack->subject != SPOILERS;
    slates.price[c] = unit_price(&problem->prices, vote);
  }
  /* The parts of a run-off are alike, so the target may as well be in the first. */
  if (shape != SPLIT) slates.price[problem->target] = FORBIDDEN;
  return slates;
}

typedef struct {
  Slates *all, *slates; /* annealing takes turns among all, while the tree is of one */
  size_t count;
  Bounds *bounds;
  uint64_t annealed, runs; /* the work that annealing has had */
  VECTOR(char) stack;
} Tree;

/* Annealing gets half of the work, once the tree has had enough to settle a small question. */
static void share_time(Tree *tree) {
  const Profile *profile = tree->slates->profile;
  uint64_t before = profile->watch->work;
  if (before <= 2 * tree->annealed + 64 * profile->entries) return;
  anneal(&tree->all[tree->runs++ % tree->count]);
  tree->annealed += profile->watch->work - before;
}

/* Looks depth first at every slate that costs at most `limit`. */
static void explore(Tree *tree, wide limit) {
  Slates *slates = tree->slates;
  Search *search = slates->search;
  size_t candidates = slates->profile->candidates,
         bytes = (sizeof(Branch) + ELECTIONS * candidates + 7) / 8 * 8;
  Branch *branch = (Branch *)RESERVE(search->pool, tree->stack, bytes);
  for (int election = 0; election < ELECTIONS; election++)
    branch->size[election] = (Range){0, (uint32_t)candidates};
  memset(branch->states, OPEN, ELECTIONS * candidates);
  for (size_t depth = 1; depth > 0 && (share_time(tree), !is_settled(search));) {
    RESERVE(search->pool, tree->stack, (depth + 1) * bytes);
    branch = (Branch *)(tree->stack.items + --depth * bytes);
    Fork fork;
    if (!narrow(tree->bounds, branch, MIN(limit, search->cutoff - 1), &fork)) continue;
    if (fork.election == ELECTIONS) {
      for (size_t c = 0; c < candidates; c++) branch->states[c] = branch->states[c] == IN;
      try_slate(slates, (bool *)branch->states, NOBODY);
      continue;
    }
    Branch *next = memcpy((char *)branch + bytes, branch, bytes);
    depth += 2;
    if (fork.candidate == NOBODY) {
      Range *size = &branch->size[fork.election];
      size->low = 1 + (next->size[fork.election].high = (size->low + size->high) / 2);
    } else { /* The pick goes first, so that a small budget keeps the stack small. */
      size_t at = (size_t)fork.election * candidates + fork.candidate;
      next->states[at] = OPEN ^ (branch->states[at] = slates->usual[fork.candidate] ? IN : OUT);
    }
  }
}

/* Raises the limit in steps, so that there is a bound to show when time runs out. The steps grow
 * until each takes about twice the work of the last. */
static void deepen(Tree *tree) {
  Search *search = tree->slates->search;
  wide step = 1, dearest = 0;
  for (size_t offer = 0; offer < search->problem->offered->votes; offer++) {
    int64_t price = unit_price(&search->problem->prices, offer);
    dearest += price == FORBIDDEN ? 0 : price;
  }
  for (uint64_t last = 0; !is_settled(search);) {
    wide limit = MIN(search->lower_bound + step, search->cutoff) - 1;
    /* Past half of all prices, most slates are looked at anyway. */
    if (2 * limit >= dearest) limit = search->cutoff - 1;
    uint64_t before = search->watch.work - tree->annealed;
    explore(tree, limit);
    if (search_satisfied(search)) return;
    search_prove(search, MIN(limit + 1, search->cutoff));
    uint64_t work = search->watch.work - tree->annealed - before;
    step = work < 2 * last ? 2 * step : work > 8 * last ? (step + 1) / 2 : step;
    last = work;
  }
}

static void solve_slates(Search *search) {
  const Problem *problem = search->problem;
  Profile profile = profile_of(search);
  Slates all[2];
  Tree tree = {.all = all};
  bool splits = problem->attack->splits;
  /* To defeat by a split, any slate will do on which the target fails to go on: let it be the first
   * part. A final that the target loses is such a slate too, unless it loses by a tie, and ties
   * promote. */
  if (!splits || !problem->elect) all[tree.count++] = slates_of(search, &profile, ONE_ELECTION);
  if (splits && (problem->elect || (problem->promote && problem->unique)))
    all[tree.count++] = slates_of(search, &profile, problem->runoff ? RUNOFF : SPLIT);
  for (tree.slates = all; tree.slates < all + tree.count && !is_settled(search); tree.slates++) {
    tree.bounds = bounds_of(tree.slates);
    splits ? explore(&tree, 0) : deepen(&tree);
  }
  if (!search_satisfied(search)) search_prove(search, search->cutoff);
}

const Algorithm SLATE_ALGORITHMS[] = {{"slates", .run = solve_slates, .stops_in_budget = true},
                                      {0}};
