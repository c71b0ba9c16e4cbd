/* A stage as a small program. A voter's menu is the list of their moves. Only the given rows count.
 * A move that is no better on them than a cheaper one is dropped, and voters whose menus are then
 * alike form one group. */
#pragma once

#include "base/interner.h"
#include "search/moves.h"

typedef struct {
  Program program;
  Moves moves;
  Shortlist *shortlist; /* NULL for all moves */
  const Rows *rows;
  Key menu; /* of one voter: a weight, then each kept move's price and effect on each row */
  VECTOR(size_t) kept; /* the moves of `menu`, as indices into the list */
  Effects effects;
  /* By group, a chain of votes. */
  VECTOR(uint32_t) first_member;
  uint32_t *next_member;
} MenuProgram;

/* False if the menus are too long to list at this effort. */
bool menu_program_build(MenuProgram *menus, Search *search, Pool *pool, const Stage *stage,
                        Rows *rows, Shortlist *shortlist, int effort);

/* Writes a solution to the search's draft, sharing out each group's choices among its votes. */
void menu_program_draft(MenuProgram *menus, const int64_t *taken);
