#include "solve/moves.h"

Candidate *moves_add(Moves *moves, int64_t cost, uint32_t length) {
  size_t start = moves->entries.count;
  RESERVE(moves->pool, moves->entries, start + length);
  moves->entries.count += length;
  PUSH(moves->pool, moves->list, (Move){cost, NULL, start, length});
  return moves->entries.items + start;
}

static void add_existing(Moves *moves, int64_t cost, Ranking ballot) {
  if (cost < moves->cutoff)
    PUSH(moves->pool, moves->list, (Move){cost, ballot.at, 0, ballot.length});
}

static void list_bribe(Moves *moves, size_t vote) {
  const Problem *problem = moves->search->problem;
  if (!moves->best_ballot.at)
    moves->best_ballot = stage_best_ballot(
        problem, moves->stage, NEW(moves->pool, Candidate, problem->election.candidates));
  add_existing(moves, unit_price(&problem->prices, vote), moves->best_ballot);
}

/* Prices never fall, so the target stops as soon as it crosses one of the stage's two lines. */
static void list_shifts(Moves *moves, size_t vote, Ranking ballot) {
  const Problem *problem = moves->search->problem;
  const Stage *stage = moves->stage;
  uint32_t from = ranking_level(ballot, problem->target);
  for (uint32_t line = stage->capped_level; line <= stage->level && from != UNRANKED; line++) {
    uint32_t to = line + !problem->elect;
    if (to < 1 || to > ballot.length || (problem->elect ? to >= from : to <= from)) continue;
    int64_t cost = shift_price(&problem->prices, vote, MAX(from, to) - MIN(from, to));
    if (cost < moves->cutoff)
      ranking_shifted(ballot, from, to, moves_add(moves, cost, ballot.length));
  }
}

static void list_extension(Moves *moves, size_t vote, Ranking ballot) {
  if (ballot.length >= moves->stage->level ||
      ranking_level(ballot, moves->stage->favourite) != UNRANKED)
    return;
  int64_t cost = extension_price(&moves->search->problem->prices, vote, 1);
  if (cost < moves->cutoff)
    ranking_extended(ballot, moves->stage->favourite, moves_add(moves, cost, ballot.length + 1));
}

/* All lines at or past the stage's level have one effect, so only the cheapest is listed. */
static void list_lines(Moves *moves, size_t vote, Ranking ballot) {
  const Problem *problem = moves->search->problem;
  Ranking ranking = vote_ranking(problem->election.ballots, vote);
  uint32_t level = moves->stage->level, deep_length = 0;
  int64_t deep_cost = FORBIDDEN;
  for (uint32_t length = 0; length <= ranking.length && (length < level || ballot.length < level);
       length++) {
    if (length == ballot.length) continue;
    int64_t cost = support_price(&problem->prices, vote, ballot.length, length);
    if (length < level)
      add_existing(moves, cost, ranking_top(ranking, length));
    else if (cost < deep_cost)
      deep_cost = cost, deep_length = length;
  }
  add_existing(moves, deep_cost, ranking_top(ranking, deep_length));
}

void list_moves(Moves *moves, size_t vote) {
  const Problem *problem = moves->search->problem;
  const Prices *prices = &problem->prices;
  Ranking ballot = vote_ballot(problem->election.ballots, vote);
  moves->list.count = moves->entries.count = 0;
  if (unit_price(prices, vote) == FORBIDDEN) return;
  switch (problem->attack) {
  case BRIBERY: list_bribe(moves, vote); break;
  case SWAP: list_swaps(moves, vote); break;
  case SHIFT: list_shifts(moves, vote, ballot); break;
  case EXTENSION: list_extension(moves, vote, ballot); break;
  case SUPPORT: list_lines(moves, vote, ballot); break;
  case LISTED_MOVES:
    for (size_t i = prices->first[vote]; i < prices->first[vote + 1]; i++)
      add_existing(moves, prices->listed[i], vote_ballot(prices->moves, i));
    break;
  case MANIPULATION: break;
  }
}
