#include "base/watch.h"

#include <time.h>

#define WORK_BETWEEN_LOOKS 50000
#define SECONDS_BETWEEN_VISITS 0.05

double watch_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void watch_look(Watch *watch) {
  double now = watch_now();
  watch->next_look = watch->work + WORK_BETWEEN_LOOKS;
  if (now >= watch->next_visit) {
    watch->next_visit = now + SECONDS_BETWEEN_VISITS;
    watch->visit(watch);
  }
  if (now >= watch->deadline) longjmp(watch->stop, 1);
}
