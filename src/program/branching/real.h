/* The simplex method and its search are compiled twice. A `whole` is always exact, and a `real`
 * only steers, or comes with an allowance for its rounding. For small numbers both are doubles.
 * With QUAD, a whole has 128 bits and a real has 113, or is a plain double where the compiler has
 * nothing wider or HUSTINGS_PLAIN_DOUBLE is set: bounds on huge numbers are then weaker. */
#pragma once

#include "base/numbers.h"

#include <float.h>
#include <math.h>

#ifdef QUAD
typedef wide whole;
#define PRECISE(name) name##_quad
#else
typedef double whole;
#define PRECISE(name) name
#endif

#if defined(QUAD) && !defined(HUSTINGS_PLAIN_DOUBLE) &&                                            \
    (LDBL_MANT_DIG >= 113 || defined(__SIZEOF_FLOAT128__))
#if LDBL_MANT_DIG >= 113
typedef long double real;
#else
__extension__ typedef __float128 real;
#endif
#define EPSILON ((real)0x1p-112)
#define TOLERANCE ((real)1e-27)
#define WORK_FACTOR ((size_t)25)
#else
typedef double real;
#define EPSILON ((real)0x1p-52)
#define TOLERANCE ((real)1e-10)
#define WORK_FACTOR ((size_t)1)
#endif

static inline real real_abs(real value) {
  return sizeof value == sizeof(double) ? fabs((double)value) : value < 0 ? -value : value;
}

/* Past 2^100 in size, or for NaN, this gives plus or minus 2^100. */
static inline wide real_floor(real value) {
  if (!(real_abs(value) < (real)0x1p100)) return value > 0 ? (wide)1 << 100 : -((wide)1 << 100);
  if (real_abs(value) < (real)0x1p62) return (int64_t)value - ((real)(int64_t)value > value);
  return (wide)value - ((real)(wide)value > value);
}

/* Converting all 128 bits is slow, and seldom needed. */
static inline whole to_whole(wide value) {
  return value == (int64_t)value ? (whole)(int64_t)value : (whole)value;
}

static inline whole whole_floor(real value) { return to_whole(real_floor(value)); }

static inline real to_real(whole value) {
#ifdef QUAD
  if (value == (int64_t)value) return (real)(int64_t)value;
#endif
  return (real)value;
}

/* Vectors are padded with zeros to whole LANES, and their loops are written so that a compiler
 * does several steps at once. */
#define LANES 4
/* NOLINTBEGIN(bugprone-macro-parentheses): `i` is declared here */
#define FOR_LANES(i, count)                                                                        \
  for (size_t block = 0; block < (count); block += LANES)                                          \
  _Pragma("GCC unroll 4") for (size_t lane = 0, i = block; lane < LANES; lane++, i++)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline size_t padded(size_t count) { return (count + LANES - 1) / LANES * LANES; }

static inline void add_multiple(real *restrict to, const real *restrict from, real times,
                                size_t count) {
  FOR_LANES(i, count) to[i] += times * from[i];
}

static inline real dot_product(const real *a, const real *b, size_t count) {
  real sums[LANES] = {0};
  FOR_LANES(i, count) sums[lane] += a[i] * b[i];
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

static inline wide to_wide(whole value) {
  return value > -(whole)NUMBER_LIMIT && value < (whole)NUMBER_LIMIT ? (int64_t)value : (wide)value;
}
