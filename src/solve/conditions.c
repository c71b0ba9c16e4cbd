#include "solve/conditions.h"

Scores scores_now(Pool *pool, const Problem *problem, const Stage *stage) {
  const Election *election = &problem->election;
  Scores scores = {NEW(pool, int64_t, election->candidates),
                   NEW(pool, int64_t, election->candidates)};
  for (Candidate c = 0; c < election->candidates; c++) {
    scores.capped[c] = tally_score(election->tally, c, stage->capped_level);
    scores.within[c] = tally_score(election->tally, c, stage->level);
  }
  return scores;
}

void scores_add(Scores scores, const Stage *stage, Ranking ballot, int64_t weight) {
  for (uint32_t i = 0; i < MIN(ballot.length, stage->level); i++) {
    scores.within[ballot.at[i]] += weight;
    if (i < stage->capped_level) scores.capped[ballot.at[i]] += weight;
  }
}

static void add_row(Conditions *conditions, wide floor, int32_t per_weight) {
  PUSH(conditions->pool, conditions->rows, (Condition){floor, per_weight});
}

static void add_factor(Conditions *conditions, Candidate candidate, int32_t capped,
                       int32_t within) {
  PUSH(conditions->pool, conditions->factors,
       (Factor){candidate, (uint32_t)conditions->rows.count - 1, 0, capped, within});
}

void conditions_require_majority(Conditions *conditions, const Stage *stage) {
  if (stage->majority == 0) return;
  add_row(conditions, stage->majority, 0);
  add_factor(conditions, stage->favourite, 0, 1);
}

void conditions_require_cap(Conditions *conditions, const Stage *stage, Candidate opponent) {
  if (stage->cap == NUMBER_LIMIT) return;
  add_row(conditions, -stage->cap, 0);
  add_factor(conditions, opponent, -1, 0);
}

void conditions_require_gap(Conditions *conditions, const Stage *stage, Candidate opponent) {
  if (!stage->has_gap) return;
  add_row(conditions, stage->lead, 0);
  add_factor(conditions, opponent, 0, -1);
  add_factor(conditions, stage->favourite, 0, 1);
}

void conditions_measure_weight(Conditions *conditions) {
  conditions->measures_weight = true;
  conditions->weight_row = conditions->rows.count;
  add_row(conditions, 0, 1);
  add_row(conditions, 0, -1);
}

void conditions_index(Conditions *conditions, Program *program, const Problem *problem,
                      Scores scores) {
  conditions->first_factor = NEW(program->pool, uint32_t, problem->election.candidates);
  for (size_t row = 0; row < conditions->rows.count; row++)
    program_row(program, conditions->rows.items[row].floor);
  for (uint32_t i = 0; i < conditions->factors.count; i++) {
    Factor *factor = &conditions->factors.items[i];
    factor->next = conditions->first_factor[factor->candidate];
    conditions->first_factor[factor->candidate] = i + 1;
    program->needs.items[factor->row] -= (wide)factor->capped * scores.capped[factor->candidate] +
                                         (wide)factor->within * scores.within[factor->candidate];
  }
}

void effect_to_terms(const Conditions *conditions, const int64_t *effect, int64_t weight,
                     Program *program) {
  for (size_t row = 0; row < conditions->rows.count; row++)
    if (effect[row] != 0) program_term(program, row, (wide)effect[row] * weight);
}
