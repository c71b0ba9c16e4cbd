#include "search/solve.h"

#include "core/checker.h"
#include "search/algorithms.h"

#include <math.h>
#include <stdio.h>

static const Algorithm MENUS = {"menus", .attempt = attempt_menus, .stops_in_budget = true};
static const Algorithm LONG_MENUS = {"menus", .attempt = attempt_long_menus,
                                     .stops_in_budget = true};
static const Algorithm MIP = {"mip", .attempt = attempt_direct, .by_request = true,
                              .stops_in_budget = true};
static const Algorithm EXHAUSTIVE = {"exhaustive", .run = solve_exhaustive, .by_request = true,
                                     .stops_in_budget = true};

size_t list_algorithms(const Attack *attack, const Case *c, const Algorithm *out[MOST_ALGORITHMS]) {
  size_t count = 0;
  for (int by_request = 0; by_request <= 1; by_request++) {
    for (const Algorithm *own = attack->algorithms; own && own->name && !c->by_winners; own++)
      if (own->by_request == by_request && (!own->applies || own->applies(c))) out[count++] = own;
    if (has_stages(attack, c) && (by_request || attack->subject != COALITION))
      out[count++] = by_request ? &MIP : attack->best_moves ? &LONG_MENUS : &MENUS;
  }
  out[count++] = &EXHAUSTIVE;
  return count;
}

/* A script may pair any algorithm with any problem. */
static const Algorithm *find_algorithm(const Search *search, const char *name) {
  const Algorithm *algorithms[MOST_ALGORITHMS];
  Case c = problem_case(search->problem);
  for (size_t i = list_algorithms(search->problem->attack, &c, algorithms); i-- > 0;)
    if (!algorithms[i]->module && strcmp(algorithms[i]->name, name) == 0) return algorithms[i];
  pool_fail(search->pool, "there is no such algorithm for this problem");
}

static bool target_wins_now(const Problem *problem) {
  const Election *election = &problem->election;
  WinningLine line = election_winning_line(election);
  for (Candidate c = 0; c < election->candidates; c++) {
    bool wins = tally_score(election->tally, c, line.round) >= line.score;
    if (c == problem->target ? !wins : wins && wins_tie(problem, c)) return false;
  }
  return true;
}

/* Answers where nothing need change, or where a lone candidate wins whatever happens. */
static bool settle_at_once(Search *search) {
  const Problem *problem = search->problem;
  bool lone = problem->election.candidates == 1;
  if (problem->winners || problem->attack->finalists) return false;
  if (!lone && (problem->blocs > 0 || target_wins_now(problem) != problem->elect)) return false;
  wide size = 0;
  for (size_t i = 0; i < problem->blocs; i++) {
    changes_add(&search->draft, NEW_VOTERS, problem->coalition[i].count,
                problem->coalition[i].weight, (Ranking){&problem->target, 1});
    size += problem->coalition[i].count;
  }
  search_offer(search, !lone || problem->elect ? size : INFINITE_COST);
  search_prove(search, search->cutoff);
  return true;
}

static void run(Search *search, const Algorithm *algorithm) {
  StageMethod method = {search, algorithm->attempt, .naive = algorithm == &MIP};
  if (algorithm->run)
    algorithm->run(search);
  else if (search->problem->attack->subject == COALITION)
    run_coalitions(&method);
  else
    search_prove(search, run_stages(&method));
}

static void run_until_stopped(Search *search, const Algorithm *algorithm) {
  const Problem *problem = search->problem;
  search->draft = search->best = (Changes){.pool = search->pool};
  search->cost = INFINITE_COST;
  search->cutoff = problem->has_budget ? (wide)problem->budget + 1 : TOO_COSTLY;
  search->lower_bound = 0;
  for (size_t i = 0; i < problem->blocs; i++) search->lower_bound += problem->coalition[i].count;
  /* A bisection of coalitions may as well find the least. */
  search->any_will_do =
      problem->has_budget && algorithm->stops_in_budget && problem->attack->subject != COALITION;
  if (setjmp(search->watch.stop) == 0) {
    if (!settle_at_once(search)) run(search, algorithm);
    return;
  }
  child_end(&search->watch.child);
  changes_reset(&search->draft);
  search->watch.deadline = HUGE_VAL;
  if (problem->attack->last_resort && !problem->winners && !search_satisfied(search))
    problem->attack->last_resort(search);
}

static int64_t *waived(Pool *pool, const int64_t *prices, size_t count) {
  int64_t *copy = NEW(pool, int64_t, count);
  for (size_t i = 0; i < count; i++)
    copy[i] = prices[i] == FORBIDDEN || prices[i] == LISTED ? prices[i] : 0;
  return copy;
}

/* The algorithms look only below the limit. Whether any attack lies beyond it is whether there is
 * one when all that is allowed is free. */
static void look_beyond_limit(Search *search, const Algorithm *algorithm) {
  const Problem *priced = search->problem;
  Problem free = *priced;
  size_t votes = priced->offered->votes;
  free.prices.common = priced->prices.common == FORBIDDEN ? FORBIDDEN : 0;
  if (priced->prices.unit) {
    free.prices.unit = waived(search->pool, priced->prices.unit, votes);
    free.prices.listed = waived(search->pool, priced->prices.listed, priced->prices.first[votes]);
  }
  search->problem = &free;
  run_until_stopped(search, algorithm);
  search->problem = priced;
  if (search->cost < INFINITE_COST)
    pool_fail(search->pool, "the least cost exceeds the limit of 2^62");
  /* A lower bound means that the time ran out. */
  search->lower_bound = search->lower_bound >= TOO_COSTLY ? INFINITE_COST : TOO_COSTLY;
}

void solve(Search *search, const char *name) {
  const Problem *problem = search->problem;
  const Algorithm *algorithm = find_algorithm(search, name);
  run_until_stopped(search, algorithm);
  if (search->cost < INFINITE_COST) {
    wide cost = 0;
    const char *fault = check_attack(search->pool, problem, &search->best, &cost);
    char message[200];
    (void)snprintf(message, sizeof message,
                   "internal error: the checker refused a solver's attack: %s",
                   fault ? fault : "it has another cost");
    if (fault || cost != search->cost)
      pool_fail(search->pool, problem->winners
                                  ? "the rule's winners changed between two calls on one election"
                                  : message);
  } else if (!problem->has_budget && search->lower_bound >= TOO_COSTLY) {
    if (dearest_attack(problem) > NUMBER_LIMIT)
      look_beyond_limit(search, algorithm);
    else
      search->lower_bound = INFINITE_COST;
  }
}
