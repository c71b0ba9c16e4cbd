/* A forked process and the socket to it. On Linux it dies with its parent. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

typedef struct {
  pid_t id; /* 0 if there is none, and in the child itself */
  int socket;
} Child;

/* Returns in both processes, each with its own end of the socket; or false, with `errno` set. */
bool child_start(Child *child);
/* Kills the child, if there is one, and returns its status as `waitpid` gives it. */
int child_end(Child *child);
