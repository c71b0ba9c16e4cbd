#include "control/voters/annealing.h"

#include "base/generator.h"

#include <math.h>

struct Annealing {
  Partition point;
  Generator random;
  Role *target_survives, *target_falls, *suitable_wins;
  uint64_t runs;
};

Annealing *annealing_new(Electorate *electorate) {
  const Problem *problem = electorate->search->problem;
  Pool *pool = electorate->search->pool;
  uint32_t candidates = problem->election.candidates;
  Annealing *annealing = NEW(pool, Annealing, 1);
  *annealing = (Annealing){
      partition_new(electorate), .target_survives = NEW(pool, Role, candidates),
      .target_falls = NEW(pool, Role, candidates), .suitable_wins = NEW(pool, Role, candidates)};
  for (Candidate c = 0; c < candidates; c++) {
    bool target = c == problem->target, suitable = electorate->suitable[c];
    annealing->target_survives[c] = (Role){target ? FRIEND : FOE, target && !problem->promote};
    annealing->target_falls[c] = (Role){target ? FOE : FRIEND, target && problem->promote};
    annealing->suitable_wins[c] = (Role){suitable ? FRIEND : FOE, suitable};
  }
  return annealing;
}

/* What a run aims at. To elect, the target must also survive the first part. */
typedef enum {
  DUEL, /* the second part sends on someone suitable */
  TIES, /* it sends on nobody or, if ties promote, the finalists are such that the goal holds */
  EARLY_EXIT /* the target survives neither part */
} Plan;

/* How far the partition is from the plan. `unit` is the weight of some voter. */
static double distance(Annealing *annealing, Plan plan, double unit) {
  Partition *point = &annealing->point;
  const Problem *problem = point->electorate->search->problem;
  Count *first = &point->parts[0], *second = &point->parts[1];
  double final = partition_try(point);
  if (plan == EARLY_EXIT)
    return count_gap(first, annealing->target_falls) + count_gap(second, annealing->target_falls);
  double gap = problem->elect ? count_gap(first, annealing->target_survives) : 0;
  if (plan == DUEL) return gap + count_gap(second, annealing->suitable_wins);
  if (!problem->promote) return gap + (double)point->leads[1];
  if (first->total == 0) return HUGE_VAL; /* everyone survives, and no step would lead away */
  /* The final weighs at most three voters, so that the target may drop out on the way to another.
   */
  return gap + 3 * unit * (gap > 0 ? 1 : final / (final + 8 * unit));
}

/* From 1 to `most`, each order of magnitude as likely as another. */
static int64_t any_scale(Generator *random, int64_t most) {
  double drawn = most > 1 ? pow((double)most + 1, generator_float(random)) : 1;
  return drawn >= (double)most ? most : (int64_t)drawn;
}

/* Starts with some of the voters, and more of those who rank the target high. */
static void start_afresh(Annealing *annealing) {
  const Electorate *electorate = annealing->point.electorate;
  const Problem *problem = electorate->search->problem;
  Generator *random = &annealing->random;
  double share = generator_float(random), others = share * pow(generator_float(random), 4);
  int64_t depth = any_scale(random, problem->election.candidates);
  for (size_t k = 0; k < electorate->kinds.list.count; k++) {
    Kind kind = electorate->kinds.list.items[k];
    bool likes = ranking_level(kind.ballot, problem->target) <= depth;
    double voters = (double)kind.count * (likes ? sqrt(share) : others) + generator_float(random);
    partition_set(&annealing->point, k, MIN((int64_t)voters, kind.count));
  }
}

typedef struct {
  size_t kind;
  int64_t before;
} Step;

/* Moves some voters of one kind into the first part, or out of it. */
static Step take_step(Annealing *annealing, bool in) {
  Partition *point = &annealing->point;
  Step step = {0};
  int64_t room = 0;
  for (int tries = 0; tries < 64 && room == 0; tries++) {
    step.kind = generator_up_to(&annealing->random, point->electorate->kinds.list.count - 1);
    step.before = point->first[step.kind];
    room = in ? point->electorate->kinds.list.items[step.kind].count - step.before : step.before;
  }
  partition_set(point, step.kind,
                step.before + (in ? 1 : -1) * any_scale(&annealing->random, room));
  return step;
}

void annealing_run(Annealing *annealing) {
  const Electorate *electorate = annealing->point.electorate;
  Generator *random = &annealing->random;
  uint64_t plans = electorate->search->problem->elect ? 2 : 3, turn = annealing->runs / plans + 1;
  Plan plan = (Plan)(annealing->runs++ % plans);
  /* Most runs are short; one in 2^k is 2^k times as long. Each cools to a fifth of its heat. */
  size_t kinds = electorate->kinds.list.count,
         length = (400 + 16 * MIN(kinds, 256)) * (turn & -turn);
  double unit = (double)electorate->kinds.list.items[generator_up_to(random, kinds - 1)].weight;
  double heat = unit * (0.5 + 2 * generator_float(random)), cooling = pow(0.2, 1 / (double)length);
  start_afresh(annealing);
  double now = distance(annealing, plan, unit);
  for (; length > 0 && electorate->search->cost > 0; length--) {
    Step steps[2];
    size_t count = 1 + generator_up_to(random, 1), way = generator_up_to(random, 1);
    for (size_t i = 0; i < count; i++) steps[i] = take_step(annealing, i == way);
    double then = distance(annealing, plan, unit);
    heat *= cooling;
    if (then <= now - heat * log(1 - generator_float(random)))
      now = then;
    else
      while (count-- > 0) partition_set(&annealing->point, steps[count].kind, steps[count].before);
  }
}
