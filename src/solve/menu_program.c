#include "solve/menu_program.h"

#include <string.h>

#define FIRST_SWAP_ALLOWANCE ((size_t)1 << 22)
#define SWAP_ALLOWANCE_PER_VOTE ((size_t)1 << 16)
#define MOST_MENU_WORDS ((size_t)1 << 26)
#define NONE UINT32_MAX

static int cheapest_first(const void *left, const void *right) {
  const Move *a = left, *b = right;
  return a->cost != b->cost     ? COMPARE(a->cost, b->cost)
         : a->start != b->start ? COMPARE(a->start, b->start)
                                : COMPARE(a->length, b->length);
}

static bool at_least(const int64_t *effect, const int64_t *other, size_t rows) {
  for (size_t row = 0; row < rows; row++)
    if (effect[row] < other[row]) return false;
  return true;
}

static void write_menu(MenuProgram *menus, size_t vote) {
  const Conditions *conditions = menus->conditions;
  const Ballots *ballots = menus->moves.search->problem->election.ballots;
  Pool *pool = menus->program.pool;
  size_t rows = conditions->rows.count, width = rows + 1;
  list_moves(&menus->moves, vote);
  menus->menu.count = menus->kept.count = 0;
  if (menus->moves.list.count == 0) return;
  SORT(menus->moves.list, cheapest_first);
  PUSH(pool, menus->menu, vote_weight(ballots, vote));
  for (size_t row = 0; row < rows; row++)
    menus->leaving[row] = conditions->rows.items[row].per_weight;
  effect_of_ballot(conditions, menus->moves.stage, vote_ballot(ballots, vote), -1, menus->leaving);
  for (size_t i = 0; i < menus->moves.list.count; i++) {
    const Move *move = &menus->moves.list.items[i];
    RESERVE(pool, menus->menu, menus->menu.count + width);
    int64_t *entry = menus->menu.items + menus->menu.count,
            *effect = memcpy(entry + 1, menus->leaving, rows * sizeof *entry);
    effect_of_ballot(conditions, menus->moves.stage, move_ballot(&menus->moves, move), 1, effect);
    bool useful = false;
    for (size_t row = 0; row < rows; row++) useful |= effect[row] > 0;
    for (size_t k = 0; k < menus->kept.count && useful; k++)
      useful = !at_least(menus->menu.items + 2 + k * width, effect, rows);
    watch_tick(&menus->moves.search->watch, 10 + 2 * width + 2 * menus->kept.count + move->length);
    if (!useful) continue;
    *entry = move->cost;
    menus->menu.count += width;
    PUSH(pool, menus->kept, i);
  }
}

static bool write_groups(MenuProgram *menus) {
  const Ballots *ballots = menus->moves.search->problem->election.ballots;
  Program *program = &menus->program;
  Interner groups = {.pool = pool_child(program->pool)};
  size_t width = menus->conditions->rows.count + 1;
  int64_t *counts = NEW(groups.pool, int64_t, ballots->votes);
  for (uint32_t vote = (uint32_t)ballots->votes; vote-- > 0;) {
    if (vote_weight(ballots, vote) == 0 || vote_count(ballots, vote) == 0) continue;
    write_menu(menus, vote);
    if (menus->moves.allowance == 0 || groups.words.count > MOST_MENU_WORDS) return false;
    if (menus->kept.count == 0) continue;
    size_t group = intern(&groups, &menus->menu);
    if (counts[group] == 0) PUSH(program->pool, menus->first_member, NONE);
    counts[group] += vote_count(ballots, vote);
    menus->next_member[vote] = menus->first_member.items[group];
    menus->first_member.items[group] = vote;
  }
  for (size_t group = 0; group < groups.keys.count; group++) {
    const int64_t *menu = groups.words.items + groups.keys.items[group].start;
    program_group(program, counts[group]);
    program_choice(program, 0);
    for (size_t at = 1; at < groups.keys.items[group].length; at += width) {
      program_choice(program, menu[at]);
      effect_to_terms(menus->conditions, menu + at + 1, menu[0], program);
    }
  }
  pool_release(program->pool, groups.pool);
  return true;
}

bool menu_program_build(MenuProgram *menus, Search *search, Pool *pool, const Stage *stage,
                        Conditions *conditions, Scores scores, int round) {
  size_t votes = search->problem->election.ballots->votes;
  *menus = (MenuProgram){.program.pool = pool,
                         .conditions = conditions,
                         .leaving = NEW(pool, int64_t, conditions->rows.count),
                         .next_member = NEW(pool, uint32_t, votes)};
  conditions_index(conditions, &menus->program, search->problem, scores);
  size_t allowance = (FIRST_SWAP_ALLOWANCE + SWAP_ALLOWANCE_PER_VOTE * votes) << 3 * MIN(round, 3);
  menus->moves = (Moves){.search = search,
                         .stage = stage,
                         .pool = pool,
                         .cutoff = search->cutoff,
                         .watched = conditions->first_factor,
                         .allowance = allowance};
  return write_groups(menus);
}

void menu_program_draft(MenuProgram *menus, const int64_t *taken) {
  const Ballots *ballots = menus->moves.search->problem->election.ballots;
  menus->moves.allowance = SIZE_MAX;
  for (size_t g = 0; g < menus->first_member.count; g++) {
    const Group *group = &menus->program.groups.items[g];
    uint32_t vote = NONE;
    int64_t unchanged = 0;
    for (size_t choice = group->first + 1; choice < group->end; choice++)
      for (int64_t wanted = taken[choice]; wanted > 0;) {
        if (unchanged == 0) {
          vote = vote == NONE ? menus->first_member.items[g] : menus->next_member[vote];
          unchanged = vote_count(ballots, vote);
          write_menu(menus, vote);
        }
        int64_t share = MIN(wanted, unchanged);
        const Move *move = &menus->moves.list.items[menus->kept.items[choice - group->first - 1]];
        search_change(menus->moves.search, vote, share, move_ballot(&menus->moves, move));
        wanted -= share;
        unchanged -= share;
      }
  }
}
