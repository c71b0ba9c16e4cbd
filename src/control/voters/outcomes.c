/* Branch and bound over the outcomes of the two parts: the round that decides each, and then who
 * wins there. A node is refuted if no final that it leaves meets the goal, or if no partition has
 * its outcomes. Annealing and enumeration take turns with it. */
#include "control/voters/outcomes.h"

#include "control/voters/annealing.h"
#include "control/voters/stages.h"
#include "search/algorithms.h"

#define MOST_SCORES (1 << 23)
/* With more finalists in doubt, or more finals to tally, a bound has to do. */
#define MOST_IN_DOUBT 12
#define MOST_FINALS 64

typedef struct {
  Search *search;
  uint32_t candidates;
  Partition point;      /* the latest solution of a program */
  Annealing *annealing; /* NULL if the tree works alone */
  uint64_t annealed;    /* the work spent on that */
  double enumeration;   /* the work of trying every partition */
  bool *must, *may;     /* by candidate: reach the final */
  int effort;
  bool unsettled; /* some leaf needs more effort */
} Tree;

static bool is_over(const Tree *tree) { return tree->search->lower_bound >= tree->search->cutoff; }

static uint32_t count_fate(const Tree *tree, const Outcome *outcome, Fate fate) {
  uint32_t count = 0;
  for (Candidate c = 0; c < tree->candidates; c++) count += outcome->of[c].fate == fate;
  return count;
}

/* Whether some final between `must` and `may` meets the goal, or there are too many to tell. */
static bool some_final_succeeds(Tree *tree, Candidate from, int *tries) {
  if (final_gap(tree->point.electorate, tree->must, tree->may) > 0) return false;
  while (from < tree->candidates && tree->must[from] == tree->may[from]) from++;
  if (from == tree->candidates || --*tries < 0) return true;
  tree->may[from] = false;
  if (some_final_succeeds(tree, from, tries)) return true;
  tree->must[from] = tree->may[from] = true;
  if (some_final_succeeds(tree, from, tries)) return true;
  tree->must[from] = false;
  return false;
}

static bool promoted_may_succeed(Tree *tree, const Outcome *node) {
  int in_doubt = 0;
  for (Candidate c = 0; c < tree->candidates; c++) {
    tree->must[c] = node[0].of[c].fate == WINS || node[1].of[c].fate == WINS;
    tree->may[c] = node[0].of[c].fate != LOSES || node[1].of[c].fate != LOSES;
    in_doubt += tree->may[c] - tree->must[c];
  }
  return some_final_succeeds(tree, 0, &(int){in_doubt > MOST_IN_DOUBT ? 0 : MOST_FINALS});
}

/* Where ties eliminate, each part sends on one candidate or nobody. */
static bool duel_may_succeed(const Tree *tree, const Outcome *node) {
  const Problem *problem = tree->search->problem;
  bool target[2] = {0}, other[2] = {0}, suitable[2] = {0}; /* whom each part may send on */
  for (int part = 0; part < 2; part++) {
    uint32_t winners = count_fate(tree, &node[part], WINS);
    other[part] = winners + count_fate(tree, &node[part], OPEN) > 1; /* nobody, after a tie */
    suitable[part] = other[part] && problem->elect;
    for (Candidate c = 0; c < tree->candidates && winners < 2; c++) {
      if (node[part].of[c].fate != (winners ? WINS : OPEN)) continue;
      (c == problem->target ? target : other)[part] = true;
      suitable[part] |= tree->point.electorate->suitable[c];
    }
  }
  return (target[0] && suitable[1]) || (target[1] && suitable[0]) ||
         (!problem->elect && other[0] && other[1]);
}

/* Tries every partition. The parts are alike, so the first has at most half of the last kind. */
static void enumerate(Tree *tree) {
  const Kind *kinds = tree->point.electorate->kinds.list.items;
  size_t count = tree->point.electorate->kinds.list.count;
  for (size_t k = 0; k < count; k++) partition_set(&tree->point, k, 0);
  for (size_t k = 0; partition_try(&tree->point) > 0; k = 0) {
    while (k < count && tree->point.first[k] == kinds[k].count / (k + 1 < count ? 1 : 2))
      partition_set(&tree->point, k++, 0);
    if (k == count) break;
    partition_set(&tree->point, k, tree->point.first[k] + 1);
  }
  search_prove(tree->search, tree->search->cutoff);
}

/* Annealing gets half of the work. Enumeration takes over once as much is spent as it needs. */
static void give_others_a_turn(Tree *tree) {
  const Watch *watch = &tree->search->watch;
  while (tree->annealing && !is_over(tree) && 2 * tree->annealed <= watch->work) {
    uint64_t start = watch->work;
    if (tree->enumeration <= (double)start)
      enumerate(tree);
    else
      annealing_run(tree->annealing);
    tree->annealed += watch->work - start;
  }
}

/* Whether the node needs no more search. */
static bool is_refuted(Tree *tree, const Outcome *node, int effort, size_t programs) {
  give_others_a_turn(tree);
  return is_over(tree) || count_fate(tree, &node[1], LOSES) == tree->candidates ||
         count_fate(tree, &node[0], LOSES) == tree->candidates ||
         !(tree->search->problem->promote ? promoted_may_succeed(tree, node)
                                          : duel_may_succeed(tree, node)) ||
         stages_refuted(&tree->point, node, effort, programs);
}

/* Whether more is to be assumed of who wins the part. If ties eliminate, one is like another. */
static bool is_open(const Tree *tree, const Outcome *outcome) {
  return count_fate(tree, outcome, OPEN) > 0 &&
         (tree->search->problem->promote || count_fate(tree, outcome, WINS) < 2);
}

/* A first winner says much more than a further one. */
static int urgency(const Tree *tree, const Outcome *outcome) {
  return is_open(tree, outcome) + (count_fate(tree, outcome, WINS) == 0);
}

static void copy_node(const Tree *tree, Pool *pool, const Outcome *from, Outcome *to) {
  for (int part = 0; part < 2; part++) {
    to[part] = from[part];
    to[part].of = memcpy(NEW(pool, Prospect, tree->candidates), from[part].of,
                         tree->candidates * sizeof(Prospect));
  }
}

/* Makes losers of those whose winning is soon refuted. A few rows mostly show that, and with all of
 * the node's rows each candidate would cost as much as the node. */
static void probe(Tree *tree, const Outcome *node, int part) {
  if (!is_open(tree, &node[part])) return;
  for (Candidate c = 0; c < tree->candidates && !is_over(tree); c++) {
    if (node[part].of[c].fate != OPEN) continue;
    Pool *pool = pool_child(tree->search->pool);
    Outcome trial[2];
    copy_node(tree, pool, node, trial);
    for (int i = 0; i < 2; i++)
      for (Candidate d = 0; d < tree->candidates; d++)
        trial[i].of[d] = (Prospect){.fate = node[i].of[d].fate};
    trial[part].of[c].fate = WINS;
    if (is_refuted(tree, trial, 0, 2)) node[part].of[c].fate = LOSES;
    watch_tick(&tree->search->watch, 8 * (size_t)tree->candidates);
    pool_release(tree->search->pool, pool);
  }
}

/* Each branch explores its first side, and then the node becomes the other. */
static void explore(Tree *tree, const Outcome *parent) {
  Pool *pool = pool_child(tree->search->pool);
  Outcome node[2];
  copy_node(tree, pool, parent, node);
  for (bool probed = false; (tree->search->problem->elect || node[0].earliest <= node[1].latest) &&
                            !is_refuted(tree, node, tree->effort, SIZE_MAX);) {
    Outcome *vague = &node[node[1].latest - node[1].earliest > node[0].latest - node[0].earliest],
            *open = &node[urgency(tree, &node[1]) >= urgency(tree, &node[0])];
    if (!probed) {
      probe(tree, node, 1);
      probe(tree, node, 0);
      probed = true;
    } else if (vague->earliest < vague->latest) {
      uint32_t latest = vague->latest;
      vague->latest = (vague->earliest + latest) / 2;
      explore(tree, node);
      vague->earliest = vague->latest + 1;
      vague->latest = latest;
      probed = false;
    } else if (is_open(tree, open)) {
      Prospect *next = &open->of[first_with(open, tree->candidates, OPEN)];
      next->fate = WINS;
      explore(tree, node);
      next->fate = LOSES;
    } else {
      tree->unsettled = true; /* a solution of its program would have been an attack */
      break;
    }
  }
  pool_release(tree->search->pool, pool);
}

/* The parts are alike. So let the first be one that the target survives or, for a defeat, one that
 * is decided no later than the other. A user's threshold is linear on each of its ranges of totals,
 * so each pair of ranges is a root. */
static void explore_roots(Tree *tree) {
  const Problem *problem = tree->search->problem;
  int64_t total = problem->election.ballots->total_weight;
  const Totals all = {0, total, {2, -1, 1}}, *ranges = problem->ranges ? problem->ranges : &all;
  Outcome root[2];
  for (int part = 0; part < 2; part++)
    root[part] = (Outcome){.earliest = 1,
                           .latest = tree->point.parts[part].rounds,
                           .of = NEW(tree->search->pool, Prospect, tree->candidates)};
  for (Candidate c = 0; c < tree->candidates && problem->elect; c++)
    root[0].of[c].fate = c == problem->target ? WINS : problem->promote ? OPEN : LOSES;
  for (size_t i = 0, count = problem->ranges ? problem->range_count : 1; i < count * count; i++) {
    root[0].totals = ranges[i / count];
    root[1].totals = ranges[i % count];
    if (root[0].totals.least <= total - root[1].totals.least &&
        root[0].totals.most >= total - root[1].totals.most)
      explore(tree, root);
  }
}

static void solve_outcomes(Search *search, bool alone) {
  const Election *election = &search->problem->election;
  uint32_t candidates = election->candidates;
  if (election->rule.ranked && !election->rule.rounds &&
      (size_t)candidates * election->ballots->longest > MOST_SCORES) {
    solve_exhaustive(search); /* which keeps no table of rounds by candidates */
    return;
  }
  Electorate electorate = {search, kinds_of(search, search->pool, BY_WEIGHT),
                           .finals.pool = pool_child(search->pool)};
  Tree tree = {search,
               candidates,
               partition_new(&electorate),
               .enumeration = 8.0 * candidates,
               .must = NEW(search->pool, bool, candidates),
               .may = NEW(search->pool, bool, candidates),
               .unsettled = true};
  for (size_t k = 0; k < electorate.kinds.list.count; k++)
    tree.enumeration *= (double)electorate.kinds.list.items[k].count + 1;
  /* The duels are not worth more work than all partitions. */
  if (!alone && tree.enumeration <= 8.0 * candidates * candidates) {
    enumerate(&tree);
    return;
  }
  tally_duels(&electorate);
  tree.annealing = alone ? NULL : annealing_new(&electorate);
  partition_try(&tree.point);
  for (; tree.unsettled && !is_over(&tree); tree.effort++) {
    tree.unsettled = false;
    explore_roots(&tree);
  }
  search_prove(search, search->cutoff);
}

void solve_voter_partition(Search *search) { solve_outcomes(search, false); }
void branch_on_outcomes(Search *search) { solve_outcomes(search, true); }
