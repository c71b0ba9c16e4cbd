#include "solve/solve.h"

#include "core/checker.h"

#include <math.h>
#include <string.h>

typedef void Algorithm(Search *search);

/* A script may pair any algorithm with any problem, so what each takes for granted is checked. */
static Algorithm *find_algorithm(const Search *search, const char *name) {
  const Problem *problem = search->problem;
  Attack attack = problem->attack;
  const struct {
    const char *name;
    Algorithm *run;
    bool applies;
  } algorithms[] = {{"counting", solve_manipulation, attack == MANIPULATION},
                    {"packing", solve_manipulation, attack == MANIPULATION},
                    {"classes", solve_classes, attack == BRIBERY && !problem->elect},
                    {"flow", solve_shift, attack == SHIFT},
                    {"greedy", solve_extension, attack == EXTENSION},
                    {"menus", solve_menus, attack != MANIPULATION},
                    {"mip", solve_mip, true},
                    {"exhaustive", solve_exhaustive, true}};
  for (size_t i = 0; i < sizeof algorithms / sizeof *algorithms; i++)
    if (algorithms[i].applies && strcmp(algorithms[i].name, name) == 0) return algorithms[i].run;
  pool_fail(search->pool, "there is no such algorithm for this problem");
}

/* Answers where nothing need change, or where a lone candidate wins whatever happens. */
static bool settle_at_once(Search *search) {
  const Problem *problem = search->problem;
  const Election *election = &problem->election;
  if (problem->winners) return false;
  if (election->candidates > 1) {
    WinningLine line = election_winning_line(election);
    bool wins = tally_score(election->tally, problem->target, line.level) >= line.score &&
                !(problem->unique &&
                  tally_leader(election->tally, line.level, problem->target).score >= line.score);
    if (wins != problem->elect || problem->blocs > 0) return false;
  }
  wide size = 0;
  for (size_t i = 0; i < problem->blocs; i++) {
    changes_add(&search->draft, NEW_VOTERS, problem->coalition[i].count,
                problem->coalition[i].weight, (Ranking){&problem->target, 1});
    size += problem->coalition[i].count;
  }
  search_offer(search, election->candidates > 1 || problem->elect ? size : INFINITE_COST);
  search_prove(search, search->cutoff);
  return true;
}

/* For a constructive bribery that was stopped: buys first places, cheapest first, until the target
 * must win on the first level. */
static void offer_landslide(Search *search) {
  const Problem *problem = search->problem;
  const Election *election = &problem->election;
  const Ballots *ballots = election->ballots;
  Market market = market_new(problem, search->pool, NULL);
  Candidate *order = NEW(search->pool, Candidate, election->candidates);
  for (Candidate c = 0; c < election->candidates; c++)
    order[c] = c == 0 ? problem->target : c - (c <= problem->target);
  Ranking ballot = {order, election->rule.complete ? election->candidates : 1};
  wide missing = MAX(election->majority, ballots->total_weight - election->majority + 1), cost = 0;
  if (election->rule.ranked) missing -= tally_score(election->tally, problem->target, 1);
  for (size_t place = 0; place < market_size(&market) && missing > 0; place++) {
    size_t index = market_vote(&market, place);
    Vote vote = vote_at(ballots, index);
    if (election->rule.ranked && vote.approved > 0 && vote.ranking.at[0] == problem->target)
      continue;
    int64_t count = (int64_t)MIN(vote.count, divide_up(missing, vote.weight));
    missing -= (wide)count * vote.weight;
    if (ranking_equal(ballot, vote_ballot(ballots, index))) continue;
    search_change(search, index, count, ballot);
    cost += (wide)count * unit_price(&problem->prices, index);
  }
  search_offer(search, cost < search->cutoff && check_goal(search->pool, problem, &search->draft)
                           ? cost
                           : INFINITE_COST);
}

static void run_until_stopped(Search *search, Algorithm *algorithm) {
  const Problem *problem = search->problem;
  search->draft = search->best = (Changes){.pool = search->pool};
  search->cost = INFINITE_COST;
  search->cutoff = problem->has_budget ? (wide)problem->budget + 1 : TOO_COSTLY;
  search->lower_bound = 0;
  for (size_t i = 0; i < problem->blocs; i++) search->lower_bound += problem->coalition[i].count;
  /* A polynomial algorithm, or a bisection of coalitions, may as well find the least cost. */
  search->any_will_do =
      problem->has_budget && problem->attack != MANIPULATION &&
      (algorithm == solve_menus || algorithm == solve_mip || algorithm == solve_exhaustive);
  if (setjmp(search->watch.stop) == 0) {
    if (!settle_at_once(search)) algorithm(search);
    return;
  }
  watch_end_child(&search->watch);
  changes_reset(&search->draft);
  search->watch.deadline = HUGE_VAL;
  if (problem->attack == BRIBERY && problem->elect && !problem->winners &&
      !search_satisfied(search))
    offer_landslide(search);
}

static bool could_pass_limit(const Problem *problem) {
  const Ballots *ballots = problem->election.ballots;
  const Prices *prices = &problem->prices;
  wide total = 0;
  for (size_t vote = 0;
       vote < ballots->votes && total <= NUMBER_LIMIT && problem->attack != MANIPULATION; vote++) {
    wide unit = unit_price(prices, vote), length = vote_ranking(ballots, vote).length + 1;
    wide dearest = unit == FORBIDDEN || unit == LISTED
                       ? 0
                       : unit * (problem->attack == BRIBERY ? 1 : length * length);
    for (size_t i = unit == LISTED ? prices->first[vote] : 0;
         unit == LISTED && i < prices->first[vote + 1]; i++)
      dearest += prices->listed[i] == FORBIDDEN ? 0 : prices->listed[i];
    total += (wide)clamp_price(dearest) * vote_count(ballots, vote);
  }
  return total > NUMBER_LIMIT;
}

static int64_t *waived(Pool *pool, const int64_t *prices, size_t count) {
  int64_t *copy = NEW(pool, int64_t, count);
  for (size_t i = 0; i < count; i++)
    copy[i] = prices[i] == FORBIDDEN || prices[i] == LISTED ? prices[i] : 0;
  return copy;
}

/* The algorithms look only below the limit. Whether any attack lies beyond it is whether there is
 * one when all that is allowed is free. */
static void look_beyond_limit(Search *search, Algorithm *algorithm) {
  const Problem *priced = search->problem;
  Problem free = *priced;
  size_t votes = priced->election.ballots->votes;
  free.prices.common = 0;
  if (priced->prices.unit) {
    free.prices.unit = waived(search->pool, priced->prices.unit, votes);
    free.prices.listed = waived(search->pool, priced->prices.listed, priced->prices.first[votes]);
  }
  search->problem = &free;
  run_until_stopped(search, algorithm);
  search->problem = priced;
  if (search->cost < INFINITE_COST)
    pool_fail(search->pool, "the least cost exceeds the limit of 2^62");
  /* Every free attack costs 0, so a bound above 0 refutes them all; else the time ran out. */
  search->lower_bound = search->lower_bound > 0 ? INFINITE_COST : TOO_COSTLY;
}

void solve(Search *search, const char *name) {
  const Problem *problem = search->problem;
  Algorithm *algorithm = find_algorithm(search, name);
  run_until_stopped(search, algorithm);
  if (search->cost < INFINITE_COST) {
    wide cost = 0;
    const char *fault = check_attack(search->pool, problem, &search->best, &cost);
    if (fault || cost != search->cost)
      pool_fail(search->pool, problem->winners
                                  ? "the rule's winners changed between two calls on one election"
                                  : "internal error: the checker refused a solver's attack");
  } else if (!problem->has_budget && search->lower_bound >= TOO_COSTLY) {
    if (could_pass_limit(problem))
      look_beyond_limit(search, algorithm);
    else
      search->lower_bound = INFINITE_COST;
  }
}
