#include "base/save.h"

#include "base/numbers.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_NAMES = 1000, CHUNK = 1 << 22 };

/* Held back while a temporary file exists, so that none of them leaves it behind. */
static const int stopping[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM};

static bool stop_is_pending(void) {
  sigset_t pending;
  sigpending(&pending);
  return sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM);
}

static int write_all(int file, const char *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t written = write(file, bytes + done, MIN(size - done, CHUNK));
    if (written < 0) return errno;
    done += (size_t)written;
    if (done < size && stop_is_pending()) return EINTR;
  }
  return 0;
}

static int close_after(int file, int fault) { return close(file) != 0 && !fault ? errno : fault; }

static size_t folder_length(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? (size_t)(slash - path) + 1 : 0;
}

/* Such a path names a file that is already open, which a rename would cut off. */
static bool is_descriptor(const char *path) {
  return strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0 ||
         strncmp(path, "/proc/", strlen("/proc/")) == 0;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static int follow_links(char path[PATH_MAX]) {
  char link[PATH_MAX];
  for (int links = 0; links < MOST_LINKS; links++) {
    ssize_t length = is_descriptor(path) ? 0 : readlink(path, link, sizeof link);
    if (length <= 0) return 0;
    size_t kept = link[0] == '/' ? 0 : folder_length(path);
    if (kept + (size_t)length >= PATH_MAX) return ENAMETOOLONG;
    memcpy(path + kept, link, (size_t)length);
    path[kept + (size_t)length] = '\0';
  }
  return ELOOP;
}

static int replace(const char *path, const struct stat *old, const char *bytes, size_t size) {
  char temporary[PATH_MAX + 64];
  int file = -1, fault = 0;
  for (int attempt = 0; file < 0; attempt++) {
    (void)snprintf(temporary, sizeof temporary, "%.*s.hustings-%ld-%d", (int)folder_length(path),
                   path, (long)getpid(), attempt);
    file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old ? 0600 : 0666);
    if (file < 0 && (errno != EEXIST || attempt == MOST_NAMES)) return errno;
  }
  if (old) {
    /* Only root may give a file away, and some file systems have no permissions. */
    if (fchown(file, old->st_uid, old->st_gid) != 0) (void)!fchown(file, (uid_t)-1, old->st_gid);
    (void)fchmod(file, old->st_mode & 0777);
  }
  fault = write_all(file, bytes, size);
  if (!fault && fsync(file) != 0 && errno != EINVAL) fault = errno;
  fault = close_after(file, fault);
  if (!fault && rename(temporary, path) != 0) fault = errno;
  if (fault) unlink(temporary);
  return fault;
}

int save_file(const char *path, const char *bytes, size_t size) {
  char target[PATH_MAX];
  if (snprintf(target, sizeof target, "%s", path) >= PATH_MAX) return ENAMETOOLONG;
  int fault = follow_links(target);
  if (fault) return fault;
  struct stat old;
  bool exists = stat(target, &old) == 0;
  if (exists && (!S_ISREG(old.st_mode) || is_descriptor(target))) {
    int file = open(target, O_WRONLY | O_APPEND | O_CLOEXEC);
    return file < 0 ? errno : close_after(file, write_all(file, bytes, size));
  }
  if (exists && access(target, W_OK) != 0) return errno;

  sigset_t held, before;
  struct sigaction on_size_limit;
  sigemptyset(&held);
  for (size_t i = 0; i < sizeof stopping / sizeof *stopping; i++) sigaddset(&held, stopping[i]);
  sigprocmask(SIG_BLOCK, &held, &before);
  sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = SIG_IGN}, &on_size_limit);
  fault = replace(target, exists ? &old : NULL, bytes, size);
  sigaction(SIGXFSZ, &on_size_limit, NULL);
  sigprocmask(SIG_SETMASK, &before, NULL);
  return fault;
}
