/* The one place where a rule, a goal and a winner model become conditions.
 *
 * To elect p in round r: no rival passes an earlier quota, p passes this one, and p leads every
 * rival. If p passes an earlier quota too, it wins there alone, so that needs no condition.
 *
 * To defeat p by c in round r: p passes no earlier quota, c passes this one, and c leads p. If a
 * third candidate decides an earlier round, p loses there.
 *
 * A lead is by 1 where a tie would go the other way, and by 0 otherwise. Under a simplified rule
 * all who pass a quota tie, so to lead by 1 is that the other does not pass. */
#include "search/stage.h"

uint32_t rounds_with_quotas(const Problem *problem) {
  const Election *election = &problem->election;
  uint32_t rounds = election->rule.ranked ? last_round(election) - 1 : 0;
  if (election->rule.rounds || election->rule.complete || !problem->attack->longest_ballot)
    return rounds;
  /* Past the longest ballot no score rises, so no further level can decide. */
  return MIN(rounds, MAX(election->ballots->longest, problem->attack->longest_ballot(problem)));
}

Totals totals_with(const Problem *problem, int64_t joining, bool or_fewer) {
  int64_t total = problem->election.ballots->total_weight + joining;
  /* A simple majority is linear in any total: twice the score exceeds it. */
  if (problem->moves_weight || or_fewer) return (Totals){0, NUMBER_LIMIT, {2, -1, 1}};
  return (Totals){total, total, {1, 0, problem_majority(problem, total)}};
}

typedef struct {
  Stage *stage;
  Pool *pool;
  const Problem *problem;
} Writer;

static bool total_moves(const Writer *writer) {
  return writer->problem->moves_weight ||
         writer->stage->totals->least < writer->stage->totals->most;
}

static void require(const Writer *writer, uint32_t round, Candidate ahead, Candidate behind,
                    Quota terms) {
  Stage *stage = writer->stage;
  if (stage->rounds.count == 0 || LAST(stage->rounds) != round)
    PUSH(writer->pool, stage->rounds, round);
  PUSH(writer->pool, stage->conditions,
       (Condition){round, (uint32_t)stage->rounds.count - 1, ahead, behind, terms.per_score,
                   terms.per_weight, terms.floor});
}

static Quota quota_of(const Writer *writer, uint32_t number) {
  const Rounds *rounds = writer->problem->election.rule.rounds;
  if (!rounds) return writer->stage->totals->majority;
  const Round *round = &rounds->items[number - 1];
  if (!total_moves(writer))
    return (Quota){1, 0, least_passing(round, writer->stage->totals->least)};
  if ((wide)round->denominator * rounds->most_points > NUMBER_LIMIT / 2)
    pool_fail(writer->pool, "a quota's denominator times the points exceeds the limit of 2^61");
  return round_quota(round);
}

static void keep_below_quota(const Writer *writer, uint32_t round, Candidate who) {
  require(writer, round, NOBODY, who, below_quota(quota_of(writer, round)));
}

static void require_lead(const Writer *writer, Candidate over, bool strict) {
  const Election *election = &writer->problem->election;
  const Stage *stage = writer->stage;
  if (!election->rule.simplified || stage->round == last_round(election))
    require(writer, stage->round, stage->favourite, over, (Quota){1, 0, strict});
  else if (strict)
    keep_below_quota(writer, stage->round, over);
}

void stage_write(Stage *stage, Pool *pool, const Problem *problem) {
  const Writer writer = {stage, pool, problem};
  const Rule *rule = &problem->election.rule;
  uint32_t round = stage->round;
  bool last = round == last_round(&problem->election), mixed = problem->elect && problem->wins_tie;
  bool strict = problem->elect       ? problem->unique
                : stage->whole_round ? !problem->unique
                                     : !wins_tie(problem, stage->favourite);
  Candidate opponents = problem->elect ? EVERY_RIVAL : problem->target;
  stage->conditions.count = stage->rounds.count = 0;
  /* A quota that implies the next needs no condition, if the next has one. */
  bool capped_here = rule->simplified && !last && strict && !mixed;
  for (uint32_t earlier = rule->rounds ? 1 : MAX(round - 1, 1); earlier < round; earlier++)
    if (rule->rounds ? !(earlier + 1 < round && rule->rounds->items[earlier - 1].implies_next)
                     : rule->ranked && !capped_here)
      keep_below_quota(&writer, earlier, opponents);
  if (!last) require(&writer, round, stage->favourite, NOBODY, quota_of(&writer, round));
  require_lead(&writer, mixed ? TIE_WINNERS : opponents, mixed || strict);
  if (mixed) require_lead(&writer, TIE_LOSERS, false);
  if (!total_moves(&writer)) return;
  if (stage->totals->least > 0)
    require(&writer, round, NOBODY, NOBODY, (Quota){0, 1, stage->totals->least});
  if (stage->totals->most < NUMBER_LIMIT)
    require(&writer, round, NOBODY, NOBODY, (Quota){0, -1, -stage->totals->most});
}

void stage_find_zones(Stage *stage, Pool *pool, const Problem *problem) {
  const Rule *rule = &problem->election.rule;
  uint32_t depth = 0;
  for (size_t i = 0; i < stage->rounds.count; i++)
    depth =
        MAX(depth, MIN(rule_places(rule, stage->rounds.items[i]), problem->election.candidates));
  stage->zone_ends.count = 0;
  for (uint32_t level = rule->rounds ? 1 : MAX(depth - 1, 1); level <= depth; level++) {
    bool ends = level == depth;
    for (size_t i = 0; i < stage->rounds.count && !ends; i++)
      ends = rule_points(rule, stage->rounds.items[i], level) !=
             rule_points(rule, stage->rounds.items[i], level + 1);
    if (ends) PUSH(pool, stage->zone_ends, level);
  }
}

wide condition_deficit(const Problem *problem, const Condition *condition) {
  const Tally *tally = problem->election.tally;
  Candidate behind = condition->behind;
  wide lead = 0;
  if (behind == EVERY_RIVAL) lead = -tally_leader(tally, condition->round, problem->target).score;
  if (behind < TIE_LOSERS) lead = -tally_score(tally, behind, condition->round);
  for (Candidate c = 0; (behind == TIE_WINNERS || behind == TIE_LOSERS) && c < tally->candidates;
       c++)
    if (is_behind(problem, condition, c))
      lead = MIN(lead, -tally_score(tally, c, condition->round));
  if (condition->ahead != NOBODY) lead += tally_score(tally, condition->ahead, condition->round);
  return condition->floor - condition->per_score * lead -
         (wide)condition->per_weight * problem->election.ballots->total_weight;
}

/* The most that a unit of weight can do for the condition, by leaving an old ballot and by casting
 * a new one. A complete ballot gives everyone at least the last place's points. */
static wide condition_reach(const Problem *problem, const Condition *condition) {
  const Election *election = &problem->election;
  const Attack *attack = problem->attack;
  int64_t leaves = attack->subject == VOTES, casts = !(leaves && attack->picks),
          top = rule_points(&election->rule, condition->round, 1),
          bottom = election->rule.complete
                       ? rule_points(&election->rule, condition->round, election->candidates)
                       : 0;
  wide gained = condition->ahead == NOBODY ? 0 : casts * top - leaves * bottom;
  wide lost =
      condition->behind == NOBODY || attack->never_takes ? 0 : leaves * top - casts * bottom;
  return condition->per_score * (gained + lost) + (wide)condition->per_weight * (casts - leaves);
}

wide stage_weight_needed(const Problem *problem, const Stage *stage) {
  wide needed = 0;
  if (problem->moves_weight && !problem->attack->picks) return 0; /* a voter may gain any weight */
  for (size_t i = 0; i < stage->conditions.count; i++) {
    wide deficit = condition_deficit(problem, &stage->conditions.items[i]);
    if (deficit <= 0) continue;
    wide reach = condition_reach(problem, &stage->conditions.items[i]);
    if (reach <= 0) return INFINITE_COST;
    needed = MAX(needed, reach == 1 ? deficit : divide_up(deficit, reach));
  }
  return needed;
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
