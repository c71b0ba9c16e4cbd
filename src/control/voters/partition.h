/* A partition of the voters with its two counts, and the finals that may follow. */
#pragma once

#include "base/interner.h"
#include "control/voters/count.h"
#include "search/kinds.h"

typedef struct {
  Search *search;
  Kinds kinds;
  bool *suitable;  /* by candidate: the goal holds in a final of it and the target */
  Interner finals; /* those tallied so far, and their gaps */
  VECTOR(double) final_gaps;
  Key key;
} Electorate;

/* 0 if the goal may hold in a final with all who `must` stand and some who `may`, which includes
 * them. If the two are the same this is exact, and says how far the goal is. */
double final_gap(Electorate *electorate, const bool *must, const bool *may);
/* Sets `suitable`. */
void tally_duels(Electorate *electorate);

typedef struct {
  Electorate *electorate;
  int64_t *first; /* by kind: how many are in the first part */
  Count parts[2];
  /* Set by `partition_try`. */
  bool *wins, *stands;
  int64_t leads[2];
} Partition;

/* Everyone starts in the second part. */
Partition partition_new(Electorate *electorate);
/* Puts so many voters of the kind into the first part, and the rest into the second. */
void partition_set(Partition *partition, size_t kind, int64_t first);
/* Holds the three elections and returns the final's gap. If that is 0, offers the partition. */
double partition_try(Partition *partition);
