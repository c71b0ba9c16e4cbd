/* Solves the relaxation once, and then searches parts of the program, each simplified afresh: cores
 * for a good solution, what the prices leave open for a proof, and last the knapsack method. Each
 * effort allows more work than the last. */
#include "base/heap.h"
#include "program/program.h"

#include <math.h>
#include <string.h>

#define FIRST_WORK 300000
#define LAST_GROWING_EFFORT 11
#define CORE_WORK 16000000

/* Doubles hold every row's sum exactly, and tell one unit from none with room to spare. */
static bool fits_doubles(const Program *program) {
  wide amount = 1, cost = 1, members = 1, total = program->fixed_cost;
  for (size_t g = 0; g < program->groups.count; g++) {
    const Group *group = &program->groups.items[g];
    wide largest = 1;
    for (size_t c = group->first; c < group->end; c++) {
      const Choice *choice = &program->choices.items[c];
      for (size_t t = choice->first; t < choice->end; t++)
        largest = MAX(largest, wide_abs(program->terms.items[t].amount));
      cost = MAX(cost, choice->cost);
    }
    amount = MAX(amount, largest);
    members = MAX(members, group->count);
    if (amount > 1 << 24 || cost > (wide)1 << 32 || members > 1 << 30) return false;
    total += MAX(largest, cost) * group->count * (group->end - group->first);
  }
  /* An error in a price counts once for each member. A small program can afford to be sure. */
  return total <= (wide)1 << 48 &&
         cost * members * (program->choices.count < 1000 ? amount : 1) <= (wide)1 << 42;
}

typedef struct {
  double doubt;
  size_t choice;
} Doubt;

#define MORE_DOUBTFUL(a, b) ((a).doubt < (b).doubt)
DEFINE_HEAP(Doubt, doubts, MORE_DOUBTFUL)

typedef struct {
  const Program *program;
  Hunt *hunt;
  Relaxed prices;
  Limits limits;
  Doubt *doubts;
  wide bound;
} Portfolio;

static bool is_over(const Portfolio *portfolio) {
  return portfolio->bound >= portfolio->hunt->cutoff || portfolio->hunt->halted;
}

/* Sets limits that every solution below the ceiling obeys. */
static void limit_by_prices(Portfolio *portfolio, wide ceiling) {
  const Relaxed *prices = &portfolio->prices;
  double gap = (double)(ceiling - 1 - prices->whole_cost) * (1 + 0x1p-50) - prices->fraction;
  for (size_t c = 0; c < portfolio->program->choices.count; c++) {
    double rate = prices->choices[c].rate;
    int64_t most = portfolio->program->choices.items[c].most, reach = most;
    if (fabs(rate) * (double)most > gap && rate != 0)
      reach = MIN(most, (int64_t)(gap / fabs(rate) * (1 + 0x1p-50)));
    portfolio->limits.least[c] = rate < 0 ? most - reach : 0;
    portfolio->limits.most[c] = rate < 0 ? most : reach;
  }
  watch_tick(portfolio->hunt->watch, 4 * portfolio->program->choices.count);
}

/* Searches within the limits, below the ceiling, and returns a bound that holds there. */
static wide search_part(Portfolio *portfolio, wide ceiling, uint64_t work, bool with_knapsack) {
  Hunt *hunt = portfolio->hunt;
  Program owner = *portfolio->program;
  owner.pool = pool_child(owner.pool);
  const Program *part = program_simplify(&owner, &portfolio->limits, ceiling, hunt->watch);
  wide bound = !part                ? ceiling
               : with_knapsack      ? program_knapsack(part, hunt, work)
               : fits_doubles(part) ? program_branch(part, hunt, ceiling, work)
                                    : program_branch_quad(part, hunt, ceiling, work);
  pool_release(portfolio->program->pool, owner.pool);
  return MIN(bound, ceiling);
}

static void hold_near(Portfolio *portfolio, size_t choice, int64_t reach) {
  int64_t taken = portfolio->prices.choices[choice].taken,
          *least = &portfolio->limits.least[choice], *most = &portfolio->limits.most[choice];
  taken = MAX(MIN(taken, *most), *least);
  *least = MAX(*least, taken - reach);
  *most = MIN(*most, taken + reach);
}

/* Searches near the relaxation's point, on the `size` choices that are most doubtful. Returns
 * false, having done nothing, if that would not be a much smaller program. */
static bool search_core(Portfolio *portfolio, size_t size, uint64_t work) {
  if (is_over(portfolio)) return false;
  const Program *program = portfolio->program;
  size_t count = 0;
  int64_t widest = 0;
  limit_by_prices(portfolio, portfolio->hunt->cutoff);
  for (size_t c = 0; c < program->choices.count; c++) {
    int64_t range = portfolio->limits.most[c] - portfolio->limits.least[c];
    if (range == 0 || portfolio->prices.choices[c].is_key) continue;
    widest = MAX(widest, range);
    portfolio->doubts[count++] = (Doubt){portfolio->prices.choices[c].doubt, c};
  }
  if (count < 2 * size && widest < (int64_t)size + 64) return false;
  doubts_arrange(portfolio->doubts, count);
  for (size_t i = 0; i < size && count > 0; i++) {
    Doubt next = doubts_pop(portfolio->doubts, &count);
    hold_near(portfolio, next.choice, (int64_t)size / 8 + (next.doubt < 0 ? 16 : 0));
  }
  for (size_t i = 0; i < count; i++) hold_near(portfolio, portfolio->doubts[i].choice, 0);
  search_part(portfolio, portfolio->hunt->cutoff, work, false);
  return true;
}

static void raise_bound(Portfolio *portfolio, wide ceiling, uint64_t work, bool with_knapsack) {
  limit_by_prices(portfolio, ceiling);
  wide bound = search_part(portfolio, ceiling, work, with_knapsack);
  portfolio->bound = MAX(portfolio->bound, bound);
  hunt_prove(portfolio->hunt, portfolio->bound);
}

static void search_cores(Portfolio *portfolio, uint64_t work, uint64_t end) {
  uint64_t each = (uint64_t)MIN(6 * pow((double)work, 0.75), CORE_WORK);
  for (size_t size = 16 + 5 * portfolio->prices.rank; portfolio->hunt->watch->work < end; size *= 4)
    if (!search_core(portfolio, size, each)) break;
}

/* Until a solution is near the bound, it pays to assume one, since the prices then rule out most
 * choices. The assumption rises by steps that each take about three times the work of the last. */
static void deepen(Portfolio *portfolio, uint64_t end) {
  const Hunt *hunt = portfolio->hunt;
  uint64_t last = 0;
  double rise = (double)(hunt->cutoff - portfolio->bound) / 16;
  while (!is_over(portfolio) && hunt->watch->work < end) {
    uint64_t start = hunt->watch->work;
    bool far = hunt->cutoff < TOO_COSTLY && portfolio->bound + 1 + (wide)(2 * rise) < hunt->cutoff;
    raise_bound(portfolio, far ? portfolio->bound + 1 + (wide)rise : hunt->cutoff, end - start,
                false);
    double growth = last > 0 ? (double)(hunt->watch->work - start) / (double)last : 3;
    rise *= MAX(MIN(log(3) / log(MAX(growth, 1.01)), 2), 0.5);
    last = hunt->watch->work - start;
  }
}

wide program_solve(const Program *program, Hunt *hunt, int effort) {
  effort = MIN(effort, LAST_GROWING_EFFORT);
  uint64_t work = (uint64_t)FIRST_WORK << (4 * MIN(effort, 2) + 2 * MAX(effort - 2, 0));
  program = program_simplify(program, NULL, hunt->cutoff, hunt->watch);
  if (!program) return INFINITE_COST;
  uint64_t start = hunt->watch->work;
  Relaxed prices = (fits_doubles(program) ? program_relax : program_relax_quad)(program, hunt);
  if (prices.bound >= hunt->cutoff || hunt->halted) return prices.bound;
  hunt_prove(hunt, prices.bound);
  work += 2 * (hunt->watch->work - start); /* so that a large program gets anywhere */
  size_t choices = program->choices.count;
  Portfolio portfolio = {
      .program = program,
      .hunt = hunt,
      .prices = prices,
      .limits = {NEW(program->pool, int64_t, choices), NEW(program->pool, int64_t, choices)},
      .doubts = NEW(program->pool, Doubt, choices),
      .bound = prices.bound};
  uint64_t end = hunt->watch->work + work;
  search_cores(&portfolio, work, end);
  deepen(&portfolio, end);
  if (!is_over(&portfolio) && effort > 0 && !hunt->may_refuse)
    raise_bound(&portfolio, hunt->cutoff, 4 * work, true);
  return portfolio.bound;
}

typedef struct {
  Hunt hunt;
  const Program *program;
  int64_t *taken;
} Satisfier;

static void keep_solution(Hunt *hunt, const int64_t *taken, wide cost) {
  const Satisfier *satisfier = (Satisfier *)hunt;
  memcpy(satisfier->taken, taken, satisfier->program->choices.count * sizeof *taken);
  hunt->cutoff = cost;
  hunt->halted = true;
}

const int64_t *program_satisfy(const Program *program, Watch *watch, int effort, bool *refuted) {
  Satisfier satisfier = {{watch, .cutoff = 1, .accept = keep_solution},
                         program,
                         NEW(program->pool, int64_t, program->choices.count)};
  *refuted = program_solve(program, &satisfier.hunt, effort) > 0 && !satisfier.hunt.halted;
  return satisfier.hunt.halted ? satisfier.taken : NULL;
}
