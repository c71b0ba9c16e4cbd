/* What a branch rules out. Save under Borda, a bound on a score comes from the best and the worst
 * place that the candidate can have on each ballot, since points never rise with the place. */
#include "control/borda.h"

/* With more cells than this in the table of places, or more ways of counting than this in a range
 * of sizes, bounds would cost more than they save. */
enum { MOST_CELLS = 1 << 22, MOST_RULES = 3 };

typedef struct {
  Candidate candidate;
  uint32_t best, worst; /* places, from 0 */
} Entry;

struct Bounds {
  const Slates *slates;
  const Profile *profile;
  const Problem *problem;
  uint32_t candidates;
  Standing *offers; /* with their prices as scores, cheapest first */
  const Borda *borda;
  bool by_size; /* the rounds may depend on how many stand */
  Branch *branch;
  wide money; /* what the branch may still spend */
  bool changed, empty;
  int64_t (*places)[SIDES]; /* the weight by place and candidate */
  Entry *entries;           /* of one ballot */
  /* By candidate. */
  int64_t (*scores)[SIDES];
  bool *early; /* sure to pass an earlier round */
  bool *possible, *may_win[2];
  double *strength;
};

Bounds *bounds_of(const Slates *slates) {
  Pool *pool = slates->search->pool;
  uint32_t candidates = slates->profile->candidates;
  size_t cells = (size_t)candidates * slates->profile->longest;
  Bounds *b = NEW(pool, Bounds, 1);
  *b = (Bounds){slates,
                slates->profile,
                slates->profile->problem,
                candidates,
                NEW(pool, Standing, candidates),
                .places = cells <= MOST_CELLS ? pool_alloc(pool, cells, sizeof *b->places) : NULL,
                .entries = NEW(pool, Entry, candidates),
                .scores = pool_alloc(pool, candidates, sizeof *b->scores),
                .early = NEW(pool, bool, candidates),
                .possible = NEW(pool, bool, candidates),
                .may_win = {NEW(pool, bool, candidates), NEW(pool, bool, candidates)},
                .strength = NEW(pool, double, candidates)};
  b->borda = borda_of(pool, b->profile);
  b->by_size = b->problem->election.rule.rounds && !b->borda;
  for (Candidate c = 0; c < candidates; c++) b->offers[c] = (Standing){c, slates->price[c]};
  sort_standings(b->offers, candidates);
  return b;
}

static uint8_t *states_of(const Bounds *b, int election) {
  return b->branch->states + (size_t)election * b->candidates;
}

static void require(Bounds *b, int election, Candidate c, uint8_t state) {
  uint8_t *states = states_of(b, election);
  b->changed |= states[c] != state;
  b->empty |= (states[c] &= state) == 0;
  if (election != FINAL) states_of(b, FIRST + SECOND - election)[c] &= OPEN ^ state;
}

static Field field_of(Bounds *b, int election, uint32_t low, uint32_t high) {
  const uint8_t *states = states_of(b, election);
  uint32_t in = 0, live = 0;
  for (Candidate c = 0; c < b->candidates; c++) in += states[c] == IN, live += states[c] != OUT;
  Range *size = &b->branch->size[election];
  *size = (Range){MAX(MAX(low, in), size->low), MIN(MIN(high, live), size->high)};
  b->empty |= size->low > size->high;
  Field field = {election, states, *size, size->high - in, live - size->low};
  for (Candidate c = 0; c < b->candidates && (field.joins == 0 || field.leaves == 0); c++)
    if (states[c] == OPEN) require(b, election, c, field.joins == 0 ? OUT : IN);
  return field;
}

/* The slate's field. Money buys no more picks than it does of the cheapest. */
static Field spend(Bounds *b, wide limit, uint32_t *picks) {
  const Slates *slates = b->slates;
  const uint8_t *states = states_of(b, FIRST);
  uint32_t size = *picks = 0;
  b->money = limit;
  for (Candidate c = 0; c < b->candidates; c++) {
    if (states[c] == (slates->usual[c] ? OUT : IN)) b->money -= slates->price[c];
    if (states[c] != OPEN) require(b, FIRST, c, states[c]);
    size += states[c] == OPEN ? slates->usual[c] : states[c] == IN;
  }
  b->empty |= b->money < 0;
  wide left = b->money;
  for (Standing *offer = b->offers; offer < b->offers + b->candidates; offer++) {
    if (states[offer->candidate] != OPEN) continue;
    if (offer->score > b->money)
      require(b, FIRST, offer->candidate, slates->usual[offer->candidate] ? IN : OUT);
    *picks += (left -= offer->score) >= 0;
  }
  return field_of(b, FIRST, size - MIN(size, *picks), size + *picks);
}

/* Above a candidate stand at least those who must, and those who may less all who can leave; at
 * most those who may, and those who must with all who can join. Though their ranges overlap, a
 * ballot gives no lead to the lower of a rival and the target. */
static void tabulate(Bounds *b, Field field) {
  if (b->borda) { /* as one level */
    borda_bounds(b->borda, field, b->places);
    return;
  }
  const Profile *profile = b->profile;
  Candidate target = b->problem->target;
  bool elect = b->problem->elect;
  size_t width = b->candidates, cells = width * MIN(profile->longest, field.size.high);
  int64_t(*restrict places)[SIDES] = memset(b->places, 0, cells * sizeof *places);
  Entry *restrict entries = b->entries;
  watch_tick(profile->watch, 3 * profile->entries + 2 * cells);
  for (size_t i = 0; i < profile->kinds.list.count; i++) {
    const Kind kind = profile->kinds.list.items[i];
    uint32_t in = 0, live = 0, at = UNRANKED;
    for (uint32_t j = 0; j < kind.ballot.length; j++) {
      Candidate c = kind.ballot.at[j];
      uint32_t state = field.states[c];
      if (c == target && state != OUT) at = live;
      entries[live] = (Entry){c, MAX(in + field.leaves, live) - field.leaves,
                              MIN(live, in + field.joins - (state == OPEN))};
      in += state == IN, live += state != OUT;
    }
    for (uint32_t j = 0; j < live; j++) {
      Entry entry = entries[j];
      uint32_t versus = elect ? entry.worst : entry.best;
      if (at != UNRANKED && (elect ? j < at : j > at))
        versus = elect ? MIN(versus, entries[at].best) : MAX(versus, entries[at].worst);
      places[entry.best * width + entry.candidate][MOST] += kind.weight;
      places[entry.worst * width + entry.candidate][LEAST] += kind.weight;
      places[versus * width + entry.candidate][VERSUS] += kind.weight;
    }
  }
}

/* Whether the rule counts the same among that many candidates as among one more. */
static bool counts_alike(const Profile *profile, uint32_t size) {
  const Rounds *fewer = profile_rounds(profile, size), *more = profile_rounds(profile, size + 1);
  for (uint32_t i = 0; i < fewer->count; i++) {
    const Round *x = &fewer->items[i], *y = &more->items[i];
    if (fewer->count != more->count || x->places != MIN(y->places, size) ||
        x->numerator != y->numerator || x->denominator != y->denominator ||
        memcmp(x->points, y->points, x->places * sizeof(int64_t)) != 0)
      return false;
  }
  return true;
}

static bool has_few_rules(const Bounds *b, Range size) {
  uint32_t rules = 1;
  for (uint32_t i = MAX(size.low, 1); i < size.high && b->by_size && rules <= MOST_RULES; i++)
    rules += !counts_alike(b->profile, i);
  return rules <= MOST_RULES;
}

/* A walk over the rounds for each size of a field, which keeps `scores` and `early` up to date.
 * Setting `last` skips the rest of a size's rounds. */
typedef struct {
  uint32_t size, round;
  int64_t quota;
  bool last;
} Walk;

static bool next_round(Bounds *b, Field field, Walk *walk) {
  const Profile *profile = b->profile;
  uint32_t smallest = MAX(field.size.low, 1);
  if (walk->last && !b->by_size) return false;
  if (walk->last) {
    do *walk = (Walk){.size = walk->size - 1};
    while (walk->size >= smallest && counts_alike(profile, walk->size));
  }
  if (walk->size < smallest) return false;
  for (Candidate c = 0; c < b->candidates; c++)
    b->early[c] = walk->round > 0 && (b->early[c] || b->scores[c][LEAST] >= walk->quota);
  const Rounds *rounds = b->by_size ? profile_rounds(profile, walk->size) : NULL;
  const Round *round = rounds ? &rounds->items[walk->round] : NULL;
  if (round || walk->round == 0) memset(b->scores, 0, b->candidates * sizeof *b->scores);
  uint32_t levels = b->borda ? 1 : MIN(profile->longest, walk->size),
           first = round ? 0 : walk->round, end = round ? MIN(levels, round->places) : first + 1;
  for (size_t place = first; place < end; place++) {
    int64_t points = round ? round->points[place] : 1;
    for (size_t c = 0; c < b->candidates; c++)
      for (int side = 0; side < SIDES; side++)
        b->scores[c][side] += points * b->places[place * b->candidates + c][side];
  }
  for (Candidate c = 0; c < b->candidates; c++) b->strength[c] += (double)b->scores[c][LEAST];
  watch_tick(profile->watch, (size_t)(4 + 2 * (end - first)) * b->candidates);
  walk->quota = profile_quota(profile, walk->size, ++walk->round);
  walk->last = walk->round == (rounds ? rounds->count : levels);
  return true;
}

/* Whether this may be the first round that the candidate passes, or the last of all. */
static bool may_decide(const Bounds *b, const Walk *walk, Candidate c) {
  return !b->early[c] && (walk->last || b->scores[c][MOST] >= walk->quota);
}

static bool surely_beats(const Bounds *b, Field field, const Walk *walk, Candidate c) {
  const int64_t *rival = b->scores[c], most = b->scores[b->problem->target][MOST];
  bool tie = b->slates->wins_tie[field.election][c];
  /* Under a simplified rule a lead may count as a tie. */
  return c != b->problem->target &&
         (b->early[c] || beats_by(b->profile, rival[LEAST], most, walk->quota, tie) > 0 ||
          ((tie || !b->problem->election.rule.simplified) && rival[VERSUS] + tie > most));
}

/* Whether the target may win in this round: all rivals who are sure to beat it must be able to
 * leave at once. Marks the others as possible. */
static bool may_elect(Bounds *b, Field field, const Walk *walk) {
  if (!may_decide(b, walk, b->problem->target)) return false;
  wide money = b->money;
  for (Candidate c = 0; c < b->candidates; c++) {
    if (field.states[c] == OUT || !surely_beats(b, field, walk, c)) continue;
    if (field.election == FIRST && b->slates->usual[c]) money -= b->slates->price[c];
    if (field.states[c] == IN || field.leaves-- == 0 || money < 0) return false;
  }
  for (Candidate c = 0; c < b->candidates; c++)
    if (!b->possible[c]) b->possible[c] = !surely_beats(b, field, walk, c);
  return true;
}

/* Whether some rival may beat the target in this round. Marks those as possible. */
static bool may_defeat(Bounds *b, Field field, const Walk *walk) {
  Candidate target = b->problem->target;
  bool any = false;
  for (Candidate c = 0; c < b->candidates && !b->early[target]; c++) {
    if (c == target || field.states[c] == OUT || !may_decide(b, walk, c)) continue;
    const int64_t *rival = b->scores[c], least = b->scores[target][LEAST];
    bool tie = b->slates->wins_tie[field.election][c];
    if ((tie && b->problem->election.rule.simplified && rival[MOST] >= walk->quota) ||
        beats_by(b->profile, rival[VERSUS], least, walk->quota, tie) > 0)
      any = b->possible[c] = true;
  }
  return any;
}

/* The target stands in this election, and the goal holds there in some round. To elect, whoever is
 * possible in none must leave; to defeat, the only possible one must stand. */
static void narrow_goal(Bounds *b, Field field) {
  if (b->empty || b->changed || !has_few_rules(b, field.size)) return;
  bool elect = b->problem->elect, any = false;
  memset(b->possible, 0, b->candidates);
  tabulate(b, field);
  for (Walk walk = {.size = field.size.high}; next_round(b, field, &walk);) {
    any |= (elect ? may_elect : may_defeat)(b, field, &walk);
    walk.last |= b->scores[b->problem->target][LEAST] >= walk.quota;
  }
  b->empty |= !any;
  uint32_t count = 0;
  for (Candidate c = 0; c < b->candidates; c++) count += b->possible[c];
  for (Candidate c = 0; c < b->candidates; c++)
    if (elect ? !b->possible[c] : b->possible[c] && count == 1)
      require(b, field.election, c, elect ? OUT : IN);
}

/* Marks who may win a part: nobody who must stand passes sooner, or is sure to be ahead. */
static void find_winners(Bounds *b, Field part) {
  bool *may_win = b->may_win[part.election], bounded = has_few_rules(b, part.size);
  for (Candidate c = 0; c < b->candidates; c++) may_win[c] = !bounded && part.states[c] != OUT;
  if (bounded) tabulate(b, part);
  for (Walk walk = {.size = part.size.high}; bounded && next_round(b, part, &walk);) {
    int64_t bar = 0;
    for (Candidate c = 0; c < b->candidates; c++)
      if (part.states[c] == IN) bar = MAX(bar, b->scores[c][LEAST]);
    for (Candidate c = 0; c < b->candidates; c++)
      may_win[c] |= part.states[c] != OUT && may_decide(b, &walk, c) &&
                    beats_by(b->profile, bar, b->scores[c][MOST], walk.quota, false) <= 0;
    walk.last |= bar >= walk.quota;
  }
}

/* A part that is not empty sends someone on, unless a tie may eliminate them. */
static void send_someone(Bounds *b, Field part) {
  uint32_t winners = 0, able = 0;
  Candidate one = NOBODY;
  for (Candidate c = 0; c < b->candidates; c++) {
    winners += b->may_win[part.election][c];
    if (b->may_win[part.election][c] && states_of(b, FINAL)[c] != OUT) able++, one = c;
  }
  if (part.size.low == 0 || (winners > 1 && !b->problem->promote)) return;
  b->empty |= able == 0;
  if (able == 1) require(b, part.election, one, IN), require(b, FINAL, one, IN);
}

/* Whoever is in the final came through one of the parts. So did the target: its defeat in a part is
 * sought as one election. */
static void narrow_split(Bounds *b, Field first) {
  const Problem *problem = b->problem;
  const uint8_t *final = states_of(b, FINAL);
  bool runoff = b->slates->shape == RUNOFF;
  Field second =
      field_of(b, SECOND, b->candidates - first.size.high, b->candidates - first.size.low);
  require(b, FINAL, problem->target, IN);
  for (Candidate c = 0; c < b->candidates && !runoff; c++) {
    if (second.states[c] == IN) require(b, FINAL, c, IN);
    if (final[c] == OUT) require(b, FIRST, c, IN);
  }
  bool must_win = problem->elect && first.states[problem->target] == IN;
  if (must_win) narrow_goal(b, first);
  if (b->empty || b->changed) return;
  if (must_win && !problem->promote)
    for (Candidate c = 0; c < b->candidates; c++) b->may_win[FIRST][c] = c == problem->target;
  else
    find_winners(b, first);
  if (runoff) find_winners(b, second);
  for (Candidate c = 0; c < b->candidates; c++) {
    bool by_first = b->may_win[FIRST][c],
         by_second = runoff ? b->may_win[SECOND][c] : second.states[c] != OUT;
    if (!by_first && !by_second) require(b, FINAL, c, OUT);
    if (final[c] == IN && by_first != by_second) require(b, by_first ? FIRST : SECOND, c, IN);
  }
  send_someone(b, first);
  if (runoff) send_someone(b, second);
  if (b->empty) return;
  bool changed = b->changed; /* which leaves all that was found true */
  b->changed = false;
  uint32_t most = problem->promote ? b->candidates : 1 + (runoff ? 1 : second.size.high);
  narrow_goal(b, field_of(b, FINAL, runoff ? 1 : second.size.low, most));
  b->changed |= changed;
}

/* The strongest candidate moves the most others. A size goes first if there are no bounds without
 * it. */
static Fork choose_fork(const Bounds *b, int election, bool bounded) {
  const uint8_t *states = states_of(b, election);
  Candidate best = NOBODY;
  for (Candidate c = 0; c < b->candidates; c++)
    if (states[c] == OPEN && (best == NOBODY || b->strength[c] > b->strength[best])) best = c;
  if (best == NOBODY) return (Fork){ELECTIONS, NOBODY};
  return (Fork){election, !bounded || has_few_rules(b, b->branch->size[election]) ? best : NOBODY};
}

bool narrow(Bounds *b, Branch *branch, wide limit, Fork *fork) {
  Shape shape = b->slates->shape;
  bool bounded;
  b->branch = branch;
  b->empty = false;
  do {
    uint32_t picks;
    b->changed = false;
    watch_tick(b->profile->watch, (size_t)8 * b->candidates);
    memset(b->strength, 0, b->candidates * sizeof(double));
    Field field = spend(b, limit, &picks);
    bounded = picks > 1 && b->places; /* it is quicker to try each last pick */
    if (bounded && !b->empty && !b->changed)
      (shape == ONE_ELECTION ? narrow_goal : narrow_split)(b, field);
  } while (b->changed && !b->empty);
  if (b->empty) return false;
  /* Without a run-off, few finals meet the goal, and each leaves little choice of slate. */
  fork->election = ELECTIONS;
  if (shape == SPLIT && bounded) *fork = choose_fork(b, FINAL, bounded);
  if (fork->election == ELECTIONS) *fork = choose_fork(b, FIRST, bounded);
  return true;
}
