/* Exact arithmetic, and the limits under which it cannot overflow. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Holds any count times any price or weight, and any sum of those over an election. */
__extension__ typedef __int128 wide;

/* The most that a total weight, a number of voters, a price or a reported cost may be. */
#define NUMBER_LIMIT (INT64_C(1) << 62)
#define CANDIDATE_LIMIT (UINT32_C(1) << 24)
#define VOTE_LIMIT (INT64_C(1) << 31)

/* Stands for every price above the limit. */
#define TOO_COSTLY (NUMBER_LIMIT + 1)
#define FORBIDDEN INT64_MAX
/* Above the cost of every attack. */
#define INFINITE_COST ((wide)1 << 126)

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
#define SWAP_VALUES(type, a, b)                                                                    \
  do {                                                                                             \
    type swapped = (a);                                                                            \
    (a) = (b);                                                                                     \
    (b) = swapped;                                                                                 \
  } while (0)

/* Raises the variable `at` to the first value at which the condition on it holds, or else to `end`.
 * Once the condition holds, it must hold for all greater values. */
#define BISECT(type, at, end, condition)                                                           \
  for (type low = (at), high = (end); (at) = low + (high - low) / 2, low < high;)                  \
  (condition) ? (high = (at)) : (low = (at) + 1)

static inline int64_t clamp_price(wide price) { return (int64_t)MIN(price, TOO_COSTLY); }

static inline wide wide_abs(wide value) { return value < 0 ? -value : value; }

/* The divisor must be positive. */
static inline wide divide_up(wide value, wide divisor) {
  return value / divisor + (value % divisor > 0);
}

static inline wide greatest_common_divisor(wide a, wide b) {
  while (b != 0) {
    wide rest = a % b;
    a = b;
    b = rest;
  }
  return wide_abs(a);
}

/* One step of a fast, non-cryptographic hash. */
static inline uint64_t hash_step(uint64_t hash, uint64_t value) {
  hash = (hash ^ value) * UINT64_C(0x9E3779B97F4A7C15);
  return hash ^ (hash >> 29);
}
