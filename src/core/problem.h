/* One question: an election, a goal, what voters may do, and at what price. */
#pragma once

#include "core/attack.h"

/* Voters of one weight: some of one vote, or manipulators, whose vote is NEW_VOTERS. */
typedef struct {
  size_t vote;
  int64_t count, weight;
} Bloc;

/* A score passes if per_score * score + per_weight * total weight >= floor. */
typedef struct {
  int64_t per_score, per_weight;
  wide floor;
} Quota;

/* Total weights that an attack may leave, and the Bucklin family's majority at any of them. */
typedef struct {
  int64_t least, most;
  Quota majority;
} Totals;

struct Problem {
  Election election;
  const Attack *attack;
  /* The votes that changes and prices name: the election's, a pool's, or one for each candidate
   * who may be picked, whose ballot is that candidate. */
  const Ballots *offered;
  Candidate target;
  bool elect, tie_break;
  bool unique;          /* some rival wins a tie with the target */
  const bool *wins_tie; /* by candidate, if only some rivals win a tie with the target */
  bool promote, runoff; /* of a partition */
  Prices prices;
  bool has_budget;
  int64_t budget;

  bool has_coalition;    /* without one, the smallest is sought */
  const Bloc *coalition; /* distinct weights, heaviest first */
  size_t blocs;

  bool moves_weight;    /* some move adds weight or takes it away */
  const Totals *ranges; /* then a user's threshold, in pieces on which it is linear */
  size_t range_count;

  /* A user's rule. Each may be NULL, and each may unwind with an error. */
  void *script;
  int64_t (*threshold)(const Problem *problem, int64_t total_weight);
  const Rounds *(*rounds_among)(const Problem *problem, uint32_t candidates);
  void (*winners)(const Problem *problem, const Changes *changes, const bool *stands, bool *wins);
};

int64_t problem_majority(const Problem *problem, int64_t total_weight);
Case problem_case(const Problem *problem);

/* Whether the target loses by tying with the rival. This is all there is to a winner model. */
static inline bool wins_tie(const Problem *problem, Candidate rival) {
  return problem->wins_tie ? problem->wins_tie[rival] : problem->unique;
}

/* What a voter casts who does not change. */
static inline Move staying(const Problem *problem, size_t vote) {
  if (problem->attack->subject != VOTES) return (Move){0};
  return (Move){0, vote_weight(problem->offered, vote), vote_ballot(problem->offered, vote)};
}

static inline bool move_stays(const Problem *problem, size_t vote, Move move) {
  Move old = staying(problem, vote);
  return !problem->attack->picks && problem->attack->subject == VOTES &&
         move.weight == old.weight && ranking_equal(move.ballot, old.ballot);
}

/* A lower bound on the price of changing one voter of the vote; FORBIDDEN if none can change. */
int64_t least_price(const Problem *problem, size_t vote);

/* A cost that no attack of paid voters is above, or else one above NUMBER_LIMIT. */
wide dearest_attack(const Problem *problem);

/* The price for one voter of the vote to cast a valid ballot with that weight, straight from the
 * attack's definition; FORBIDDEN if it cannot be. `scratch` is as for the attack's `price`. */
int64_t change_price(const Problem *problem, size_t vote, Ranking ballot, int64_t weight,
                     uint32_t *scratch);
