/* Random rankings. Only the four exactly rounded operations touch floating point, so a seed gives
 * the same rankings on every platform. */
#pragma once

#include "base/generator.h"
#include "core/ballots.h"

typedef enum { URN, MALLOWS, PLACKETT_LUCE, EUCLIDEAN, WALSH, CONITZER, MAINSTREAMS } Culture;

typedef struct {
  uint64_t key;
  Candidate candidate;
} SortEntry;

typedef struct {
  Culture culture;
  uint32_t candidates, dimensions;
  uint64_t seed;
  double parameter; /* the urn's contagion, where 0 is the impartial culture; Mallows's phi */
  /* The caller's memory, by candidate. */
  double *table;      /* `dimensions` for each and for a voter; Plackett-Luce: the strengths */
  Candidate *ranking; /* one each */
  SortEntry *entries; /* two each */
} Sampler;

void sampler_prepare(Sampler *sampler);

enum { MAINSTREAM_COUNT = 2 };

/* The mainstream whose vote the voter copies, from 0; MAINSTREAM_COUNT if the vote is their own. */
uint64_t sampler_mainstream(const Sampler *sampler, uint64_t voter);

/* The voter's first `length` choices, which depend on no other call. */
Ranking sampler_draw(const Sampler *sampler, uint64_t voter, uint32_t length);
