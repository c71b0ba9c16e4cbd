/* Control of candidates as a search for a slate: those who stand in the only election, or in the
 * first part of a split. Annealing finds attacks, and branch and bound proves that there are no
 * others (slates.c). Both count with race.c. */
#pragma once

#include "base/generator.h"
#include "control/race.h"
#include "search/search.h"

typedef enum { ONE_ELECTION, SPLIT, RUNOFF } Shape;
enum { FIRST, SECOND, FINAL, ELECTIONS };

typedef struct {
  Search *search;
  const Profile *profile;
  Shape shape;
  /* By candidate. */
  bool *usual;               /* on the slate, unless the chair pays to pick it */
  int64_t *price;            /* of that */
  bool *wins_tie[ELECTIONS]; /* against the target; never in the second part */
  bool *harmless;            /* the target wins a final of the two */
  bool *stands[ELECTIONS];
  Race races[ELECTIONS];
  uint64_t runs; /* of annealing */
} Slates;

static inline bool is_settled(const Search *search) {
  return search_satisfied(search) || search->lower_bound >= search->cutoff;
}

/* Offers the slate if it is an attack, and returns 0. Otherwise says how far it is from one. With
 * an ally, an attack counts only if the ally wins the part that it is in. */
double try_slate(Slates *slates, const bool *slate, Candidate ally);
/* One run of annealing. Later runs are longer. */
void anneal(Slates *slates);

/* What a branch allows of a candidate in one election. */
enum { IN = 1, OUT = 2, OPEN = IN | OUT };

typedef struct {
  uint32_t low, high;
} Range;

/* The slates that one branch of the search allows. */
typedef struct {
  Range size[ELECTIONS]; /* how many stand */
  uint8_t states[];      /* by election and candidate */
} Branch;

/* One election of the branch, and how many of those who are open may join it or leave it. */
typedef struct {
  int election;
  const uint8_t *states;
  Range size;
  uint32_t joins, leaves;
} Field;

/* Bounds on a candidate's score, if it stands. VERSUS holds only for its lead over the target: to
 * elect, that is at least VERSUS less the target's MOST; to defeat, at most VERSUS less its LEAST.
 */
enum { MOST, LEAST, VERSUS, SIDES };

/* Where to divide a branch: on an election's size, or on whether a candidate stands in it. */
typedef struct {
  int election;        /* ELECTIONS if only one slate is left */
  Candidate candidate; /* NOBODY for the size */
} Fork;

typedef struct Bounds Bounds;
Bounds *bounds_of(const Slates *slates);
/* Drops from the branch what cannot be an attack that costs at most `limit`; false if all goes. */
bool narrow(Bounds *bounds, Branch *branch, wide limit, Fork *fork);

extern const Algorithm SLATE_ALGORITHMS[];
