#include "solve/stage.h"

Deficits stage_deficits(const Problem *problem, const Stage *stage) {
  const Tally *tally = problem->election.tally;
  int64_t score = tally_score(tally, stage->favourite, stage->level);
  int64_t capped = problem->elect ? tally_leader(tally, stage->capped_level, problem->target).score
                                  : tally_score(tally, problem->target, stage->capped_level);
  int64_t within = problem->elect ? tally_leader(tally, stage->level, problem->target).score
                                  : tally_score(tally, problem->target, stage->level);
  return (Deficits){(wide)stage->majority - score, (wide)capped - stage->cap,
                    stage->has_gap ? (wide)within + stage->lead - score : 0};
}

Ranking stage_best_ballot(const Problem *problem, const Stage *stage, Candidate *out) {
  uint32_t length = 0;
  out[length++] = stage->favourite;
  if (problem->elect || !problem->election.rule.complete) return (Ranking){out, length};
  for (Candidate c = 0; c < problem->election.candidates; c++)
    if (c != stage->favourite && c != problem->target) out[length++] = c;
  out[length++] = problem->target;
  return (Ranking){out, length};
}
