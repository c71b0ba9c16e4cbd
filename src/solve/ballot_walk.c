#include "solve/ballot_walk.h"

#include <string.h>

/* The price of the swaps that bring `prefix` to the front of the ballot. */
static wide prefix_swap_price(const Prices *prices, size_t vote, Ranking old, Ranking prefix) {
  wide total = 0;
  for (uint32_t i = 0; i < prefix.length; i++) {
    uint32_t level = ranking_level(old, prefix.at[i]);
    if (level == UNRANKED) return INFINITE_COST;
    for (uint32_t earlier = 0; earlier + 1 < level; earlier++) {
      if (ranking_level(ranking_top(prefix, i), old.at[earlier]) != UNRANKED) continue;
      int64_t price = swap_price(prices, vote, earlier, level - 1);
      if (price == FORBIDDEN) return INFINITE_COST;
      total += price;
    }
  }
  return total;
}

static bool keeps_order_of_others(Ranking old, Ranking prefix, Candidate target) {
  uint32_t next = 0;
  for (uint32_t i = 0; i < prefix.length; i++) {
    if (prefix.at[i] == target) continue;
    next += next < old.length && old.at[next] == target;
    if (next == old.length || old.at[next++] != prefix.at[i]) return false;
  }
  return true;
}

/* A price that no ballot beginning with `prefix` is below, given that the prefix one shorter is
 * possible; INFINITE_COST if there is no such ballot. */
static wide prefix_price(const Problem *problem, size_t vote, Ranking prefix) {
  uint32_t last = prefix.length - 1;
  Candidate newest = prefix.at[last];
  if (ranking_level(prefix, newest) <= last) return INFINITE_COST;
  if (problem->attack == MANIPULATION || problem->attack == BRIBERY) {
    /* Where order means nothing, each set is listed once. */
    return problem->election.rule.ranked || last == 0 || prefix.at[last - 1] < newest
               ? 0
               : INFINITE_COST;
  }
  Vote old = vote_at(problem->election.ballots, vote);
  Ranking approved = ranking_top(old.ranking, old.approved);
  bool as_before = last < old.ranking.length && old.ranking.at[last] == newest, possible = false;
  switch (problem->attack) {
  case SWAP: return prefix_swap_price(&problem->prices, vote, approved, prefix);
  case SHIFT: possible = keeps_order_of_others(approved, prefix, problem->target); break;
  case EXTENSION: possible = as_before || last >= old.approved; break;
  default: possible = as_before;
  }
  return possible ? 0 : INFINITE_COST;
}

static bool next_prefix(Search *search, BallotWalk *walk, wide room, wide *passed_over) {
  uint32_t candidates = search->problem->election.candidates, place = walk->length;
  for (Candidate next = 0;; next++) {
    while (place == candidates || next == candidates) {
      if (place == 0) return false;
      next = walk->ballot[--place] + 1;
    }
    walk->ballot[place] = next;
    watch_tick(&search->watch, 8 + (size_t)place);
    wide price = prefix_price(search->problem, walk->vote, (Ranking){walk->ballot, place + 1});
    if (price <= room) break;
    *passed_over = MIN(*passed_over, price);
  }
  walk->length = place + 1;
  return true;
}

static bool next_listed(const Prices *prices, BallotWalk *walk) {
  walk->move = walk->started ? walk->move + 1 : MAX(walk->move, prices->first[walk->vote]);
  if (walk->move >= prices->first[walk->vote + 1]) return false;
  Ranking ballot = vote_ballot(prices->moves, walk->move);
  memcpy(walk->ballot, ballot.at, ballot.length * sizeof *ballot.at);
  walk->length = ballot.length;
  return true;
}

bool ballot_walk_next(Search *search, BallotWalk *walk, wide room, wide *passed_over,
                      uint32_t *scratch) {
  const Problem *problem = search->problem;
  const Election *election = &problem->election;
  for (;;) {
    if (problem->attack == LISTED_MOVES
            ? !next_listed(&problem->prices, walk)
            : walk->started && !next_prefix(search, walk, room, passed_over))
      return false;
    walk->started = true;
    Ranking ballot = {walk->ballot, walk->length};
    if (election->rule.complete && ballot.length < election->candidates) continue;
    if (walk->vote != NEW_VOTERS &&
        ranking_equal(ballot, vote_ballot(election->ballots, walk->vote)))
      continue;
    walk->price = walk->vote == NEW_VOTERS ? 0 : change_price(problem, walk->vote, ballot, scratch);
    if (walk->price == FORBIDDEN) continue;
    if (walk->price <= room) return true;
    *passed_over = MIN(*passed_over, walk->price);
  }
}
