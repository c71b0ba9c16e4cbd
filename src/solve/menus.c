/* The menu solver: a stage as a small program. It watches only the conditions that some attack has
 * broken, drops the moves that are no better than a cheaper one, and merges voters whose menus are
 * then alike. A solution that breaks a further condition adds it, and the program is built again.
 */
#include "core/interner.h"
#include "solve/filling.h"
#include "solve/moves.h"
#include "solve/solve.h"

#include <string.h>

#define FIRST_SWAP_ALLOWANCE ((size_t)1 << 22)
#define SWAP_ALLOWANCE_PER_VOTE ((size_t)1 << 16)
#define MOST_CHOICES ((size_t)1 << 24)

#define NONE UINT32_MAX

typedef struct {
  Hunt hunt;
  Search *search;
  const Stage *stage;
  Conditions *conditions;
  int round;
  Program program;
  Moves moves;
  /* One voter's menu: its weight, then each kept move's cost and effect on each row. */
  Key menu;
  VECTOR(size_t) kept;           /* the moves of `menu`, as indices into the list */
  int64_t *leaving;              /* the effect of giving up the old ballot */
  VECTOR(uint32_t) first_member; /* by group: a chain of votes through `next_member` */
  uint32_t *next_member;
  bool refined, unfilled, too_long; /* why the program must be built again, or could not be */

  int64_t waste, voter_weight;
} Menus;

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

static void write_menu(Menus *menus, size_t vote) {
  const Conditions *conditions = menus->conditions;
  const Ballots *ballots = menus->search->problem->election.ballots;
  Pool *pool = menus->program.pool;
  size_t rows = conditions->rows.count, width = rows + 1;
  list_moves(&menus->moves, vote);
  menus->menu.count = menus->kept.count = 0;
  if (menus->moves.list.count == 0) return;
  SORT(menus->moves.list, cheapest_first);
  PUSH(pool, menus->menu, vote_weight(ballots, vote));
  for (size_t row = 0; row < rows; row++)
    menus->leaving[row] = conditions->rows.items[row].per_weight;
  effect_of_ballot(conditions, menus->stage, vote_ballot(ballots, vote), -1, menus->leaving);
  for (size_t i = 0; i < menus->moves.list.count; i++) {
    const Move *move = &menus->moves.list.items[i];
    RESERVE(pool, menus->menu, menus->menu.count + width);
    int64_t *entry = menus->menu.items + menus->menu.count,
            *effect = memcpy(entry + 1, menus->leaving, rows * sizeof *entry);
    effect_of_ballot(conditions, menus->stage, move_ballot(&menus->moves, move), 1, effect);
    bool useful = false;
    for (size_t row = 0; row < rows; row++) useful |= effect[row] > 0;
    for (size_t k = 0; k < menus->kept.count && useful; k++)
      useful = !at_least(menus->menu.items + 2 + k * width, effect, rows);
    watch_tick(&menus->search->watch, 10 + 2 * width + 2 * menus->kept.count + move->length);
    if (!useful) continue;
    *entry = move->cost;
    menus->menu.count += width;
    PUSH(pool, menus->kept, i);
  }
}

/* False if the menus are too long to list in this round. */
static bool build_program(Menus *menus) {
  const Ballots *ballots = menus->search->problem->election.ballots;
  Program *program = &menus->program;
  Interner groups = {.pool = pool_child(program->pool)};
  size_t width = menus->conditions->rows.count + 1;
  VECTOR(int64_t) counts = {0};
  for (uint32_t vote = (uint32_t)ballots->votes; vote-- > 0;) {
    if (vote_weight(ballots, vote) == 0 || vote_count(ballots, vote) == 0) continue;
    write_menu(menus, vote);
    if (menus->moves.allowance == 0 || groups.words.count > MOST_CHOICES * 4) return false;
    if (menus->kept.count == 0) continue;
    size_t group = intern(&groups, &menus->menu);
    if (group == counts.count) {
      PUSH(groups.pool, counts, 0);
      PUSH(program->pool, menus->first_member, NONE);
    }
    counts.items[group] += vote_count(ballots, vote);
    menus->next_member[vote] = menus->first_member.items[group];
    menus->first_member.items[group] = vote;
  }
  for (size_t group = 0; group < counts.count; group++) {
    const int64_t *menu = groups.words.items + groups.keys.items[group].start;
    program_group(program, counts.items[group]);
    program_choice(program, 0);
    for (size_t at = 1; at < groups.keys.items[group].length; at += width) {
      program_choice(program, menu[at]);
      effect_to_terms(menus->conditions, menu + at + 1, menu[0], program);
    }
  }
  pool_release(program->pool, groups.pool);
  return true;
}

/* Shares out each group's choices among its votes. */
static void draft_changes(Menus *menus, const int64_t *taken) {
  const Ballots *ballots = menus->search->problem->election.ballots;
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
        search_change(menus->search, vote, share, move_ballot(&menus->moves, move));
        wanted -= share;
        unchanged -= share;
      }
  }
}

typedef struct {
  wide excess;
  int64_t
      early_score; /* of two equal breaches, the candidate who stands higher is dearer to move */
  Candidate opponent;
  bool of_cap;
} Breach;

static int worst_first(const void *left, const void *right) {
  const Breach *a = left, *b = right;
  if (a->excess != b->excess) return COMPARE(b->excess, a->excess);
  return a->early_score != b->early_score
             ? COMPARE(b->early_score, a->early_score)
             : COMPARE(2 * a->opponent + a->of_cap, 2 * b->opponent + b->of_cap);
}

/* Adds the conditions that the scores break, and returns whether there were any. Each watched
 * candidate multiplies the swap menus, so there it adds only the worst few. */
static bool watch_breaches(Menus *menus, Pool *pool, Scores scores) {
  const Problem *problem = menus->search->problem;
  const Stage *stage = menus->stage;
  VECTOR(Breach) breaches = {0};
  wide favourite = MAX(scores.within[stage->favourite], stage->majority);
  for (Candidate c = 0; c < problem->election.candidates; c++) {
    wide over_cap = (wide)scores.capped[c] - stage->cap,
         over_gap = stage->has_gap ? scores.within[c] + (wide)stage->lead - favourite : 0;
    if (!is_opponent(problem, c) || MAX(over_cap, over_gap) <= 0) continue;
    int64_t early = 0;
    for (uint32_t level = stage->level; level > 0; level = level * 3 / 4)
      early += tally_score(problem->election.tally, c, level) / 64 +
               (tally_score(problem->election.tally, c, level) > stage->cap);
    if (over_cap > 0) PUSH(pool, breaches, (Breach){over_cap, early, c, true});
    if (over_gap > 0) PUSH(pool, breaches, (Breach){over_gap, early, c, false});
  }
  SORT(breaches, worst_first);
  for (size_t i = 0; i < MIN(breaches.count, problem->attack == SWAP ? 3 : SIZE_MAX); i++) {

    (breaches.items[i].of_cap ? conditions_require_cap : conditions_require_gap)(
        menus->conditions, stage, breaches.items[i].opponent);
  }
  watch_tick(&menus->search->watch, 10 * (size_t)problem->election.candidates);
  return breaches.count > 0;
}

/* Replaces the draft's one-name ballots by whole ones. */
static bool fill_draft(Menus *menus, Pool *pool, Scores scores) {
  Changes *draft = &menus->search->draft;
  Filling filling = filling_new(menus->search, pool, menus->stage, scores);
  size_t count = draft->list.count;
  Voters *voters = NEW(pool, Voters, count);
  int64_t weight = 0;
  for (size_t i = 0; i < count; i++) {
    Change change = draft->list.items[i];
    voters[i] = (Voters){change.vote, change.count, change.weight};
    weight += change.count * change.weight;
  }
  changes_reset(draft);
  bool overflows = filling_overflows(&filling, weight);
  if (!overflows && filling_cast(&filling, voters, count, menus->round, false) == FILLED)
    return true;
  menus->refined = filling_watch(&filling, menus->stage, weight, menus->conditions);
  menus->voter_weight = count ? voters[0].weight : 0;
  return false;
}

static void accept_solution(Hunt *hunt, const int64_t *taken, wide cost) {
  Menus *menus = (Menus *)hunt;
  Search *search = menus->search;
  const Problem *problem = search->problem;
  Pool *pool = pool_child(menus->program.pool);
  Scores scores = scores_now(pool, problem, menus->stage);
  draft_changes(menus, taken);
  for (int sign = -1; sign <= 1; sign += 2) /* the old ballots go first, so no score overflows */
    for (size_t i = 0; i < search->draft.list.count; i++) {
      const Change *change = &search->draft.list.items[i];
      Ranking ballot = sign < 0 ? vote_ballot(problem->election.ballots, change->vote)
                                : change_ballot(&search->draft, change);
      scores_add(scores, menus->stage, ballot, sign * change->count * change->weight);
    }
  menus->refined = watch_breaches(menus, pool, scores);
  bool sound = !menus->refined && (!needs_filling(problem) || fill_draft(menus, pool, scores));
  search_offer(search, sound ? cost : INFINITE_COST);
  if (!sound && !menus->refined) menus->unfilled = true;
  hunt->cutoff = search->cutoff;
  hunt->halted = !sound || search_satisfied(search);
  pool_release(menus->program.pool, pool);
}

/* Solves the program for the conditions watched so far. Sets `refined` if it added more. */
static wide solve_watched(Menus *menus, Pool *pool) {
  Search *search = menus->search;
  const Problem *problem = search->problem;
  size_t votes = problem->election.ballots->votes;
  menus->program = (Program){.pool = pool};
  Scores scores = scores_now(pool, problem, menus->stage);
  conditions_index(menus->conditions, &menus->program, problem, scores);
  menus->moves = (Moves){.search = search,
                         .stage = menus->stage,
                         .pool = pool,
                         .cutoff = search->cutoff,
                         .watched = menus->conditions->first_factor,
                         .allowance = (FIRST_SWAP_ALLOWANCE + SWAP_ALLOWANCE_PER_VOTE * votes)
                                      << 3 * MIN(menus->round, 3)};
  menus->leaving = NEW(pool, int64_t, menus->conditions->rows.count);
  menus->next_member = NEW(pool, uint32_t, votes);
  if ((menus->too_long = !build_program(menus))) return 0;
  if (menus->conditions->measures_weight) {
    Filling filling = filling_new(search, pool, menus->stage, scores);
    filling_relax(&filling, menus->stage, menus->conditions, menus->waste, &menus->program);
  }
  return program_solve(&menus->program, &menus->hunt, menus->round);
}

wide attempt_menus(StageMethod *method, Stage *stage, int round) {
  Search *search = method->search;
  Menus menus = {.search = search, .stage = stage, .conditions = stage->memo, .refined = true};
  wide bound = stage->bound, old_cutoff = search->cutoff;
  if (!stage->memo) {
    Pool *kept = pool_child(method->pool), *pool = pool_child(kept);
    *(menus.conditions = stage->memo = NEW(kept, Conditions, 1)) = (Conditions){.pool = kept};
    conditions_require_majority(menus.conditions, stage);
    watch_breaches(&menus, pool, scores_now(pool, search->problem, stage));
    pool_release(kept, pool);
  }
  /* When whole voters will not pack, a solution that leaves room to waste may. Such a program is
   * narrower than the stage, so it proves nothing. */
  for (int64_t waste = 0;
       (menus.refined || menus.unfilled) && bound < search->cutoff && waste < NUMBER_LIMIT / 2;) {
    Pool *pool = pool_child(method->pool);
    menus = (Menus){.hunt = {&search->watch, search->cutoff, false, accept_solution},
                    .search = search,
                    .stage = stage,
                    .conditions = stage->memo,
                    .round = waste ? MIN(round, 1) : round,
                    .waste = waste};
    wide proven = solve_watched(&menus, pool);
    if (waste == 0) bound = MAX(bound, proven);
    if (menus.unfilled) waste += 1 + MAX(waste / 3, menus.voter_weight / 16);
    pool_release(method->pool, pool);
  }
  if (bound >= search->cutoff) pool_release(method->pool, menus.conditions->pool);
  bool beyond_menus =
      menus.too_long ? round >= 3 : menus.waste > 0 && round >= 1 && search->cutoff == old_cutoff;
  if (bound >= search->cutoff || !beyond_menus || search_satisfied(search)) return bound;
  stage->bound = bound;
  return attempt_direct(method, stage, round);
}

void solve_menus(Search *search) {
  search_prove(search, run_stages(&(StageMethod){.search = search, .attempt = attempt_menus}));
}
