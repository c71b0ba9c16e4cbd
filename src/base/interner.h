/* Numbers distinct keys 0, 1, 2, ... in order of first appearance. A key is a run of integers. */
#pragma once

#include "base/pool.h"

typedef VECTOR(int64_t) Key;

typedef struct {
  uint64_t hash;
  size_t start, length;
} Interned;

typedef struct {
  Pool *pool;
  Key words;
  VECTOR(Interned) keys;
  uint32_t *slots; /* a key's number plus one; 0 is empty */
  size_t slot_count;
} Interner;

/* The key's number, which equals the earlier `keys.count` if the key is new. */
size_t intern(Interner *interner, const Key *key);
