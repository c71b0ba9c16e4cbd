/* What a sweep needs of the system: forked workers, the number of cores, and a lock on a file. */
#define _GNU_SOURCE /* NOLINT: for sched_getaffinity */
#include "base/child.h"
#include "bind/bind.h"
#include "bind/module.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0 /* such a system has SO_NOSIGPIPE */
#endif

#define CHANNEL "hustings.channel"

enum { WORKER_LIMIT = 1000, CHUNK_BYTES = 16384 };

/* One end of a line between a worker and its parent. */
typedef struct {
  Child worker;
  pid_t parent; /* workers inherit channels, but only the parent may close one */
} Channel;

/* channel:close(): ends the worker, and returns how it ended. */
static int close_channel(lua_State *L) {
  Channel *channel = luaL_checkudata(L, 1, CHANNEL);
  if (channel->parent != getpid() || channel->worker.id == 0) return 0;
  int status = child_end(&channel->worker);
  if (WIFSIGNALED(status))
    lua_pushfstring(L, "signal %d", WTERMSIG(status));
  else
    lua_pushfstring(L, "exit status %d", WEXITSTATUS(status));
  return 1;
}

/* channel:send(text). If the other end is gone, the next `receive` tells. */
static int send_text(lua_State *L) {
  const Channel *channel = luaL_checkudata(L, 1, CHANNEL);
  size_t size = 0, done = 0;
  const char *text = luaL_checklstring(L, 2, &size);
  while (done < size) {
    ssize_t sent = send(channel->worker.socket, text + done, size - done, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) break;
    done += (size_t)MAX(sent, 0);
  }
  return 0;
}

/* channel:receive(): waits for some bytes; nothing if the other end is gone. */
static int receive_text(lua_State *L) {
  const Channel *channel = luaL_checkudata(L, 1, CHANNEL);
  char chunk[CHUNK_BYTES];
  ssize_t size = recv(channel->worker.socket, chunk, sizeof chunk, 0);
  if (size == 0 || (size < 0 && errno != EINTR)) return 0;
  lua_pushlstring(L, chunk, (size_t)MAX(size, 0));
  return 1;
}

/* process.spawn(serve): forks a worker that calls `serve(channel)`, and returns the other end. */
static int spawn(lua_State *L) {
  luaL_checktype(L, 1, LUA_TFUNCTION);
  lua_settop(L, 1);
  Channel *channel = lua_newuserdatauv(L, sizeof *channel, 0);
  *channel = (Channel){{0, -1}, getpid()};
  luaL_setmetatable(L, CHANNEL);
  (void)fflush(NULL); /* or the worker would write what is buffered a second time */
  if (!child_start(&channel->worker)) raise_error(L, "cannot start a worker: %s", strerror(errno));
  if (channel->worker.id != 0) return 1;
  (void)signal(SIGINT, SIG_DFL);
  _exit(lua_pcall(L, 1, 0, 0) != LUA_OK);
}

/* process.wait(channels, milliseconds): the channels on which `receive` will not block. */
static int wait_for_channels(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  int milliseconds = (int)check_range(L, 2, 0, INT32_MAX);
  struct pollfd watched[WORKER_LIMIT];
  int size = (int)MIN(lua_rawlen(L, 1), WORKER_LIMIT), found = 0;
  for (int i = 0; i < size; i++) {
    lua_rawgeti(L, 1, i + 1);
    watched[i] =
        (struct pollfd){((Channel *)luaL_checkudata(L, -1, CHANNEL))->worker.socket, POLLIN, 0};
    lua_pop(L, 1);
  }
  if (poll(watched, (nfds_t)size, milliseconds) < 0 && errno != EINTR)
    raise_error(L, "cannot wait for the workers: %s", strerror(errno));
  lua_newtable(L);
  for (int i = 0; i < size; i++) {
    if (!watched[i].revents) continue;
    lua_rawgeti(L, 1, i + 1);
    lua_rawseti(L, -2, ++found);
  }
  return 1;
}

/* process.cores(): those that this process may use. */
static int count_cores(lua_State *L) {
  long cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  lua_pushinteger(L, MAX(1, MIN(cores, WORKER_LIMIT)));
  return 1;
}

/* process.lock(file, path): locks the file until this process closes any handle on it. Returns
 * nothing, or why it cannot. A file system without locks is used as it is. */
static int lock_file(lua_State *L) {
  const luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
  const char *path = luaL_checkstring(L, 2);
  luaL_argcheck(L, stream->closef, 1, "the file is closed");
  int descriptor = fileno(stream->f);
  struct stat opened, named;
  if (fstat(descriptor, &opened) != 0 || !S_ISREG(opened.st_mode))
    return lua_pushliteral(L, "not a regular file"), 1;
  bool held = fcntl(descriptor, F_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0 &&
              (errno == EACCES || errno == EAGAIN);
  /* The holder may just have replaced the file. */
  if (!held && stat(path, &named) == 0 && named.st_ino == opened.st_ino) return 0;
  lua_pushliteral(L, "another sweep is writing this file");
  return 1;
}

int luaopen_hustings_process(lua_State *L) {
  register_type(L, CHANNEL,
                FUNCTIONS({"send", send_text}, {"receive", receive_text}, {"close", close_channel},
                          {"__gc", close_channel}));
  lua_newtable(L);
  luaL_setfuncs(L,
                FUNCTIONS({"spawn", spawn}, {"wait", wait_for_channels}, {"cores", count_cores},
                          {"lock", lock_file}),
                0);
  set_integer(L, "worker_limit", WORKER_LIMIT);
  return 1;
}
