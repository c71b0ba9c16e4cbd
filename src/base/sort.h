/* Sorting. */
#pragma once

#include "base/pool.h"

#include <stdlib.h>
#include <string.h>

/* qsort, but defined for an array that was never allocated. */
static inline void sort_items(void *items, size_t count, size_t size,
                              int (*compare)(const void *, const void *)) {
  if (count > 1) qsort(items, count, size, compare);
}

#define SORT(vector, compare)                                                                      \
  sort_items((vector).items, (vector).count, sizeof *(vector).items, compare)

/* A stable radix sort, in linear time, by the unsigned 64-bit number at `offset` in each item.
 * It is inline so that each use copies items of a known size. */
static inline void sort_by_number(Pool *pool, void *items, size_t count, size_t size, size_t offset,
                                  bool descending) {
  enum { BITS = 11, DIGITS = 1 << BITS };
  char *from = items, *to = NULL, *spare = NULL;
  uint64_t flip = descending ? UINT64_MAX : 0, varying = 0;
  bool sorted = true;
#define NUMBER(i) (*(const uint64_t *)(from + (i)*size + offset) ^ flip)
  for (size_t i = 1; i < count; i++) {
    uint64_t before = NUMBER(i - 1), number = NUMBER(i);
    varying |= before ^ number;
    sorted = sorted && before <= number;
  }
  if (sorted) return;
  to = spare = pool_resize(pool, NULL, count, size);
  for (unsigned shift = 0; shift < 64; shift += BITS) {
    if ((varying >> shift) % DIGITS == 0) continue;
    size_t next[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++) next[(NUMBER(i) >> shift) % DIGITS + 1]++;
    for (size_t digit = 1; digit < DIGITS; digit++) next[digit] += next[digit - 1];
    for (size_t i = 0; i < count; i++)
      memcpy(to + size * next[(NUMBER(i) >> shift) % DIGITS]++, from + i * size, size);
    SWAP_VALUES(char *, from, to);
  }
#undef NUMBER
  if (from == spare) memcpy(items, spare, count * size);
  pool_release(pool, spare);
}

#define SORT_BY(pool, items, count, type, field, descending)                                       \
  sort_by_number(pool, items, count, sizeof(type), offsetof(type, field), descending)
