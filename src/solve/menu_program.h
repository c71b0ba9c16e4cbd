/* A stage as a small program. Only the given conditions are rows. A move that is no better on them
 * than a cheaper one is dropped, and voters whose menus are then alike form one group. */
#pragma once

#include "core/interner.h"
#include "solve/conditions.h"
#include "solve/moves.h"

typedef struct {
  Program program;
  Moves moves;
  const Conditions *conditions;
  Key menu; /* of one voter: the weight, then each kept move's cost and effect on each row */
  VECTOR(size_t) kept; /* the moves of `menu`, as indices into the list */
  int64_t *leaving;    /* the effect of giving up the old ballot */
  /* By group, a chain of votes. */
  VECTOR(uint32_t) first_member;
  uint32_t *next_member;
} MenuProgram;

/* False if the menus are too long to list in this round. */
bool menu_program_build(MenuProgram *menus, Search *search, Pool *pool, const Stage *stage,
                        Conditions *conditions, Scores scores, int round);

/* Writes a solution to the search's draft, sharing out each group's choices among its votes. */
void menu_program_draft(MenuProgram *menus, const int64_t *taken);
