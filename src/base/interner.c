#include "base/interner.h"

#include <string.h>

static void grow_slots(Interner *interner) {
  size_t count = MAX(interner->slot_count * 4, 64);
  uint32_t *slots = NEW(interner->pool, uint32_t, count);
  for (size_t i = 0; i < interner->keys.count; i++) {
    size_t slot = interner->keys.items[i].hash & (count - 1);
    while (slots[slot]) slot = (slot + 1) & (count - 1);
    slots[slot] = (uint32_t)(i + 1);
  }
  pool_release(interner->pool, interner->slots);
  interner->slots = slots;
  interner->slot_count = count;
}

size_t intern(Interner *interner, const Key *key) {
  if (2 * interner->keys.count >= interner->slot_count) grow_slots(interner);
  uint64_t hash = key->count;
  for (size_t i = 0; i < key->count; i++) hash = hash_step(hash, (uint64_t)key->items[i]);
  size_t bytes = key->count * sizeof(int64_t), mask = interner->slot_count - 1, slot = hash & mask;
  for (; interner->slots[slot]; slot = (slot + 1) & mask) {
    const Interned *known = &interner->keys.items[interner->slots[slot] - 1];
    if (known->hash == hash && known->length == key->count &&
        memcmp(interner->words.items + known->start, key->items, bytes) == 0)
      return interner->slots[slot] - 1;
  }
  RESERVE(interner->pool, interner->words, interner->words.count + key->count);
  memcpy(interner->words.items + interner->words.count, key->items, bytes);
  PUSH(interner->pool, interner->keys, (Interned){hash, interner->words.count, key->count});
  interner->words.count += key->count;
  interner->slots[slot] = (uint32_t)interner->keys.count;
  return interner->keys.count - 1;
}
