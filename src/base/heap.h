/* A binary min-heap of any item type: DEFINE_HEAP(Type, name, precedes) defines name_arrange,
 * name_rise and name_pop over a plain array. */
#pragma once

#include <stddef.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses */
#define DEFINE_HEAP(Type, name, precedes)                                                          \
  static inline void name##_sink(Type *items, size_t count, size_t hole) {                         \
    Type item = items[hole];                                                                       \
    for (size_t child; (child = 2 * hole + 1) < count; hole = child) {                             \
      child += child + 1 < count && precedes(items[child + 1], items[child]);                      \
      if (!precedes(items[child], item)) break;                                                    \
      items[hole] = items[child];                                                                  \
    }                                                                                              \
    items[hole] = item;                                                                            \
  }                                                                                                \
  __attribute__((unused)) static inline void name##_arrange(Type *items, size_t count) {           \
    for (size_t i = count / 2; i-- > 0;) name##_sink(items, count, i);                             \
  }                                                                                                \
  __attribute__((unused)) static inline void name##_rise(Type *items, size_t hole) {               \
    Type item = items[hole];                                                                       \
    for (; hole > 0 && precedes(item, items[(hole - 1) / 2]); hole = (hole - 1) / 2)               \
      items[hole] = items[(hole - 1) / 2];                                                         \
    items[hole] = item;                                                                            \
  }                                                                                                \
  static inline Type name##_pop(Type *items, size_t *count) {                                      \
    Type top = items[0];                                                                           \
    items[0] = items[--*count];                                                                    \
    name##_sink(items, *count, 0);                                                                 \
    return top;                                                                                    \
  }
/* NOLINTEND(bugprone-macro-parentheses) */
