/* The direct integer program for a stage, as one would write it by hand: every condition, a column
 * for every move of every vote, and counts of filled places for each weight. It is `method =
 * "mip"`, and the menu solver's last resort. */
#pragma once

#include "search/moves.h"
#include "search/packing/packing.h"
#include "search/schedule.h"

/* The program's choices from `first` on are for these voters, or are the shares of their weight. */
typedef struct {
  Bloc voters;
  size_t first;
  bool are_shares;
} Columns;

typedef struct Direct {
  Hunt hunt;
  StageMethod *method;
  const Stage *stage;
  Rows rows;
  Program program;
  VECTOR(Columns) columns;
  Moves moves;
  Effects effects;
  Packing packing;
  int64_t *effect; /* scratch, by row */
} Direct;

/* Writes the program into the pool; false if it would be too large. */
bool direct_write(Direct *direct, StageMethod *method, const Stage *stage, Pool *pool);

/* Says what the program's last choice means, in the terms of lua/hustings/attacks/program.lua. */
static inline void direct_explain(const Direct *direct, const char *what, int64_t number,
                                  Ranking names) {
  StageMethod *method = direct->method;
  if (method->explain) method->explain(method, direct->program.choices.count, what, number, names);
}

/* Gives the program's last choice the effect of that much weight for a candidate on that level. */
void direct_place(Direct *direct, Candidate candidate, uint32_t level, int64_t weight);

/* What an attack writes for one voter in place of a column for each move. */
typedef struct Compact {
  wide (*size)(const Stage *stage, Ranking ballot); /* about how many terms */
  void (*write)(Direct *direct, size_t vote);
  /* Adds the voter's change to the draft, and returns the end of their part of the solution. */
  const int64_t *(*read)(Direct *direct, size_t vote, const int64_t *taken);
} Compact;
