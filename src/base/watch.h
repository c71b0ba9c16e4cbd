/* The clock of a long computation. Loops report their work here; now and then the watch lets the
 * host look in, and at the deadline it unwinds to `stop`. */
#pragma once

#include "base/child.h"
#include "base/numbers.h"

#include <setjmp.h>

typedef struct Watch {
  double deadline, next_visit; /* in the seconds of `watch_now` */
  uint64_t work, next_look;    /* a unit of work is about one step of an inner loop */
  jmp_buf stop;
  void (*visit)(struct Watch *watch); /* may unwind with an error, as on Ctrl-C */
  Child child;                        /* whoever catches an unwinding must end it */
} Watch;

double watch_now(void);
void watch_look(Watch *watch);

static inline void watch_tick(Watch *watch, size_t work) {
  watch->work += work;
  if (watch->work >= watch->next_look) watch_look(watch);
}
