#include "bucklin/flow.h"

#include "base/heap.h"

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

typedef struct Network {
  Flow *flow;
  Pool *pool;
  Node *nodes;
  VECTOR(Arc) arcs;
  uint32_t *queue;
  Transfer *path;
  wide cost;
} Network;

static Arc *find_arc(Network *network, uint32_t from, uint32_t to, bool structural) {
  Arc *arcs = RESERVE(network->pool, network->arcs, network->arcs.count + 1);
  for (uint32_t i = network->nodes[from].first_arc; i > 0; i = arcs[i - 1].next)
    if (arcs[i - 1].to == to && arcs[i - 1].structural == structural) return &arcs[i - 1];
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

/* Starts with every token on its free option. */
static Network *build(Flow *flow) {
  Pool *pool = flow->pool;
  size_t bins = flow->bins.count;
  Network *network = NEW(pool, Network, 1);
  *network = (Network){
      flow, pool, NEW(pool, Node, bins), {0}, NEW(pool, uint32_t, bins), NEW(pool, Transfer, bins),
      0};
  Node *nodes = network->nodes;
  flow->placed = pool_alloc(pool, flow->tokens.count, sizeof *flow->placed);
  for (uint32_t i = 0; i < flow->tokens.count; i++) {
    const Token *token = &flow->tokens.items[i];

    nodes[token->bin[0]].excess += flow->placed[i][0] = token->count;
    nodes[ROOT_BIN].excess -= token->count;
    offer_transfers(network, i, 0, false);
  }
  for (size_t i = 0; i < network->arcs.count; i++)
    transfers_arrange(network->arcs.items[i].heap.items, network->arcs.items[i].heap.count);
  watch_tick(flow->watch, 30 * flow->tokens.count);
  for (uint32_t i = ROOT_BIN + 1; i < bins; i++) {
    find_arc(network, i, flow->bins.items[i].outer, true);
    find_arc(network, flow->bins.items[i].outer, i, true);
  }
  return network;
}

/* Makes each bin pass on what its limits allow, and leaves the rest as excess. Where the last
 * distances favour one direction the bin goes to that limit, so that no cycle becomes negative. */
static void apply_limits(Network *network) {
  for (uint32_t i = (uint32_t)network->flow->bins.count - 1; i > ROOT_BIN; i--) {
    FlowBin bin = network->flow->bins.items[i];
    Node *inner = &network->nodes[i], *outer = &network->nodes[bin.outer];
    int64_t wanted = inner->distance < outer->distance   ? bin.most
                     : inner->distance > outer->distance ? bin.least
                                                         : inner->passed + inner->excess;
    int64_t change = MAX(bin.least, MIN(wanted, bin.most)) - inner->passed;
    inner->passed += change;
    inner->excess -= change;
    outer->excess += change;
  }
}

static int64_t capacity(const Network *network, const Arc *arc) {
  const Flow *flow = network->flow;
  if (!arc->structural)
    return arc->heap.count ? flow->placed[arc->heap.items[0].token][arc->heap.items[0].from] : 0;
  if (arc->from > arc->to)
    return flow->bins.items[arc->from].most - network->nodes[arc->from].passed;
  return network->nodes[arc->to].passed - flow->bins.items[arc->to].least;
}

/* Bellman-Ford from every bin with an excess, or from all. Returns the nearest with a deficit. */
static uint32_t find_path(Network *network, bool from_all) {
  Node *nodes = network->nodes;
  size_t bins = network->flow->bins.count, head = 0, waiting = 0, work = bins;
  uint32_t nearest = NO_BIN;
  for (uint32_t i = 0; i < bins; i++) {
    nodes[i].reached_by = 0;
    nodes[i].distance = (nodes[i].queued = from_all || nodes[i].excess > 0) ? 0 : INFINITE_COST;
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

static int64_t augment(Network *network, uint32_t end) {
  Node *nodes = network->nodes;
  Transfer *path = network->path;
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

wide flow_solve(Flow *flow) {
  for (size_t i = 0; i < flow->bins.count; i++)
    if (flow->bins.items[i].least > flow->bins.items[i].most) return INFINITE_COST;
  if (!flow->network) flow->network = build(flow);
  Network *network = flow->network;
  apply_limits(network);
  for (uint32_t end; (end = find_path(network, false)) != NO_BIN;)
    network->cost += network->nodes[end].distance * augment(network, end);
  find_path(network, true);
  for (size_t i = 0; i < flow->bins.count; i++)
    if (network->nodes[i].excess != 0) return INFINITE_COST;
  return network->cost;
}
