/* Hands the stages to an algorithm, most promising first. */
#pragma once

#include "search/stage.h"

/* An algorithm that works stage by stage. */
struct StageMethod {
  Search *search;
  Attempt *attempt;
  bool naive; /* skip no stage on a bound, as a hand-written program would not */
  /* The manipulators being tried: distinct weights, heaviest first. If `any_size`, each may also
   * stay away. */
  const Bloc *coalition;
  size_t blocs;
  bool any_size;
  bool tried_simple_moves; /* for a first attack, before long menus */
  /* If the direct program is for a reader: hears what each of its choices means. */
  void (*explain)(StageMethod *method, size_t choice, const char *what, int64_t number,
                  Ranking names);

  /* Set by `run_stages`. */
  Pool *pool, *scratch; /* the second is emptied after each attempt or `round_bound` */
  PriceOrder order;
  int64_t joining;   /* the coalition's weight */
  wide others_bound; /* for every stage but the one in hand */
  void *attack_memo; /* for the attack's `round_bound` */
};

/* Returns a cost that no attack is below, other than those offered. */
wide run_stages(StageMethod *method);

/* Records a bound on the stage in hand, in case time runs out before the attempt returns. */
static inline void stage_prove(const StageMethod *method, wide bound) {
  /* One coalition of many proves nothing of the others. */
  if (method->blocs == 0 || method->any_size)
    search_prove(method->search, MIN(bound, method->others_bound));
}
