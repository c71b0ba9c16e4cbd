/* Packs voters of unequal weights into the opponents' room: greedily if that works, else exactly.
 */
#include "core/heap.h"
#include "solve/filling.h"

#include <string.h>

#define GREEDY_TRIES 24

typedef struct {
  double appeal;
  Candidate candidate;
} Bin;

#define ROOMIER(a, b) ((a).appeal > (b).appeal)
DEFINE_HEAP(Bin, bins, ROOMIER)

typedef struct {
  Hunt hunt;
  const Filling *filling;
  const Bloc *blocs;
  size_t count, candidates;
  int64_t *early, *late;
  int64_t *early_room, *room; /* what the greedy packing has left */
  Bin *bins;
  uint64_t noise; /* 0 for the plain greedy order */
} Packing;

static double appeal(Packing *packing, int64_t room, int64_t weight) {
  if (packing->noise) packing->noise = hash_step(packing->noise, 1);
  return (double)room + (double)weight * (double)(packing->noise >> 11) * 0x1p-52;
}

/* Gives `voters` voters one ballot, of the candidates with the most room; false if they do not fit.
 */
static bool place_batch(Packing *packing, size_t bloc, int64_t voters) {
  const Filling *filling = packing->filling;
  int64_t weight = voters * packing->blocs[bloc].weight,
          *early = packing->early + bloc * packing->candidates;
  size_t count = 0;
  Candidate last = NOBODY;
  for (Candidate c = 0; c < packing->candidates; c++)
    if (packing->room[c] >= weight)
      packing->bins[count++] = (Bin){
          packing->early_room[c] >= weight ? appeal(packing, packing->early_room[c], weight) : -1,
          c};
  size_t all = count;
  watch_tick(packing->hunt.watch, 8 * packing->candidates);
  if (count < filling->early_places + filling->late_places) return false;
  bins_arrange(packing->bins, count);
  for (uint32_t place = 0; place < filling->early_places; place++) {
    Bin bin = bins_pop(packing->bins, &count);
    if (bin.appeal < 0) return false;
    packing->bins[count] = bin;
  }
  for (size_t i = 0; i < count && filling->late_places > 0; i++) {
    Candidate c = packing->bins[i].candidate;
    if (last == NOBODY ||
        appeal(packing, packing->room[c], weight) > appeal(packing, packing->room[last], weight))
      last = c;
  }
  for (size_t i = count; i < all; i++) {
    Candidate c = packing->bins[i].candidate;
    early[c] += voters;
    packing->early_room[c] -= weight;
    packing->room[c] -= weight;
  }
  if (last == NOBODY) return true;
  packing->late[bloc * packing->candidates + last] += voters;
  packing->room[last] -= weight;
  packing->early_room[last] = MIN(packing->early_room[last], packing->room[last]);
  return true;
}

/* Heaviest first. A large bloc goes in shrinking batches, so its count hardly matters. */
static bool pack_greedily(Packing *packing) {
  size_t row_bytes = packing->candidates * sizeof(int64_t);
  memcpy(packing->early_room, packing->filling->early_room, row_bytes);
  memcpy(packing->room, packing->filling->room, row_bytes);
  memset(packing->early, 0, packing->count * row_bytes);
  memset(packing->late, 0, packing->count * row_bytes);
  for (size_t bloc = 0; bloc < packing->count; bloc++)
    for (int64_t left = packing->blocs[bloc].count; left > 0;) {
      int64_t batch = 1 + left / (int64_t)(4 * packing->candidates);
      if (!place_batch(packing, bloc, batch)) return false;
      left -= batch;
    }
  return true;
}

/* Each bloc has a group of early places and a group of late ones, and each place chooses a
 * candidate. The rows are the two kinds of room, and that no voter names a candidate twice. */
static Program packing_program(const Packing *packing, Pool *pool) {
  const Filling *filling = packing->filling;
  Program program = {.pool = pool};
  for (size_t c = 0; c < packing->candidates; c++) {
    program_row(&program, -filling->early_room[c]);
    program_row(&program, -filling->room[c]);
  }
  for (size_t b = 0; b < packing->count; b++) {
    Bloc bloc = packing->blocs[b];
    size_t once = program.needs.count;
    for (size_t c = 0; c < packing->candidates; c++) program_row(&program, -bloc.count);
    for (int late = 0; late <= 1; late++) {
      wide places = (wide)bloc.count * (late ? filling->late_places : filling->early_places);
      if (places > NUMBER_LIMIT) pool_fail(pool, "the places to fill exceed the limit of 2^62");
      program_group(&program, (int64_t)places);
      for (size_t c = 0; c < packing->candidates; c++) {
        program_choice(&program, 0);
        LAST(program.choices).most = (int64_t)MIN(places, bloc.count);
        if (!late) program_term(&program, 2 * c, -bloc.weight);
        program_term(&program, 2 * c + 1, -bloc.weight);
        if (filling->early_places > 0 && filling->late_places > 0)
          program_term(&program, once + c, -1);
      }
    }
  }
  return program;
}

static void accept_packing(Hunt *hunt, const int64_t *taken, wide cost) {
  Packing *packing = (Packing *)hunt;
  size_t width = packing->candidates;
  for (size_t b = 0; b < packing->count; b++) {
    memcpy(packing->early + b * width, taken + 2 * b * width, width * sizeof *taken);
    memcpy(packing->late + b * width, taken + (2 * b + 1) * width, width * sizeof *taken);
  }
  hunt->cutoff = cost;
}

FillOutcome pack_blocs(const Filling *filling, const Bloc *blocs, size_t count, int round,
                       int64_t *early, int64_t *late) {
  size_t candidates = filling->search->problem->election.candidates;
  Pool *pool = pool_child(filling->pool);
  Packing packing = {{&filling->search->watch, 1, false, accept_packing},
                     filling,
                     blocs,
                     count,
                     candidates,
                     early,
                     late,
                     NEW(pool, int64_t, candidates),
                     NEW(pool, int64_t, candidates),
                     NEW(pool, Bin, candidates),
                     0};
  FillOutcome outcome = UNDECIDED;
  for (uint64_t try = 0; try < (uint64_t)GREEDY_TRIES << 3 * MIN(round, 4) && outcome == UNDECIDED;
       try++) {
    packing.noise = try;
    if (pack_greedily(&packing)) outcome = FILLED;
  }
  if (outcome == UNDECIDED) {
    Program program = packing_program(&packing, pool);
    wide bound = program_solve(&program, &packing.hunt, round);
    outcome = packing.hunt.cutoff == 0 ? FILLED : bound > 0 ? UNFILLABLE : UNDECIDED;
  }
  pool_release(filling->pool, pool);
  return outcome;
}
