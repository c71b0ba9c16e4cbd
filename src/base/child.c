#include "base/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

bool child_start(Child *child) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) return false;
  for (int i = 0; i < 2; i++) {
    fcntl(ends[i], F_SETFD, FD_CLOEXEC);
#ifdef SO_NOSIGPIPE
    setsockopt(ends[i], SOL_SOCKET, SO_NOSIGPIPE, &(int){1}, sizeof(int));
#endif
  }
  pid_t parent = getpid(), id = fork();
  int cause = errno;
  close(ends[id != 0]);
  if (id < 0) return close(ends[0]), errno = cause, false;
#ifdef __linux__
  if (id == 0) prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (id == 0 && getppid() != parent) _exit(1);
  *child = (Child){id, ends[id == 0]};
  return true;
}

int child_end(Child *child) {
  int status = 0;
  if (child->id == 0) return status;
  close(child->socket);
  kill(child->id, SIGKILL);
  while (waitpid(child->id, &status, 0) < 0 && errno == EINTR) continue;
  *child = (Child){0, -1};
  return status;
}
