#include "search/moves.h"

#include "base/heap.h"
#include "search/ballot_walk.h"

#define DEARER(a, b) ((a).net > (b).net)
DEFINE_HEAP(Ranked, ranked, DEARER)

void moves_add(Moves *moves, int64_t price, Ranking ballot) {
  if (price < moves->cutoff)
    PUSH(moves->pool, moves->list, (Listed){{price, moves->weight, ballot}, 0});
}

Candidate *moves_write(Moves *moves, int64_t price, uint32_t length) {
  size_t start = moves->entries.count;
  RESERVE(moves->pool, moves->entries, start + length);
  moves->entries.count += length;
  PUSH(moves->pool, moves->list, (Listed){{price, moves->weight, {NULL, length}}, start});
  return moves->entries.items + start;
}

Candidate *moves_rank(Moves *moves, wide net, int64_t price, uint32_t length) {
  size_t index = moves->list.count;
  if (index < moves->wanted)
    moves_write(moves, price, length);
  else
    index = ranked_pop(moves->ranked.items, &moves->ranked.count).index;
  moves->list.items[index].move.price = price;
  PUSH(moves->pool, moves->ranked, (Ranked){net, index});
  ranked_rise(moves->ranked.items, moves->ranked.count - 1);
  if (moves->ranked.count == moves->wanted) moves->limit = moves->ranked.items[0].net;
  return moves->entries.items + moves->list.items[index].start;
}

bool moves_spend(Moves *moves, size_t steps) {
  watch_tick(&moves->search->watch, steps);
  moves->allowance -= MIN(moves->allowance, steps);
  return moves->allowance > 0;
}

Ranking best_ballot(Moves *moves) {
  const Problem *problem = moves->search->problem;
  if (!moves->best.at)
    moves->best = stage_best_ballot(problem, moves->stage,
                                    NEW(moves->pool, Candidate, problem->election.candidates));
  return moves->best;
}

static void list_every_ballot(Moves *moves, size_t vote) {
  uint32_t candidates = moves->search->problem->election.candidates;
  if (!moves->memo) moves->memo = NEW(moves->pool, uint32_t, 2 * (size_t)candidates);
  uint32_t *scratch = moves->memo;
  BallotWalk walk = {.vote = vote, .ballot = scratch + candidates};
  wide passed_over = 0;
  while (moves_spend(moves, 64 + (size_t)candidates) &&
         ballot_walk_next(moves->search, &walk, moves->cutoff - 1, &passed_over, scratch))
    memcpy(moves_write(moves, walk.price, walk.length), walk.ballot,
           walk.length * sizeof(Candidate));
}

bool moves_begin(Moves *moves, size_t vote) {
  const Problem *problem = moves->search->problem;
  moves->list.count = moves->entries.count = moves->ranked.count = 0;
  moves->weight = vote_weight(problem->offered, vote);
  return !problem->attack->sums_prices || unit_price(&problem->prices, vote) != FORBIDDEN;
}

void list_moves(Moves *moves, size_t vote) {
  const Problem *problem = moves->search->problem;
  const Attack *attack = problem->attack;
  if (!moves_begin(moves, vote)) return;
  if (moves->whole_ballots) {
    for (size_t i = 0; i < moves->whole_ballots->votes; i++)
      moves_add(moves, unit_price(&problem->prices, vote), vote_ballot(moves->whole_ballots, i));
  } else if (attack->any_ballot) {
    moves_add(moves, unit_price(&problem->prices, vote), best_ballot(moves));
  } else if (attack->allowed) {
    Move move;
    for (size_t i = 0; attack->allowed(problem, vote, i, &move); i++)
      if (move.price < moves->cutoff) PUSH(moves->pool, moves->list, (Listed){move, 0});
  } else {
    (attack->moves ? attack->moves : list_every_ballot)(moves, vote);
  }
}

/* Moves of several weights are measured in their greatest common divisor. */
static int64_t common_unit(const Moves *moves, const Rows *rows, int64_t old_weight) {
  wide unit = old_weight, heaviest = old_weight, largest = 0;
  for (size_t i = 0; i < moves->list.count; i++) {
    unit = greatest_common_divisor(unit, moves->list.items[i].move.weight);
    heaviest = MAX(heaviest, moves->list.items[i].move.weight);
  }
  for (size_t i = 0; i < rows->factors.count && heaviest > unit; i++) {
    const Factor *factor = &rows->factors.items[i];
    largest = MAX(largest, wide_abs(factor->times) * rule_points(rows->rule, factor->round, 1));
  }
  for (size_t i = 0; i < rows->list.count && heaviest > unit; i++)
    largest = MAX(largest, wide_abs(rows->list.items[i].per_weight));
  if (heaviest > unit && heaviest / MAX(unit, 1) * largest > NUMBER_LIMIT / 4)
    pool_fail(moves->pool, "a move's weight times the rule's numbers exceeds the limit of 2^60");
  return (int64_t)MAX(unit, 1);
}

void effects_begin(Effects *effects, const Moves *moves, const Rows *rows, size_t vote) {
  const Problem *problem = moves->search->problem;
  Move old = staying(problem, vote);
  effects->unit = problem->moves_weight ? common_unit(moves, rows, old.weight) : moves->weight;
  for (size_t row = 0; row < rows->list.count; row++)
    effects->leaving[row] = rows->list.items[row].per_changed;
  if (old.weight > 0)
    effect_of_voter(rows, old.ballot,
                    old.weight == effects->unit ? -1 : -old.weight / effects->unit,
                    effects->leaving);
}

void effects_of_move(const Effects *effects, const Rows *rows, Move move, int64_t *effect) {
  memcpy(effect, effects->leaving, rows->list.count * sizeof *effect);
  if (move.weight > 0)
    effect_of_voter(rows, move.ballot,
                    move.weight == effects->unit ? 1 : move.weight / effects->unit, effect);
}
