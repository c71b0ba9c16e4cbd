/* Puts tokens into a few bins at the least cost: a minimum-cost flow by successive shortest paths.
 * The paths run over the bins alone, since a heap for each pair of bins keeps the token that is
 * cheapest to move between them. */
#pragma once

#include "base/pool.h"
#include "base/watch.h"

#define TOKEN_OPTIONS 3
#define ROOT_BIN 0
#define NO_BIN UINT32_MAX

/* Its load, with that of the bins inside it, must end within `least..most`. */
typedef struct {
  int64_t least, most;
  uint32_t outer; /* an earlier bin */
} FlowBin;

/* `count` alike tokens. The first option is free; an unused one has NO_BIN. */
typedef struct {
  int64_t count, cost[TOKEN_OPTIONS];
  uint32_t bin[TOKEN_OPTIONS];
} Token;

typedef struct {
  Pool *pool;
  Watch *watch;
  VECTOR(FlowBin) bins; /* the first is ROOT_BIN, whose limits are ignored */
  VECTOR(Token) tokens;
  int64_t (*placed)[TOKEN_OPTIONS]; /* by token: the last solution */
  struct Network *network;
} Flow;

/* The least cost, or INFINITE_COST if the limits cannot be met. The limits may change between
 * calls; each goes on from the last solution, so a small change is cheap. */
wide flow_solve(Flow *flow);
