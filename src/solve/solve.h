/* The solvers' front door. */
#pragma once

#include "solve/search.h"

/* Runs the named algorithm until it ends or `search->watch` stops it, and has the checker replay
 * the best attack. The caller sets `watch`, `pool` and `problem`. */
void solve(Search *search, const char *algorithm);

/* The algorithms. lua/hustings/problems.lua says which problems each is for. */
void solve_exhaustive(Search *search);
