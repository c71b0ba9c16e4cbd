#include "control/voters/stages.h"

#include "program/program.h"
#include "search/stage.h"

#define NEW_ROWS_AT_ONCE 10

typedef struct {
  Candidate candidate;
  uint32_t round;
} Score;

static const Score NO_SCORE = {NOBODY, 1};

/* A condition as in search/stage.h, but on one part, and its scores may be of different rounds. */
typedef struct {
  int part;
  Score ahead, behind;
  Quota terms;
} Demand;

typedef struct {
  Pool *pool;
  Partition *point;
  VECTOR(Demand) demands;
  size_t fresh;        /* how many of them are written for the first time */
  bool missed;         /* the point misses one */
  size_t *variable_of; /* by kind */
} Writer;

/* Most conditions never bind. One that has a flag is left out until the point first misses it. */
static void require(Writer *writer, Demand d, bool *binds) {
  bool written = !binds || *binds;
  if (!written && writer->fresh >= NEW_ROWS_AT_ONCE) return;
  const Count *count = &writer->point->parts[d.part];
  wide lead = count_score(count, d.ahead.candidate, d.ahead.round) -
              count_score(count, d.behind.candidate, d.behind.round);
  bool missed = d.terms.per_score * lead + (wide)d.terms.per_weight * count->total < d.terms.floor;
  if (!written && !missed) return;
  writer->fresh += written ? 0 : 1;
  writer->missed |= missed;
  if (binds) *binds = true;
  PUSH(writer->pool, writer->demands, d);
}

static Quota quota_of(const Count *count, const Outcome *outcome, uint32_t round) {
  return count->rule ? round_quota(&count->rule->items[round - 1]) : outcome->totals.majority;
}

/* Nobody passes an earlier quota, the winners pass this one and tie, and they lead the losers.
 *
 * Bucklin's scores only rise. So before the round is known a winner has at most its score of the
 * latest round, and anyone at least that of the earliest; and one earlier quota stands for all. */
static void require_outcome(Writer *writer, const Outcome *outcome, int part) {
  const Count *count = &writer->point->parts[part];
  uint32_t earliest = outcome->earliest, latest = outcome->latest;
  /* Under a simplified rule all who pass a quota tie, so to lose is not to pass. */
  bool by_quota = count->simplified && earliest < count->rounds;
  bool bounded = earliest == latest || !count->rule;
  Candidate winner = bounded && !by_quota ? first_with(outcome, count->candidates, WINS) : NOBODY;
  require(writer, (Demand){part, NO_SCORE, NO_SCORE, {0, 1, outcome->totals.least}}, NULL);
  require(writer, (Demand){part, NO_SCORE, NO_SCORE, {0, -1, -outcome->totals.most}}, NULL);
  for (Candidate c = 0; c < count->candidates; c++) {
    Prospect *it = &outcome->of[c];
    bool loses = it->fate == LOSES;
    if (it->fate == WINS && bounded && latest < count->rounds)
      require(writer, (Demand){part, {c, latest}, NO_SCORE, quota_of(count, outcome, latest)},
              NULL);
    if (it->fate == WINS && winner < c)
      require(writer, (Demand){part, {c, latest}, {winner, earliest}, {1, 0, 0}}, NULL);
    uint32_t fails = loses && by_quota ? earliest : earliest - 1;
    for (uint32_t round = count->rule ? 1 : MAX(fails, 1); round <= fails; round++)
      require(writer,
              (Demand){part, NO_SCORE, {c, round}, below_quota(quota_of(count, outcome, round))},
              &it->quota_binds);
    if (winner != NOBODY)
      require(writer, (Demand){part, {winner, latest}, {c, earliest}, {1, 0, loses}},
              &it->lead_binds);
  }
  watch_tick(count->watch, (size_t)count->candidates * earliest);
}

static int64_t points(const Rule *rule, const uint32_t *levels, Score score) {
  if (score.candidate == NOBODY || levels[score.candidate] == 0) return 0;
  return rule->ranked ? rule_points(rule, score.round, levels[score.candidate]) : 1;
}

/* Kinds that do the same for every demand share a variable. The second part has everyone who is
 * not in the first. */
static void write_program(Writer *writer, Program *program) {
  const Electorate *electorate = writer->point->electorate;
  const Election *election = &electorate->search->problem->election;
  const Demand *demands = writer->demands.items;
  size_t rows = writer->demands.count;
  uint32_t *levels = NEW(writer->pool, uint32_t, election->candidates);
  writer->variable_of = NEW(writer->pool, size_t, electorate->kinds.list.count);
  Interner variables = {.pool = writer->pool};
  Key leads = {NEW(writer->pool, int64_t, rows + 1), rows + 1, rows + 1};
  for (size_t k = 0; k < electorate->kinds.list.count; k++) {
    Kind kind = electorate->kinds.list.items[k];
    for (uint32_t i = 0; i < kind.ballot.length; i++) levels[kind.ballot.at[i]] = i + 1;
    for (size_t row = 0; row < rows; row++)
      leads.items[row] = points(&election->rule, levels, demands[row].ahead) -
                         points(&election->rule, levels, demands[row].behind);
    for (uint32_t i = 0; i < kind.ballot.length; i++) levels[kind.ballot.at[i]] = 0;
    leads.items[rows] = kind.weight;
    watch_tick(&electorate->search->watch, 4 * rows + 2 * (size_t)kind.ballot.length);
    size_t variable = writer->variable_of[k] = intern(&variables, &leads);
    if (variable == program->groups.count) {
      program_variable(program, 0, 0);
      for (size_t row = 0; row < rows; row++) {
        Quota terms = demands[row].terms;
        wide amount = ((wide)terms.per_score * leads.items[row] + terms.per_weight) * kind.weight;
        program_term(program, row, demands[row].part == 0 ? amount : -amount);
      }
    }
    Choice *choices = &program->choices.items[2 * variable];
    choices[0].most = choices[1].most = program->groups.items[variable].count += kind.count;
  }
  for (size_t row = 0; row < rows; row++) program_row(program, demands[row].terms.floor);
  for (size_t i = 1; i < program->choices.count; i += 2)
    for (size_t t = program->choices.items[i].first; t < program->choices.items[i].end; t++) {
      Term term = program->terms.items[t];
      if (demands[term.row].part == 1)
        program->needs.items[term.row] += term.amount * program->choices.items[i].most;
    }
}

static void move_point(const Writer *writer, const int64_t *taken) {
  const Electorate *electorate = writer->point->electorate;
  int64_t *placed = NEW(writer->pool, int64_t, electorate->kinds.list.count);
  for (size_t k = 0; k < electorate->kinds.list.count; k++) {
    size_t variable = writer->variable_of[k];
    int64_t left = taken[2 * variable + 1] - placed[variable];
    partition_set(writer->point, k, MIN(electorate->kinds.list.items[k].count, left));
    placed[variable] += writer->point->first[k];
  }
}

bool stages_refuted(Partition *point, const Outcome *outcomes, int effort, size_t programs) {
  Search *search = point->electorate->search;
  for (; programs > 0 && search->cost > 0; programs--) {
    Writer writer = {pool_child(search->pool), .point = point};
    for (int part = 0; part < 2; part++) require_outcome(&writer, &outcomes[part], part);
    bool refuted = false, moved = false;
    if (writer.missed) {
      Program program = {.pool = writer.pool};
      write_program(&writer, &program);
      const int64_t *taken = program_satisfy(&program, &search->watch, effort, &refuted);
      if (taken) move_point(&writer, taken);
      moved = taken != NULL;
    }
    pool_release(search->pool, writer.pool);
    if (!moved) return refuted;
    partition_try(point);
  }
  return false;
}
