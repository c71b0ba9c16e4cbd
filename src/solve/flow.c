#include "solve/flow.h"

#include "core/heap.h"

#include <string.h>

typedef struct {
  int64_t cost;
  uint32_t token;
  uint8_t from, to;
} Transfer;

#define CHEAPER(a, b) ((a).cost < (b).cost)
DEFINE_HEAP(Transfer, transfers, CHEAPER)

/* An arc moves tokens, or, with no heap, changes what an inner bin passes to its outer one. */
typedef struct {
  uint32_t from, to, next; /* `next` chains the arcs of one bin, from 1 */
  bool structural;
  VECTOR(Transfer) heap;
} Arc;

typedef struct {
  int64_t passed, excess;
  wide distance;
  uint32_t first_arc, reached_by;
  bool queued;
} Node;

typedef struct {
  Flow *flow;
  Pool *pool;
  Node *nodes;
  VECTOR(Arc) arcs;
  uint32_t *queue;
} Network;

static Arc *find_arc(Network *network, uint32_t from, uint32_t to, bool structural) {
  for (uint32_t i = network->nodes[from].first_arc; i > 0; i = network->arcs.items[i - 1].next)
    if (network->arcs.items[i - 1].to == to && network->arcs.items[i - 1].structural == structural)
      return &network->arcs.items[i - 1];
  PUSH(network->pool, network->arcs,
       (Arc){from, to, network->nodes[from].first_arc, structural, {0}});
  network->nodes[from].first_arc = (uint32_t)network->arcs.count;
  return &LAST(network->arcs);
}

static void offer_transfers(Network *network, uint32_t index, uint8_t from, bool keep_order) {
  const Token *token = &network->flow->tokens.items[index];
  for (uint8_t to = 0; to < TOKEN_OPTIONS; to++) {
    if (to == from || token->bin[to] == NO_BIN) continue;
    Arc *arc = find_arc(network, token->bin[from], token->bin[to], false);
    PUSH(network->pool, arc->heap,
         (Transfer){token->cost[to] - token->cost[from], index, from, to});
    if (keep_order) transfers_rise(arc->heap.items, arc->heap.count - 1);
  }
}

/* Starts with every token on its free option, and what the limits then refuse as excess. */
static bool build(Network *network) {
  Flow *flow = network->flow;
  Node *nodes = network->nodes;
  for (uint32_t i = 0; i < flow->tokens.count; i++) {
    const Token *token = &flow->tokens.items[i];
    memset(flow->placed[i], 0, sizeof *flow->placed);
    nodes[token->bin[0]].excess += flow->placed[i][0] = token->count;
    nodes[ROOT_BIN].excess -= token->count;
    offer_transfers(network, i, 0, false);
  }
  for (size_t i = 0; i < network->arcs.count; i++)
    transfers_arrange(network->arcs.items[i].heap.items, network->arcs.items[i].heap.count);
  watch_tick(flow->watch, 30 * flow->tokens.count);
  for (uint32_t i = (uint32_t)flow->bins.count - 1; i > ROOT_BIN; i--) {
    FlowBin bin = flow->bins.items[i];
    if (bin.least > bin.most) return false;
    nodes[i].passed = MAX(bin.least, MIN(nodes[i].excess, bin.most));
    nodes[i].excess -= nodes[i].passed;
    nodes[bin.outer].excess += nodes[i].passed;
    find_arc(network, i, bin.outer, true);
    find_arc(network, bin.outer, i, true);
  }
  return true;
}

static int64_t capacity(const Network *network, const Arc *arc) {
  const Flow *flow = network->flow;
  if (!arc->structural)
    return arc->heap.count ? flow->placed[arc->heap.items[0].token][arc->heap.items[0].from] : 0;
  if (arc->from > arc->to)
    return flow->bins.items[arc->from].most - network->nodes[arc->from].passed;
  return network->nodes[arc->to].passed - flow->bins.items[arc->to].least;
}

/* Bellman-Ford from every bin with an excess. Returns the nearest with a deficit, or NO_BIN. */
static uint32_t find_path(Network *network) {
  Node *nodes = network->nodes;
  size_t bins = network->flow->bins.count, head = 0, waiting = 0, work = bins;
  uint32_t nearest = NO_BIN;
  for (uint32_t i = 0; i < bins; i++) {
    nodes[i].reached_by = 0;
    nodes[i].distance = (nodes[i].queued = nodes[i].excess > 0) ? 0 : INFINITE_COST;
    if (nodes[i].queued) network->queue[waiting++] = i;
  }
  for (; waiting > 0; waiting--, head = head + 1 == bins ? 0 : head + 1) {
    Node *node = &nodes[network->queue[head]];
    node->queued = false;
    for (uint32_t i = node->first_arc; i > 0; i = network->arcs.items[i - 1].next, work++) {
      const Arc *arc = &network->arcs.items[i - 1];
      if (arc->structural ? capacity(network, arc) == 0 : arc->heap.count == 0) continue;
      wide distance = node->distance + (arc->structural ? 0 : arc->heap.items[0].cost);
      if (distance >= nodes[arc->to].distance) continue;
      nodes[arc->to].distance = distance;
      nodes[arc->to].reached_by = i;
      if (!nodes[arc->to].queued) network->queue[(head + waiting++) % bins] = arc->to;
      nodes[arc->to].queued = true;
    }
  }
  for (uint32_t i = 0; i < bins; i++)
    if (nodes[i].excess < 0 &&
        nodes[i].distance < (nearest == NO_BIN ? INFINITE_COST : nodes[nearest].distance))
      nearest = i;
  watch_tick(network->flow->watch, 2 * work);
  return nearest;
}

/* Keeps each heap's top a token that is really there. */
static void drop_stale(Network *network, const Token *token, uint8_t from) {
  for (uint8_t to = 0; to < TOKEN_OPTIONS; to++) {
    if (to == from || token->bin[to] == NO_BIN) continue;
    Arc *arc = find_arc(network, token->bin[from], token->bin[to], false);
    while (arc->heap.count > 0 && capacity(network, arc) == 0)
      transfers_pop(arc->heap.items, &arc->heap.count);
  }
}

static int64_t augment(Network *network, uint32_t end, Transfer *path) {
  Node *nodes = network->nodes;
  int64_t amount = -nodes[end].excess;
  uint32_t start = end, length = 0;
  for (; nodes[start].reached_by; start = network->arcs.items[nodes[start].reached_by - 1].from)
    amount = MIN(amount, capacity(network, &network->arcs.items[nodes[start].reached_by - 1]));
  amount = MIN(amount, nodes[start].excess);
  nodes[start].excess -= amount;
  nodes[end].excess += amount;
  for (uint32_t at = end; at != start; at = network->arcs.items[nodes[at].reached_by - 1].from) {
    const Arc *arc = &network->arcs.items[nodes[at].reached_by - 1];
    if (arc->structural)
      nodes[MAX(arc->from, arc->to)].passed += arc->from > arc->to ? amount : -amount;
    else
      path[length++] = arc->heap.items[0];
  }
  for (uint32_t i = 0; i < length; i++) {
    int64_t *placed = network->flow->placed[path[i].token];
    placed[path[i].from] -= amount;
    if ((placed[path[i].to] += amount) == amount)
      offer_transfers(network, path[i].token, path[i].to, true);
    if (placed[path[i].from] == 0)
      drop_stale(network, &network->flow->tokens.items[path[i].token], path[i].from);
  }
  return amount;
}

wide flow_solve(Flow *flow, wide cutoff) {
  if (!flow->placed)
    flow->placed = pool_resize(flow->pool, NULL, flow->tokens.count, sizeof *flow->placed);
  Pool *pool = pool_child(flow->pool);
  Network network = {
      flow, pool, NEW(pool, Node, flow->bins.count), {0}, NEW(pool, uint32_t, flow->bins.count)};
  Transfer *path = NEW(pool, Transfer, flow->bins.count);
  wide cost = build(&network) ? 0 : INFINITE_COST;
  for (uint32_t end; cost < cutoff && (end = find_path(&network)) != NO_BIN;)
    cost += network.nodes[end].distance * augment(&network, end, path);
  for (size_t i = 0; i < flow->bins.count; i++)
    if (network.nodes[i].excess != 0 || cost >= cutoff) cost = INFINITE_COST;
  pool_release(flow->pool, pool);
  return cost;
}
