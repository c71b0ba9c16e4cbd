#include "base/pool.h"

#include <string.h>
#include <sys/mman.h>

typedef struct Block {
  _Alignas(max_align_t) struct Block *next;
  struct Block **link; /* the pointer that leads here */
  size_t bytes;
  bool holds_pool;
} Block;

void pool_fail(const Pool *pool, const char *message) {
  pool->host->fail(pool->host, message);
  __builtin_unreachable();
}

void prefer_large_pages(void *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
  const size_t page = (size_t)1 << 21, skipped = -(uintptr_t)memory % page;
  if (bytes >= skipped + page)
    madvise((char *)memory + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
#else
  (void)memory, (void)bytes;
#endif
}

void *pool_resize(Pool *pool, void *memory, size_t count, size_t size) {
  Block *old = memory ? (Block *)memory - 1 : NULL, *block = NULL;
  size_t bytes = 0;
  if (!__builtin_mul_overflow(count, size, &bytes) && bytes < SIZE_MAX / 2) {
    bytes += sizeof(Block);
    block = pool->host->resize(pool->host->allocator, old, old ? old->bytes : 0, bytes);
  }
  if (!block) pool_fail(pool, "not enough memory");
  if (!memory) *block = (Block){.next = pool->blocks, .link = &pool->blocks};
  prefer_large_pages(block, bytes);
  block->bytes = bytes;
  *block->link = block;
  if (block->next) block->next->link = &block->next;
  return block + 1;
}

void *pool_alloc(Pool *pool, size_t count, size_t size) {
  void *memory = pool_resize(pool, NULL, count, size);
  return memset(memory, 0, count * size);
}

Pool *pool_child(Pool *parent) {
  Pool *child = NEW(parent, Pool, 1);
  child->host = parent->host;
  ((Block *)child - 1)->holds_pool = true;
  return child;
}

void pool_release(Pool *pool, void *memory) {
  if (!memory) return;
  Block *block = (Block *)memory - 1;
  if (block->holds_pool) pool_clear(memory);
  *block->link = block->next;
  if (block->next) block->next->link = block->link;
  pool->host->resize(pool->host->allocator, block, block->bytes, 0);
}

void pool_clear(Pool *pool) {
  while (pool->blocks) pool_release(pool, pool->blocks + 1);
}
