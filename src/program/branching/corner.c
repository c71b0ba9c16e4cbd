/* Gomory's corner relaxation. Where groups are huge, branching can wander for ever among equal
 * fractional points. But the extras then have room to spare, and all that matters is that their
 * steps be whole: a congruence modulo the basis's determinant, which a shortest path solves. All of
 * this is in integers; floating point only suggests the inverse. */
#include "base/interner.h"
#include "program/branching/relaxation.h"

#include <string.h>

#define MOST_RANK 16
#define WIDE_RANGE 256
#define LARGEST_NUMBER ((real)(1 << 18))
#define MOST_WORK ((uint64_t)1 << 26)

/* One more member for a choice, or one fewer, or a unit of slack in a tight row (choice NONE). */
typedef struct {
  uint32_t choice;
  int direction;
  wide cost;                /* times the determinant */
  int64_t shift[MOST_RANK]; /* what it does to the steps, times the determinant */
} Edge;

typedef struct {
  wide cost;
  size_t state, from, edge;
} Path;

#define SHORTER(a, b) ((a).cost < (b).cost)
DEFINE_HEAP(Path, paths, SHORTER)

typedef struct {
  Relaxation *lp;
  Pool *pool;
  int64_t determinant, inverse[MOST_RANK][MOST_RANK]; /* by extra, by tight row; times the former */
  Edge start;
  VECTOR(Edge) edges;
  VECTOR(Path) best; /* by state */
} Corner;

static bool is_small(real value) { return real_abs(value) <= LARGEST_NUMBER; }

/* Rounds the inverse to integers, and checks it exactly. */
static bool invert(Corner *corner) {
  Relaxation *lp = corner->lp;
  if (!is_small(lp->determinant) || lp->determinant < (real)0.5) return false;
  corner->determinant = (int64_t)(lp->determinant + (real)0.5);
  for (size_t j = 0; j < lp->rank; j++)
    for (size_t i = 0; i < lp->rank; i++) {
      real entry = inverse_row(lp, j)[i] * (real)corner->determinant;
      if (!is_small(entry) || !is_small(lp->largest[lp->tight[i]]) ||
          !is_small(to_real(lp->aim[i] - lp->reached[lp->tight[i]])))
        return false;
      corner->inverse[j][i] = (int64_t)real_floor(entry + (real)0.5);
    }
  for (size_t j = 0; j < lp->rank; j++)
    for (size_t k = 0; k < lp->rank; k++) {
      int64_t product = 0;
      for (size_t i = 0; i < lp->rank; i++)
        product += corner->inverse[j][i] * (int64_t)amount_over_key(lp, lp->extra[k], lp->tight[i]);
      if (product != (j == k ? corner->determinant : 0)) return false;
    }
  return true;
}

static wide cost_over_key(const Relaxation *lp, const LpChoice *choice) {
  return (wide)(choice->cost - key_of(lp, choice)->cost);
}

/* The edge on which the extras make up `missing`, given by tight row. */
static Edge make_up(const Corner *corner, const int64_t *missing) {
  const Relaxation *lp = corner->lp;
  Edge edge = {.choice = NONE};
  for (size_t j = 0; j < lp->rank; j++) {
    for (size_t i = 0; i < lp->rank; i++) edge.shift[j] += corner->inverse[j][i] * missing[i];
    edge.cost += edge.shift[j] * cost_over_key(lp, &lp->choices[lp->extra[j]]);
  }
  watch_tick(lp->watch, WORK_FACTOR * (20 + lp->rank * lp->rank));
  return edge;
}

/* False unless every edge costs at least 0, as it does at an exact optimum. */
static bool list_edges(Corner *corner) {
  const Relaxation *lp = corner->lp;
  int64_t missing[MOST_RANK] = {0};
  RESERVE(corner->pool, corner->edges, lp->rank);
  for (size_t i = 0; i < lp->rank; i++) {
    Range limits = lp->row_limits[lp->tight[i]];
    missing[i] = lp->aim[i] == limits.low ? 1 : -1;
    if (limits.low < limits.high) PUSH(corner->pool, corner->edges, make_up(corner, missing));
    missing[i] = 0;
  }
  for (size_t i = 0; i < lp->open_count; i++)
    for (uint32_t index = lp->groups[lp->open[i]].first; index < lp->groups[lp->open[i]].end;
         index++) {
      const LpChoice *choice = &lp->choices[index], *key = key_of(lp, choice);
      if (choice == key || choice->extra ||
          (choice->taken == choice->limits.low && choice->taken == choice->limits.high))
        continue;
      if (choice->taken != choice->limits.low && choice->taken != choice->limits.high) return false;
      int direction = choice->taken == choice->limits.low ? 1 : -1;
      for (size_t k = 0; k < lp->rank; k++)
        missing[k] = -direction * (int64_t)amount_over_key(lp, index, lp->tight[k]);
      Edge edge = make_up(corner, missing);
      edge.choice = index;
      edge.direction = direction;
      edge.cost += cost_over_key(lp, choice) * direction * corner->determinant;
      PUSH(corner->pool, corner->edges, edge);
    }
  for (size_t i = 0; i < corner->edges.count; i++)
    if (corner->edges.items[i].cost < 0) return false;
  return true;
}

static int64_t residue(const Corner *corner, int64_t value) {
  return (value % corner->determinant + corner->determinant) % corner->determinant;
}

/* Dijkstra's algorithm over the steps' residues, from the start's to all zeros, which is state 0.
 * Returns a cost that no path is below: the shortest's own if `best[0]` then holds it. */
static wide shortest_path(Corner *corner, wide too_dear, uint64_t work) {
  size_t rank = corner->lp->rank;
  uint64_t end = corner->lp->watch->work + MIN(work, MOST_WORK);
  Interner states = {.pool = corner->pool};
  Key key = {NEW(corner->pool, int64_t, rank), rank, rank};
  VECTOR(Path) queue = {0};
  intern(&states, &key);
  PUSH(corner->pool, corner->best, (Path){.cost = INFINITE_COST});
  for (size_t j = 0; j < rank; j++) key.items[j] = residue(corner, corner->start.shift[j]);
  Path start = {0, intern(&states, &key), SIZE_MAX, 0};
  PUSH(corner->pool, corner->best, start);
  corner->best.items[start.state] = start;
  corner->best.count = states.keys.count;
  PUSH(corner->pool, queue, start);
  while (queue.count > 0) {
    Path path = paths_pop(queue.items, &queue.count);
    if (path.state == 0 || corner->lp->watch->work > end) return path.cost;
    for (size_t e = 0; e < corner->edges.count && path.cost == corner->best.items[path.state].cost;
         e++) {
      const Edge *edge = &corner->edges.items[e];
      if (path.cost + edge->cost >= too_dear) continue;
      for (size_t j = 0; j < rank; j++)
        key.items[j] = residue(corner, states.words.items[path.state * rank + j] + edge->shift[j]);
      Path next = {path.cost + edge->cost, intern(&states, &key), path.state, e};
      watch_tick(corner->lp->watch, 10 + 10 * rank);
      if (next.state == corner->best.count)
        PUSH(corner->pool, corner->best, next);
      else if (next.cost >= corner->best.items[next.state].cost)
        continue;
      corner->best.items[next.state] = next;
      PUSH(corner->pool, queue, next);
      paths_rise(queue.items, queue.count - 1);
    }
  }
  return too_dear;
}

static void add_members(const Relaxation *lp, uint32_t choice, int64_t members, int64_t *moves) {
  moves[choice] += members;
  moves[lp->groups[lp->choices[choice].group].key] -= members;
}

static void trace_moves(const Corner *corner, int64_t *moves) {
  const Relaxation *lp = corner->lp;
  Edge total = corner->start;
  for (Path path = corner->best.items[0]; path.from != SIZE_MAX;
       path = corner->best.items[path.from]) {
    const Edge *edge = &corner->edges.items[path.edge];
    if (edge->choice != NONE) add_members(lp, edge->choice, edge->direction, moves);
    for (size_t j = 0; j < lp->rank; j++) total.shift[j] += edge->shift[j];
  }
  for (size_t j = 0; j < lp->rank; j++)
    add_members(lp, lp->extra[j], total.shift[j] / corner->determinant, moves);
}

wide relaxation_corner(Relaxation *lp, wide cutoff, uint64_t work, int64_t *moves, bool *found) {
  bool wide_range = false;
  for (size_t j = 0; j < lp->rank; j++) {
    const LpChoice *choice = &lp->choices[lp->extra[j]];
    /* A free variable only measures the others, however wide it is. */
    wide_range |= choice->limits.high - choice->limits.low >= WIDE_RANGE &&
                  choice->cost + key_of(lp, choice)->cost > 0;
  }
  *found = false;
  if (!wide_range || lp->rank > MOST_RANK || real_abs((real)lp->spent) > (real)0x1p80) return 0;
  Corner corner = {.lp = lp, .pool = pool_child(lp->pool)};
  wide bound = 0, spent = (wide)lp->spent;
  if (invert(&corner) && list_edges(&corner)) {
    int64_t missing[MOST_RANK] = {0};
    for (size_t i = 0; i < lp->rank; i++)
      missing[i] = (int64_t)(lp->aim[i] - lp->reached[lp->tight[i]]);
    corner.start = make_up(&corner, missing);
    wide length = shortest_path(
        &corner, (cutoff - 1 - spent) * corner.determinant - corner.start.cost + 1, work);
    bound = spent + divide_up(corner.start.cost + length, corner.determinant);
    *found = corner.best.items[0].cost < INFINITE_COST;
    if (*found) memset(moves, 0, lp->choice_count * sizeof *moves), trace_moves(&corner, moves);
  }
  pool_release(lp->pool, corner.pool);
  return bound;
}
