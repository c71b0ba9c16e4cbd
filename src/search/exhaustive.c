/* Tries every way of changing the voters, cheapest first, and asks the checker about each. It
 * knows the definitions and nothing else, so it can referee the other algorithms, and it serves
 * any rule. Each pass is a depth-first walk up to a cost that grows from pass to pass.
 * Unless the user asked for this method, a local search takes turns with it. */
#include "base/interner.h"
#include "search/algorithms.h"
#include "search/ballot_walk.h"
#include "search/kinds.h"
#include "search/local_search.h"

#include <string.h>

#define MOST_CANDIDATES_REMEMBERED 8
#define MOST_WORDS_REMEMBERED ((size_t)1 << 26)

/* One changed voter: the `ordinal`-th of a kind, from 1. */
typedef struct {
  size_t kind;
  int64_t ordinal;
  BallotWalk walk;
  wide spent_before;
} Step;

typedef struct {
  Search *search;
  Pool *pool;
  LocalSearch *helper;
  Kinds kinds;
  int64_t *least_price; /* by kind; NULL for manipulators */
  uint32_t *scratch;
  VECTOR(Step) steps; /* a stack of `depth`; the rest keep their memory for reuse */
  size_t depth, depth_limit;
  bool manipulating, too_deep;
  wide tried_below, limit, next_limit;
  /* A built-in rule sees only the weight of each candidate on each level. Equal tallies have equal
   * futures, so each is followed once, or again when reached more cheaply. */
  bool remembering;
  Key tally;
  Interner seen;
  VECTOR(wide) seen_cost;
} Walk;

static Ranking step_ballot(const Step *step) {
  return (Ranking){step->walk.ballot, step->walk.length};
}

static void try_steps(Walk *walk, wide cost) {
  Search *search = walk->search;
  const Ballots *ballots = search->problem->offered;
  for (size_t i = 0; i < walk->depth; i++) {
    const Step *step = &walk->steps.items[i];
    const Kind *kind = &walk->kinds.list.items[step->kind];
    size_t vote = kind->vote;
    for (int64_t ordinal = step->ordinal;
         vote != NEW_VOTERS && (ordinal -= vote_count(ballots, vote)) > 0;)
      vote = walk->kinds.next_vote[vote];
    changes_add(&search->draft, vote, 1, step->walk.weight, step_ballot(step));
  }
  search_try(search, cost);
}

static void add_to_tally(Walk *walk, Ranking ballot, int64_t weight) {
  const Election *election = &walk->search->problem->election;
  walk->tally.items[2] += weight;
  for (size_t i = 0; i < ballot.length; i++)
    walk->tally.items[3 + (election->rule.ranked ? i * election->candidates : 0) + ballot.at[i]] +=
        weight;
}

static bool seen_before(Walk *walk, wide cost) {
  if (!walk->remembering || walk->seen.words.count > MOST_WORDS_REMEMBERED) return false;
  memset(walk->tally.items, 0, walk->tally.count * sizeof(int64_t));
  for (size_t i = 0; i < walk->depth; i++) {
    const Step *step = &walk->steps.items[i];
    Move old = staying(walk->search->problem, step->walk.vote);
    add_to_tally(walk, old.ballot, -old.weight);
    add_to_tally(walk, step_ballot(step), step->walk.weight);
    walk->tally.items[0] = (int64_t)step->kind;
    walk->tally.items[1] = step->ordinal;
  }
  size_t number = intern(&walk->seen, &walk->tally);
  if (number == walk->seen_cost.count) PUSH(walk->seen.pool, walk->seen_cost, INFINITE_COST);
  if (walk->seen_cost.items[number] <= cost) return true;
  walk->seen_cost.items[number] = cost;
  return false;
}

static void begin_kind(const Walk *walk, Step *step, size_t kind, int64_t ordinal) {
  step->kind = kind;
  step->ordinal = ordinal;
  step->walk = (BallotWalk){.vote = walk->kinds.list.items[kind].vote,
                            .weight = walk->kinds.list.items[kind].weight,
                            .ballot = step->walk.ballot};
}

/* Goes on to the next voter; false if there is none. */
static bool push_step(Walk *walk, wide spent) {
  Step last = walk->depth ? walk->steps.items[walk->depth - 1] : (Step){0};
  if (walk->kinds.list.count == 0) return false;
  bool same_kind = last.ordinal < walk->kinds.list.items[last.kind].count;
  if (!same_kind && last.kind + 1 == walk->kinds.list.count) return false;
  if (walk->depth == walk->depth_limit) return walk->too_deep = true;
  if (walk->depth == walk->steps.count) {
    Candidate *ballot = NEW(walk->pool, Candidate, walk->search->problem->election.candidates);
    PUSH(walk->pool, walk->steps, (Step){.walk.ballot = ballot});
  }
  Step *step = &walk->steps.items[walk->depth++];
  step->spent_before = spent;
  begin_kind(walk, step, last.kind + !same_kind, same_kind ? last.ordinal + 1 : 1);
  if (same_kind && walk->depth > 1 && !walk->remembering) {
    /* Alike voters take their ballots in order, so that no multiset comes twice. */
    for (uint32_t i = 0; i < last.walk.length; i++) step->walk.ballot[i] = last.walk.ballot[i];
    step->walk.length = last.walk.length;
    step->walk.index = last.walk.index;
  }
  return true;
}

/* Gives the top step its next ballot, or passes it to a later kind; false when none is left. */
static bool advance_step(Walk *walk, Step *step) {
  wide room = MIN(walk->limit, walk->search->cutoff - 1) - step->spent_before;
  for (;;) {
    wide passed_over = walk->least_price ? walk->least_price[step->kind] : 0;
    bool found = false;
    if (passed_over <= room) {
      passed_over = INFINITE_COST;
      found = ballot_walk_next(walk->search, &step->walk, room, &passed_over, walk->scratch);
    }
    walk->next_limit = MIN(walk->next_limit, step->spent_before + passed_over);
    if (found) return true;
    if (walk->manipulating || step->kind + 1 == walk->kinds.list.count) return false;
    watch_tick(&walk->search->watch, 1);
    begin_kind(walk, step, step->kind + 1, 1);
  }
}

/* Tries each attack that costs from `tried_below` up to `limit`. */
static void run_pass(Walk *walk, wide start_cost) {
  Search *search = walk->search;
  pool_release(walk->pool, walk->seen.pool);
  walk->seen = (Interner){.pool = pool_child(walk->pool)};
  memset(&walk->seen_cost, 0, sizeof walk->seen_cost);
  walk->next_limit = INFINITE_COST;
  walk->too_deep = false;
  walk->depth = 0;
  for (wide cost = start_cost;;) {
    if (!seen_before(walk, cost)) {
      size_t depth = walk->depth;
      bool more = push_step(walk, cost);
      size_t pushed = walk->depth;
      walk->depth = depth;
      if (cost >= walk->tried_below && !(walk->manipulating && more)) try_steps(walk, cost);
      walk->depth = pushed;
    }
    if (walk->helper) local_search_catch_up(walk->helper);
    if (search_satisfied(search) || search->cutoff <= walk->tried_below) return;
    while (walk->depth > 0 && !advance_step(walk, &walk->steps.items[walk->depth - 1]))
      walk->depth--;
    if (walk->depth == 0) return;
    const Step *top = &walk->steps.items[walk->depth - 1];
    cost = top->spent_before + top->walk.price;
  }
}

static void run_passes(Walk *walk, wide start_cost) {
  Search *search = walk->search;
  walk->tried_below = walk->limit = start_cost;
  while (walk->tried_below < search->cutoff) {
    run_pass(walk, start_cost);
    if (search_satisfied(search)) return;
    if (walk->too_deep) { /* a count may be too large to descend through at once */
      walk->depth_limit *= 2;
      continue;
    }
    walk->tried_below = MIN(walk->next_limit, search->cutoff);
    walk->limit = MAX(walk->next_limit, walk->limit + walk->limit / 4);
    if (!walk->manipulating) search_prove(search, walk->tried_below);
  }
}

static void manipulate(Walk *walk) {
  Search *search = walk->search;
  const Problem *problem = search->problem;
  wide size = 0;
  for (size_t i = 0; i < problem->blocs; i++) {
    PUSH(walk->pool, walk->kinds.list,
         (Kind){.vote = NEW_VOTERS,
                .count = problem->coalition[i].count,
                .weight = problem->coalition[i].weight});
    size += problem->coalition[i].count;
  }
  int64_t room =
      rule_weight_limit(&problem->election.rule) - problem->election.ballots->total_weight;
  for (; size < search->cutoff; size++) {
    if (!problem->has_coalition && size > room) fail_for_coalition(search);
    search_prove(search, size);
    run_passes(walk, size);
    if (search_satisfied(search)) return;
    if (problem->has_coalition) break;
    walk->kinds.list.count = 0;
    PUSH(walk->pool, walk->kinds.list,
         (Kind){.vote = NEW_VOTERS, .count = (int64_t)size + 1, .weight = 1});
  }
  search_prove(search, search->cutoff);
}

void solve_exhaustive(Search *search) {
  const Problem *problem = search->problem;
  size_t candidates = problem->election.candidates;
  Walk walk = {.search = search,
               .pool = pool_child(search->pool),
               .depth_limit = 64,
               .manipulating = problem->attack->subject == COALITION,
               .remembering = !problem->winners && !problem->attack->finalists &&
                              candidates <= MOST_CANDIDATES_REMEMBERED};
  walk.scratch = NEW(walk.pool, uint32_t, candidates);
  if (!search->by_request) walk.helper = local_search_new(search, walk.pool);
  if (walk.helper) search->any_will_do = problem->has_budget;
  if (walk.remembering)
    RESERVE(walk.pool, walk.tally, walk.tally.count = 3 + candidates * candidates);
  if (walk.manipulating) {
    manipulate(&walk);
  } else {
    walk.kinds = kinds_of(search, walk.pool, BY_PRICE);
    walk.least_price = NEW(walk.pool, int64_t, walk.kinds.list.count);
    for (size_t k = 0; k < walk.kinds.list.count; k++)
      walk.least_price[k] = least_price(problem, walk.kinds.list.items[k].vote);
    run_passes(&walk, 0);
  }
  pool_release(search->pool, walk.pool);
}
