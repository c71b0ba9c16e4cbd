#include "solve/search.h"

void search_offer(Search *search, wide cost) {
  if (cost < search->cutoff) {
    changes_assign(&search->best, &search->draft);
    search->cost = search->cutoff = cost;
  }
  changes_reset(&search->draft);
}

void search_prove(Search *search, wide bound) {
  search->lower_bound = MAX(search->lower_bound, bound);
}
