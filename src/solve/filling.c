#include "solve/filling.h"

#include <string.h>

Filling filling_new(Search *search, Pool *pool, const Stage *stage, Scores scores) {
  uint32_t candidates = search->problem->election.candidates,
           first_late = MAX(stage->capped_level, 1);
  Filling filling = {search,
                     pool,
                     first_late - 1,
                     stage->level - first_late,
                     NEW(pool, int64_t, candidates),
                     NEW(pool, int64_t, candidates)};
  for (Candidate c = 0; c < candidates; c++) {
    if (c == stage->favourite) continue;
    filling.room[c] = stage->has_gap
                          ? scores.within[stage->favourite] - stage->lead - scores.within[c]
                          : NUMBER_LIMIT;
    filling.early_room[c] = MIN(filling.room[c], stage->cap - scores.capped[c]);
  }
  return filling;
}

bool filling_overflows(const Filling *filling, int64_t weight) {
  wide early = 0, all = 0;
  for (Candidate c = 0; c < filling->search->problem->election.candidates; c++) {
    early += MIN(filling->early_room[c], weight);
    all += MIN(filling->room[c], weight);
  }
  return early < (wide)filling->early_places * weight ||
         all < (wide)(filling->early_places + filling->late_places) * weight;
}

bool filling_watch(const Filling *filling, const Stage *stage, int64_t weight,
                   Conditions *conditions) {
  size_t rows = conditions->rows.count;
  for (Candidate c = 0; c < filling->search->problem->election.candidates; c++) {
    bool has_cap = false, has_gap = false;
    for (uint32_t i = conditions->first_factor[c]; i > 0; i = conditions->factors.items[i - 1].next)
      *(conditions->factors.items[i - 1].capped ? &has_cap : &has_gap) = true;
    if (c == stage->favourite) continue;
    if (!has_cap && filling->early_room[c] < MIN(weight, filling->room[c]))
      conditions_require_cap(conditions, stage, c);
    if (!has_gap && filling->room[c] < weight) conditions_require_gap(conditions, stage, c);
  }
  if (!conditions->measures_weight) conditions_measure_weight(conditions);
  return conditions->rows.count > rows;
}

/* Each watched opponent has a variable for the weight it gets early, and one for late. Two rows ask
 * for enough weight early, and in all; an unwatched opponent can take every bribed voter. One row
 * for each watched opponent says that no voter names it twice. */
void filling_relax(const Filling *filling, const Stage *stage, const Conditions *conditions,
                   int64_t waste, Program *program) {
  const Election *election = &filling->search->problem->election;
  int64_t *effect = NEW(program->pool, int64_t, conditions->rows.count),
          most = election->ballots->total_weight;
  size_t early_row = program_row(program, filling->early_places ? waste : 0),
         all_row = program_row(program, waste);
  wide unwatched = 0;
  for (Candidate c = 0; c < election->candidates; c++) {
    if (c == stage->favourite) continue;
    unwatched += !conditions->first_factor[c];
    if (!conditions->first_factor[c]) continue;
    size_t once_row = program_row(program, 0);
    for (uint32_t late = 0; late <= filling->late_places; late++) {
      memset(effect, 0, conditions->rows.count * sizeof *effect);
      effect_of_place(conditions, stage, c, late ? stage->level : stage->capped_level, 1, effect);
      program_variable(program, most, 0);
      effect_to_terms(conditions, effect, 1, program);
      program_term(program, early_row, !late);
      program_term(program, all_row, 1);
      program_term(program, once_row, -1);
    }
  }
  program_variable(program, most, 0); /* the weight that is bribed */
  program_term(program, conditions->weight_row, -1);
  program_term(program, conditions->weight_row + 1, 1);
  program_term(program, early_row, unwatched - filling->early_places);
  program_term(program, all_row, unwatched - filling->early_places - filling->late_places);
  for (size_t row = all_row + 1; row < program->needs.count; row++) program_term(program, row, 1);
}

static void trim(int64_t *shares, uint32_t candidates, wide total) {
  for (Candidate c = 0; c < candidates; c++) total -= shares[c] = (int64_t)MIN(shares[c], total);
}

/* One colour of an edge colouring: a ballot with every candidate that all `left` voters still owe a
 * place. Returns how many can cast it before that set changes or a share runs out. */
static int64_t next_ballot(const Filling *filling, int64_t left, int64_t *early, int64_t *late,
                           Candidate *ballot, bool *placed) {
  const Problem *problem = filling->search->problem;
  uint32_t candidates = problem->election.candidates, length = 0;
  Candidate last = NOBODY;
  for (Candidate c = 0; c < candidates; c++) {
    placed[c] = c == problem->target;
    if (late[c] > 0 && (last == NOBODY || early[c] + late[c] > early[last] + late[last])) last = c;
  }
  int64_t voters = last == NOBODY ? left : late[last];
  ballot[length++] = problem->target;
  for (int owed_by_all = 1; owed_by_all >= 0; owed_by_all--)
    for (Candidate c = 0; c < candidates && length <= filling->early_places; c++) {
      if (c == last || early[c] == 0 || (early[c] + late[c] == left) != owed_by_all) continue;
      placed[ballot[length++] = c] = true;
      voters = MIN(voters, early[c]);
    }
  if (last != NOBODY) placed[ballot[length++] = last] = true;
  for (Candidate c = 0; c < candidates; c++) {
    if (placed[c]) continue;
    ballot[length++] = c;
    voters = MIN(voters, left - early[c] - late[c]);
  }
  for (uint32_t i = 1; i <= filling->early_places; i++) early[ballot[i]] -= voters;
  if (last != NOBODY) late[last] -= voters;
  return voters;
}

void filling_write(const Filling *filling, const Voters *voters, size_t count, int64_t *early,
                   int64_t *late) {
  Search *search = filling->search;
  uint32_t candidates = search->problem->election.candidates;
  Candidate *ballot = NEW(filling->pool, Candidate, candidates);
  bool *placed = NEW(filling->pool, bool, candidates);
  int64_t left = 0, unused = 0;
  for (size_t i = 0; i < count; i++) left += voters[i].count;
  trim(early, candidates, (wide)left * filling->early_places);
  trim(late, candidates, (wide)left * filling->late_places);
  for (size_t i = 0; i < count; i++)
    for (int64_t wanted = voters[i].count; wanted > 0;) {
      if (unused == 0) left -= unused = next_ballot(filling, left, early, late, ballot, placed);
      int64_t share = MIN(wanted, unused);
      changes_add(&search->draft, voters[i].vote, share, voters[i].weight,
                  (Ranking){ballot, candidates});
      watch_tick(&search->watch, candidates);
      wanted -= share;
      unused -= share;
    }
  pool_release(filling->pool, ballot);
  pool_release(filling->pool, placed);
}

/* Exact for one bloc: early shares may be any that fit, as the rest of the room then takes the
 * late. */
static bool count_shares(const Filling *filling, Bloc bloc, int64_t *early, int64_t *late) {
  const Problem *problem = filling->search->problem;
  wide early_left = (wide)bloc.count * filling->early_places,
       late_left = (wide)bloc.count * filling->late_places;
  for (Candidate c = 0; c < problem->election.candidates; c++) {
    if (c == problem->target) continue;
    int64_t most_early = bloc.weight ? filling->early_room[c] / bloc.weight : bloc.count,
            most = bloc.weight ? filling->room[c] / bloc.weight : bloc.count;
    early_left -= early[c] = (int64_t)MIN(MIN(most_early, bloc.count), early_left);
    late_left -= late[c] = MIN(most, bloc.count) - early[c];
  }
  return early_left == 0 && late_left <= 0;
}

FillOutcome filling_cast(const Filling *filling, Voters *voters, size_t count, int round,
                         bool exactly) {
  size_t candidates = filling->search->problem->election.candidates;
  VECTOR(Bloc) blocs = {0};
  SORT_BY(filling->pool, voters, count, Voters, weight, true);
  for (size_t i = 0; i < count; i++) {
    if (i == 0 || voters[i].weight != voters[i - 1].weight)
      PUSH(filling->pool, blocs, (Bloc){0, voters[i].weight});
    LAST(blocs).count += voters[i].count;
  }
  int64_t *early = NEW(filling->pool, int64_t, blocs.count * candidates),
          *late = NEW(filling->pool, int64_t, blocs.count * candidates);
  size_t weighty = blocs.count - (blocs.count > 0 && LAST(blocs).weight == 0),
         packed = weighty > 1 ? weighty : 0;
  FillOutcome outcome = FILLED;
  if (packed && !pack_by_search(filling, blocs.items, packed, round, early, late))
    outcome = exactly ? pack_exactly(filling, blocs.items, packed, round, early, late) : UNDECIDED;
  for (size_t b = packed; b < blocs.count; b++)
    if (!count_shares(filling, blocs.items[b], early + b * candidates, late + b * candidates))
      outcome = UNFILLABLE;
  for (size_t b = 0, start = 0, end = 0; b < blocs.count && outcome == FILLED; b++, start = end) {
    while (end < count && voters[end].weight == blocs.items[b].weight) end++;
    filling_write(filling, voters + start, end - start, early + b * candidates,
                  late + b * candidates);
  }
  return outcome;
}
