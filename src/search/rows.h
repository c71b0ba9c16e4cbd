/* A stage's conditions as the rows of a program, and the scores that they are about. */
#pragma once

#include "program/program.h"
#include "search/stage.h"

/* Every candidate's score in each of the stage's rounds. */
typedef struct {
  const Problem *problem;
  const Stage *stage;
  int64_t *by_slot; /* and then by candidate */
  int64_t total_weight;
} Scores;

Scores scores_now(Pool *pool, const Problem *problem, const Stage *stage);
void scores_add(Scores *scores, Ranking ballot, int64_t weight);

static inline int64_t *scores_in(const Scores *scores, uint32_t slot) {
  return scores->by_slot + (size_t)slot * scores->problem->election.candidates;
}

/* By how much the scores exceed the condition, with that candidate as the one behind. */
wide scores_slack(const Scores *scores, const Condition *condition, Candidate behind);

/* A multiple of one candidate's score in one round, which counts in one row. */
typedef struct {
  Candidate candidate;
  uint32_t row, next; /* `next` chains the factors of one candidate, from 1 */
  uint32_t round;
  int64_t times;
} Factor;

/* The factors' sum, plus so much for each unit of the total weight, and for each unit of weight
 * that changes, reaches `floor`. */
typedef struct {
  wide floor;
  int64_t per_weight, per_changed;
} Row;

typedef struct {
  Pool *pool;
  VECTOR(Row) list;
  VECTOR(Factor) factors;
  /* If set, a voter who may cast any ballot casts one of these, and none needs packing. */
  const Ballots *whole_ballots;
  /* Set by `rows_index`. */
  const Rule *rule;
  uint32_t depth;
  uint32_t *first_factor; /* by candidate, from 1 */
} Rows;

/* Adds a row for the condition, with that candidate as the one behind. */
void rows_require(Rows *rows, const Condition *condition, Candidate behind);
/* The same, but summed into the last row. */
void rows_sum(Rows *rows, const Condition *condition, Candidate behind);
/* Replaces the rows by all of the stage's. Given a price for each of those, it leaves out the rows
 * on rivals that have none. */
void rows_of_stage(Rows *rows, const Problem *problem, const Stage *stage, const wide *prices);

/* Makes the rows the program's first ones, given the election as it stands. */
void rows_index(Rows *rows, Program *program, const Problem *problem, const Stage *stage);

/* Each adds `times` what one unit of weight gives each row: for the candidate on that level, or
 * with a whole ballot. */
static inline void effect_of_place(const Rows *rows, Candidate candidate, uint32_t level,
                                   int64_t times, int64_t *effect) {
  for (uint32_t i = rows->first_factor[candidate]; i > 0; i = rows->factors.items[i - 1].next) {
    const Factor *factor = &rows->factors.items[i - 1];
    effect[factor->row] += times * factor->times * rule_points(rows->rule, factor->round, level);
  }
}

static inline void effect_of_ballot(const Rows *rows, Ranking ballot, int64_t times,
                                    int64_t *effect) {
  for (uint32_t i = 0; i < MIN(ballot.length, rows->depth); i++)
    effect_of_place(rows, ballot.at[i], i + 1, times, effect);
}

/* Adds what a voter of that weight gives each row, with a ballot and towards the total. */
void effect_of_voter(const Rows *rows, Ranking ballot, int64_t weight, int64_t *effect);

/* Gives the program's last choice that effect at that weight. */
void effect_to_terms(const Rows *rows, const int64_t *effect, int64_t weight, Program *program);
