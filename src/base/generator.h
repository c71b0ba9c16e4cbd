/* Random numbers that are the same on every platform: SplitMix64, by Steele, Lea and Flood.
 * Users keep their seeds, so no draw may ever change. */
#pragma once

#include "base/numbers.h"

typedef struct {
  uint64_t state;
} Generator;

#define GENERATOR_STEP UINT64_C(0x9E3779B97F4A7C15)

static inline uint64_t generator_next(Generator *generator) {
  uint64_t bits = generator->state += GENERATOR_STEP;
  bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
  bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
  return bits ^ (bits >> 31);
}

/* One of a seed's independent streams. */
static inline Generator generator_stream(uint64_t seed, uint64_t stream) {
  Generator parent = {seed + stream * GENERATOR_STEP};
  return (Generator){generator_next(&parent)};
}

/* Uniform from 0 to `most`, without bias, by Lemire's multiplication. */
static inline uint64_t generator_up_to(Generator *generator, uint64_t most) {
  if (most == UINT64_MAX) return generator_next(generator);
  uint64_t choices = most + 1;
  for (;;) {
    __extension__ unsigned __int128 product =
        (unsigned __int128)generator_next(generator) * choices;
    uint64_t rest = (uint64_t)product;
    if (rest >= choices || rest >= -choices % choices) return (uint64_t)(product >> 64);
  }
}

static inline int64_t generator_between(Generator *generator, int64_t low, int64_t high) {
  return (int64_t)((uint64_t)low + generator_up_to(generator, (uint64_t)high - (uint64_t)low));
}

/* Uniform in [0, 1). */
static inline double generator_float(Generator *generator) {
  return (double)(int64_t)(generator_next(generator) >> 11) * 0x1p-53;
}
