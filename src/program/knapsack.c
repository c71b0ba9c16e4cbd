/* Where all rows measure one sum, lists the sums that each half of the groups can reach, each at
 * its least cost, and matches the halves. Equal sums merge, so small numbers make short lists, and
 * large ones cost the square root of a full search. */
#include "program/program.h"

#define MOST_STATES ((size_t)1 << 25)
#define MOST_REPEATS 1024
#define WORK_PER_STATE 12

typedef struct {
  int64_t sum, cost;
} State;

/* How a state was reached: from which state of the layer before, by which choice. */
typedef struct {
  uint32_t from, choice;
} Link;

typedef struct {
  Pool *pool;
  VECTOR(State) states; /* by rising sum */
  VECTOR(Link) links;
} List;

/* `members` of a group decide together. */
typedef struct {
  const Link *links;
  int64_t members;
} Layer;

typedef struct {
  List list;
  VECTOR(Layer) layers;
} Half;

typedef struct {
  const Program *program;
  Hunt *hunt;
  Pool *pool;
  int64_t *amounts; /* by choice */
  wide low, high;   /* of the sum; with no upper limit, a larger sum is never worse */
  Half halves[2];
  size_t states_left;
} Knapsack;

/* Finds the sum and its limits; false if the rows measure different things. */
static bool find_sum(Knapsack *knapsack) {
  const Program *program = knapsack->program;
  int *sign = NEW(knapsack->pool, int, program->needs.count);
  wide reach = 0;
  for (size_t c = 0; c < program->choices.count; c++) {
    const Choice *choice = &program->choices.items[c];
    const Term *terms = program->terms.items;
    if (choice->first == choice->end) continue;
    if (choice->end - choice->first != program->needs.count) return false;
    wide amount = 0;
    for (size_t t = choice->first; t < choice->end; t++)
      amount = terms[t].row == 0 ? terms[t].amount : amount;
    for (size_t t = choice->first; t < choice->end; t++) {
      if (sign[terms[t].row] == 0) sign[terms[t].row] = terms[t].amount == amount ? 1 : -1;
      if (terms[t].amount != sign[terms[t].row] * amount) return false;
    }
    if ((reach += wide_abs(amount) * choice->most) > INT64_MAX) return false;
    knapsack->amounts[c] = (int64_t)amount;
  }
  for (size_t row = 0; row < program->needs.count; row++) {
    if (sign[row] >= 0)
      knapsack->low = MAX(knapsack->low, program->needs.items[row]);
    else
      knapsack->high = MIN(knapsack->high, -program->needs.items[row]);
  }
  return true;
}

static void append_state(const Knapsack *knapsack, List *list, State state, Link link) {
  bool larger_is_better = knapsack->high == INFINITE_COST;
  size_t count = list->states.count;
  while (count > 0 && list->states.items[count - 1].cost >= state.cost &&
         (larger_is_better || list->states.items[count - 1].sum == state.sum))
    count--;
  if (count > 0 && list->states.items[count - 1].sum == state.sum) return;
  list->states.items[count] = state;
  list->links.items[count] = link;
  list->states.count = list->links.count = count + 1;
}

/* `merged` together with the states of `old` after `members` take the choice. */
static List merge_choice(Knapsack *knapsack, const List *merged, const List *old, uint32_t choice,
                         int64_t members) {
  List next = {.pool = pool_child(knapsack->pool)};
  size_t kept = 0, room = merged->states.count + old->states.count;
  int64_t sum = knapsack->amounts[choice] * members,
          cost = knapsack->program->choices.items[choice].cost * members;
  wide dearest = knapsack->hunt->cutoff - 1 - knapsack->program->fixed_cost - cost;
  RESERVE(next.pool, next.states, room);
  RESERVE(next.pool, next.links, room);
  for (uint32_t from = 0; from <= old->states.count; from++) {
    bool more = from < old->states.count;
    for (; kept < merged->states.count &&
           (!more || merged->states.items[kept].sum <= old->states.items[from].sum + sum);
         kept++)
      append_state(knapsack, &next, merged->states.items[kept], merged->links.items[kept]);
    if (more && old->states.items[from].cost <= dearest)
      append_state(knapsack, &next,
                   (State){old->states.items[from].sum + sum, old->states.items[from].cost + cost},
                   (Link){from, choice});
  }
  watch_tick(knapsack->hunt->watch, room * WORK_PER_STATE);
  return next;
}

static bool add_layer(Knapsack *knapsack, const Group *group, int64_t members) {
  Half *half =
      &knapsack
           ->halves[knapsack->halves[1].list.states.count < knapsack->halves[0].list.states.count];
  List merged = {0};
  for (size_t choice = group->first; choice < group->end; choice++) {
    if (merged.states.count + half->list.states.count > knapsack->states_left) return false;
    List next = merge_choice(knapsack, &merged, &half->list, (uint32_t)choice, members);
    pool_release(knapsack->pool, merged.pool);
    merged = next;
  }
  knapsack->states_left -= merged.states.count;
  pool_release(half->list.pool, half->list.states.items);
  half->list = merged;
  PUSH(knapsack->pool, half->layers, (Layer){merged.links.items, members});
  return true;
}

/* With two choices, batches of 1, 2, 4, ... members make up every number. */
static bool add_group(Knapsack *knapsack, const Group *group) {
  bool binary = group->end - group->first == 2;
  for (size_t choice = group->first; choice < group->end; choice++)
    if (knapsack->program->choices.items[choice].most < group->count) return false;
  if (!binary && group->count > MOST_REPEATS) return false;
  for (int64_t left = group->count, members = 1; left > 0;
       members = binary ? MIN(2 * members, left) : 1) {
    if (!add_layer(knapsack, group, members)) return false;
    left -= members;
  }
  return true;
}

static void trace(const Half *half, size_t state, int64_t *taken) {
  for (size_t i = half->layers.count; i-- > 0;) {
    Link link = half->layers.items[i].links[state];
    taken[link.choice] += half->layers.items[i].members;
    state = link.from;
  }
}

/* As the first half's sum falls, the second's window rises; a queue keeps its cheapest in front. */
static wide match_halves(Knapsack *knapsack) {
  const List *first = &knapsack->halves[0].list, *second = &knapsack->halves[1].list;
  const State *others = second->states.items;
  uint32_t *queue = NEW(knapsack->pool, uint32_t, second->states.count), next = 0;
  size_t head = 0, tail = 0, best_first = 0, best_second = 0;
  wide best = INFINITE_COST;
  for (size_t i = first->states.count; i-- > 0;) {
    State state = first->states.items[i];
    for (; next < second->states.count && (wide)state.sum + others[next].sum <= knapsack->high;
         next++) {
      while (tail > head && others[queue[tail - 1]].cost >= others[next].cost) tail--;
      queue[tail++] = next;
    }
    while (head < tail && (wide)state.sum + others[queue[head]].sum < knapsack->low) head++;
    if (head == tail || (wide)state.cost + others[queue[head]].cost >= best) continue;
    best = (wide)state.cost + others[queue[head]].cost;
    best_first = i;
    best_second = queue[head];
  }
  if (best == INFINITE_COST) return best;
  int64_t *taken = NEW(knapsack->pool, int64_t, knapsack->program->choices.count);
  trace(&knapsack->halves[0], best_first, taken);
  trace(&knapsack->halves[1], best_second, taken);
  program_offer(knapsack->program, knapsack->hunt, taken);
  return best + knapsack->program->fixed_cost;
}

wide program_knapsack(const Program *program, Hunt *hunt, uint64_t work) {
  Pool *pool = pool_child(program->pool);
  Knapsack knapsack = {.program = program,
                       .hunt = hunt,
                       .pool = pool,
                       .amounts = NEW(pool, int64_t, program->choices.count),
                       .low = -INFINITE_COST,
                       .high = INFINITE_COST,
                       .states_left = MIN(work / WORK_PER_STATE, MOST_STATES)};
  bool listed = find_sum(&knapsack);
  for (int i = 0; i < 2; i++) {
    knapsack.halves[i].list.pool = pool;
    PUSH(pool, knapsack.halves[i].list.states, (State){0, 0});
  }
  for (size_t g = 0; g < program->groups.count && listed; g++)
    listed = add_group(&knapsack, &program->groups.items[g]);
  wide bound = listed ? match_halves(&knapsack) : 0;
  pool_release(program->pool, pool);
  return bound;
}
