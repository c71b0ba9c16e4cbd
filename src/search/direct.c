#include "search/direct.h"

#include "search/algorithms.h"

#define MOST_TERMS ((wide)1 << 25)

static void clear_effect(Direct *direct) {
  memset(direct->effect, 0, direct->rows.list.count * sizeof *direct->effect);
  watch_tick(&direct->method->search->watch, 10 + direct->rows.list.count);
}

void direct_place(Direct *direct, Candidate candidate, uint32_t level, int64_t weight) {
  direct_explain(direct, "place", level, (Ranking){&candidate, 1});
  clear_effect(direct);
  effect_of_place(&direct->rows, candidate, level, 1, direct->effect);
  effect_to_terms(&direct->rows, direct->effect, weight, &direct->program);
}

static void list_moves_of(Direct *direct, Bloc voters) {
  Moves *moves = &direct->moves;
  if (voters.vote != NEW_VOTERS) {
    list_moves(moves, voters.vote);
    return;
  }
  moves->list.count = 0;
  moves->weight = voters.weight;
  PUSH(moves->pool, moves->list, (Listed){{1, voters.weight, best_ballot(moves)}, 0});
}

/* A group whose first choice is to stay. Where ballots need packing, the rows from `share_rows` on
 * ask that each zone be filled, and that each candidate be named once, for each voter who moves. */
static void write_moves(Direct *direct, Bloc voters, size_t share_rows) {
  Program *program = &direct->program;
  const Packing *packing = &direct->packing;
  list_moves_of(direct, voters);
  effects_begin(&direct->effects, &direct->moves, &direct->rows, voters.vote);
  program_group(program, voters.count);
  program_choice(program, 0);
  if (voters.vote == NEW_VOTERS && !direct->method->any_size) LAST(program->choices).most = 0;
  for (size_t i = 0; i < direct->moves.list.count; i++) {
    Move move = move_at(&direct->moves, i);
    clear_effect(direct);
    effects_of_move(&direct->effects, &direct->rows, move, direct->effect);
    program_choice(program, move.price);
    direct_explain(direct, packing->candidates ? "first" : "move", move.weight, move.ballot);
    effect_to_terms(&direct->rows, direct->effect, direct->effects.unit, program);
    for (uint32_t row = 0; row < packing->zones + packing->candidates; row++)
      program_term(program, share_rows + row,
                   row < packing->zones ? -(wide)packing->sizes[row] : 1);
  }
}

static void write_shares(Direct *direct, Bloc bloc, size_t share_rows) {
  const Packing *packing = &direct->packing;
  PUSH(direct->program.pool, direct->columns, (Columns){bloc, direct->program.choices.count, true});
  for (Candidate c = 0; c < packing->candidates; c++)
    for (uint32_t zone = 0; zone < packing->zones; zone++) {
      program_variable(&direct->program, c == direct->stage->favourite ? 0 : bloc.count, 0);
      direct_place(direct, c, packing->levels[zone], bloc.weight);
      program_term(&direct->program, share_rows + zone, 1);
      program_term(&direct->program, share_rows + packing->zones + c, -1);
    }
}

static bool write_voters(Direct *direct, const Bloc *voters, size_t count) {
  const Problem *problem = direct->method->search->problem;
  const Compact *compact = problem->attack->compact;
  Program *program = &direct->program;
  size_t share_rows = 0;
  int64_t alike = 0;
  for (size_t i = 0; i < count; i++) {
    if (alike == 0) share_rows = program->needs.count;
    while (program->needs.count < share_rows + direct->packing.zones + direct->packing.candidates)
      program_row(program, 0);
    PUSH(program->pool, direct->columns, (Columns){voters[i], program->choices.count, false});
    for (int64_t voter = 0; compact && voter < voters[i].count; voter++)
      compact->write(direct, voters[i].vote);
    if (!compact) write_moves(direct, voters[i], share_rows);
    alike += voters[i].count;
    if (needs_packing(problem) && (i + 1 == count || voters[i + 1].weight != voters[i].weight)) {
      write_shares(direct, (Bloc){NEW_VOTERS, alike, voters[i].weight}, share_rows);
      alike = 0;
    }
    if (direct->moves.allowance == 0 || program->terms.count > 2 * MOST_TERMS) return false;
  }
  return true;
}

bool direct_write(Direct *direct, StageMethod *method, const Stage *stage, Pool *pool) {
  Search *search = method->search;
  const Problem *problem = search->problem;
  const Ballots *offered = problem->offered;
  *direct = (Direct){.method = method,
                     .stage = stage,
                     .rows.pool = pool,
                     .program.pool = pool,
                     .moves = {.search = search,
                               .stage = stage,
                               .pool = pool,
                               .cutoff = search->cutoff,
                               .allowance = moves_allowance(offered->votes, LAST_EFFORT_TO_LIST)}};
  VECTOR(Bloc) voters = {0};
  wide size = 0;
  watch_tick(&search->watch, offered->votes + 10 * (size_t)problem->election.candidates);
  for (size_t i = 0; i < method->blocs; i++) PUSH(pool, voters, method->coalition[i]);
  for (size_t vote = 0; vote < offered->votes && problem->attack->subject != COALITION; vote++) {
    if (!can_matter(problem, vote)) continue;
    PUSH(pool, voters, (Bloc){vote, vote_count(offered, vote), vote_weight(offered, vote)});
    if (problem->attack->compact)
      size +=
          MIN(problem->attack->compact->size(stage, vote_ballot(offered, vote)), MOST_TERMS + 1) *
          LAST(voters).count;
  }
  if (size > MOST_TERMS) return false;
  if (needs_packing(problem)) {
    SORT_BY(pool, voters.items, voters.count, Bloc, weight, true);
    direct->packing = packing_new(search, pool, stage);
    if ((wide)direct->packing.zones * direct->packing.candidates > MOST_TERMS) return false;
  }
  rows_of_stage(&direct->rows, problem, stage, NULL);
  rows_index(&direct->rows, &direct->program, problem, stage);
  direct->moves.watched = direct->rows.first_factor;
  direct->effect = NEW(pool, int64_t, direct->rows.list.count);
  direct->effects.leaving = NEW(pool, int64_t, direct->rows.list.count);
  return write_voters(direct, voters.items, voters.count);
}

static void draft_solution(Direct *direct, const int64_t *solution, Pool *pool) {
  Search *search = direct->method->search;
  const Compact *compact = search->problem->attack->compact;
  size_t cells = (size_t)direct->packing.candidates * direct->packing.zones;
  int64_t *shares = NEW(pool, int64_t, cells);
  VECTOR(Bloc) unpacked = {0};
  direct->moves.allowance = SIZE_MAX;
  for (size_t i = 0; i < direct->columns.count; i++) {
    Bloc voters = direct->columns.items[i].voters;
    const int64_t *taken = solution + direct->columns.items[i].first;
    if (direct->columns.items[i].are_shares) {
      for (size_t cell = 0; cell < cells; cell++) shares[cell] = taken[2 * cell + 1];
      shares_to_ballots(&direct->packing, unpacked.items, unpacked.count, shares);
      unpacked.count = 0;
    } else if (compact) {
      for (int64_t voter = 0; voter < voters.count; voter++)
        taken = compact->read(direct, voters.vote, taken);
    } else if (needs_packing(search->problem)) {
      PUSH(pool, unpacked, (Bloc){voters.vote, voters.count - *taken, voters.weight});
    } else {
      list_moves_of(direct, voters);
      for (size_t k = 0; k < direct->moves.list.count; k++) {
        Move move = move_at(&direct->moves, k);
        changes_add(&search->draft, voters.vote, taken[1 + k], move.weight, move.ballot);
      }
    }
  }
}

static void accept_solution(Hunt *hunt, const int64_t *taken, wide cost) {
  Direct *direct = (Direct *)hunt;
  Search *search = direct->method->search;
  Pool *pool = pool_child(direct->program.pool);
  draft_solution(direct, taken, pool);
  pool_release(direct->program.pool, pool);
  search_offer(search,
               search->problem->attack->subject == COALITION ? cost : search_price_draft(search));
  hunt->cutoff = search->cutoff;
  hunt->halted = search_satisfied(search);
}

static void hear_bound(Hunt *hunt, wide bound) { stage_prove(((Direct *)hunt)->method, bound); }

wide attempt_direct(StageMethod *method, Stage *stage, int effort) {
  Search *search = method->search;
  Pool *pool = method->scratch;
  Direct direct;
  wide bound = stage->bound;
  stage->abandoned = !direct_write(&direct, method, stage, pool);
  direct.hunt = (Hunt){.watch = &search->watch,
                       .cutoff = search->cutoff,
                       .accept = accept_solution,
                       .prove = hear_bound};
  /* CBC's proofs are in floating point, so only `mip` takes them. Where it fails, or the numbers
   * are too large for it, the exact search gets the same program. */
  if (!stage->abandoned && method->naive && effort == 0 && cbc_trusted(&direct.program)) {
    const char *missing = cbc_load();
    if (missing) pool_fail(pool, missing);
    bound = program_cbc(&direct.program, &direct.hunt);
  } else if (!stage->abandoned) {
    bound = program_solve(&direct.program, &direct.hunt, effort);
  }
  return bound;
}
