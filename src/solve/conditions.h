/* Linear conditions on a stage's scores, which become the rows of its program. */
#pragma once

#include "program/program.h"
#include "solve/stage.h"

/* Every candidate's score up to the stage's capped level, and up to its level. */
typedef struct {
  int64_t *capped, *within;
} Scores;

Scores scores_now(Pool *pool, const Problem *problem, const Stage *stage);
void scores_add(Scores scores, const Stage *stage, Ranking ballot, int64_t weight);

/* The multiples of one candidate's two scores that count in one row. */
typedef struct {
  Candidate candidate;
  uint32_t row, next; /* `next` chains the factors of one candidate, from 1 */
  int32_t capped, within;
} Factor;

/* The factors' sum, plus `per_weight` for each unit of weight that changes, reaches `floor`. */
typedef struct {
  wide floor;
  int32_t per_weight;
} Condition;

typedef struct {
  Pool *pool;
  VECTOR(Condition) rows;
  VECTOR(Factor) factors;
  uint32_t *first_factor; /* by candidate, from 1; set by `conditions_index` */
  bool measures_weight;
  size_t weight_row;
} Conditions;

/* Each adds one row, if the stage has that condition. */
void conditions_require_majority(Conditions *conditions, const Stage *stage);
void conditions_require_cap(Conditions *conditions, const Stage *stage, Candidate opponent);
void conditions_require_gap(Conditions *conditions, const Stage *stage, Candidate opponent);
/* Adds two rows that count the weight of the voters who change: up, then down. */
void conditions_measure_weight(Conditions *conditions);

/* Makes the rows the program's first ones, given the scores before any change. */
void conditions_index(Conditions *conditions, Program *program, const Problem *problem,
                      Scores scores);

/* Adds `times` what one unit of weight for the candidate on that level gives each row. */
static inline void effect_of_place(const Conditions *conditions, const Stage *stage,
                                   Candidate candidate, uint32_t level, int64_t times,
                                   int64_t *effect) {
  for (uint32_t i = conditions->first_factor[candidate]; i > 0;
       i = conditions->factors.items[i - 1].next) {
    const Factor *factor = &conditions->factors.items[i - 1];
    effect[factor->row] +=
        times * ((level <= stage->capped_level ? factor->capped : 0) + factor->within);
  }
}

static inline void effect_of_ballot(const Conditions *conditions, const Stage *stage,
                                    Ranking ballot, int64_t times, int64_t *effect) {
  for (uint32_t i = 0; i < MIN(ballot.length, stage->level); i++)
    effect_of_place(conditions, stage, ballot.at[i], i + 1, times, effect);
}

/* Gives the program's last choice that effect at that weight. */
void effect_to_terms(const Conditions *conditions, const int64_t *effect, int64_t weight,
                     Program *program);
