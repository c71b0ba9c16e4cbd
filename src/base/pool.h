/* Scratch memory with one owner. Freeing a pool frees its blocks and its child pools, so an error
 * or a time limit may unwind through any function without a leak. */
#pragma once

#include "base/numbers.h"

/* What the embedding program supplies. `fail` reports an error and does not return. */
typedef struct Host {
  void *(*resize)(void *allocator, void *memory, size_t old_size, size_t new_size);
  void *allocator;
  void (*fail)(const struct Host *host, const char *message);
} Host;

typedef struct Pool {
  const Host *host;
  struct Block *blocks;
} Pool;

_Noreturn void pool_fail(const Pool *pool, const char *message);

/* Zeroed memory for `count` items. */
void *pool_alloc(Pool *pool, size_t count, size_t size);
/* `memory` is NULL or a block of this pool. The new part is not zeroed. */
void *pool_resize(Pool *pool, void *memory, size_t count, size_t size);
Pool *pool_child(Pool *parent);
/* Frees one block or child pool early. */
void pool_release(Pool *pool, void *memory);
void pool_clear(Pool *pool);

/* A hint for a large block: taking its page faults one by one can cost more than filling it. */
void prefer_large_pages(void *memory, size_t bytes);

#define NEW(pool, type, count) ((type *)pool_alloc(pool, count, sizeof(type)))

/* A growing array. It starts zeroed and must always be used with the same pool. */
#define VECTOR(type)                                                                               \
  struct {                                                                                         \
    type *items;                                                                                   \
    size_t count, capacity;                                                                        \
  }

static inline void *vector_reserve(Pool *pool, void *items, size_t *capacity, size_t wanted,
                                   size_t size) {
  if (items && wanted <= *capacity) return items;
  size_t grown = MAX(wanted, *capacity * 2 + 8);
  items = pool_resize(pool, items, grown, size);
  *capacity = grown;
  return items;
}

#define RESERVE(pool, vector, wanted)                                                              \
  ((vector).items =                                                                                \
       vector_reserve(pool, (vector).items, &(vector).capacity, wanted, sizeof *(vector).items))
#define PUSH(pool, vector, ...)                                                                    \
  (RESERVE(pool, vector, (vector).count + 1), (vector).items[(vector).count] = (__VA_ARGS__),      \
   (void)(vector).count++)
#define LAST(vector) ((vector).items[(vector).count - 1])
