/* The `hustings` program: a Lua state with the library built in. lua/hustings/host.lua does the
 * rest. */
#include "bind/module.h"

#include <errno.h>
#include <lauxlib.h>
#include <lualib.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

int luaopen_lpeg(lua_State *L);

#define MICROSECONDS_TO_UNWIND 700000

static lua_State *running;
static volatile sig_atomic_t interrupted, interactive;

static void raise_interrupt(lua_State *L, lua_Debug *frame) {
  (void)frame;
  lua_sethook(L, NULL, 0, 0);
  lua_sethook(running, NULL, 0, 0);
  lua_pushliteral(L, "interrupted!");
  lua_error(L);
}

static void die_of_interrupt(int number) {
  (void)number;
  (void)signal(SIGINT, SIG_DFL);
  (void)raise(SIGINT);
}

/* As in stock Lua, a hook raises the error at the next safe moment. A script that catches it, or
 * spins where no hook reaches, is ended by a timer. */
static void on_interrupt(int number) {
  (void)number;
  lua_sethook(running, raise_interrupt, LUA_MASKCALL | LUA_MASKRET | LUA_MASKCOUNT, 1);
  if (interactive || interrupted) return;
  interrupted = 1;
  (void)signal(SIGALRM, die_of_interrupt);
  setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = MICROSECONDS_TO_UNWIND}, NULL);
}

static int enter_interactive(lua_State *L) {
  (void)L;
  interactive = 1;
  return 0;
}

static int was_interrupted(lua_State *L) {
  lua_pushboolean(L, interrupted);
  return 1;
}

static int run(lua_State *L) {
  char **arguments = lua_touserdata(L, 1);
  luaL_openlibs(L);
  preload_hustings(L);
  preload_embedded(L, library_modules);
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
  luaL_setfuncs(L, (luaL_Reg[]){{"lpeg", luaopen_lpeg}, {0}}, 0);
  lua_getglobal(L, "require");
  lua_pushliteral(L, "hustings.host");
  lua_call(L, 1, 1);
  lua_newtable(L);
  for (int i = 0; arguments[i]; i++) {
    lua_pushstring(L, arguments[i]);
    lua_rawseti(L, -2, i);
  }
  lua_newtable(L);
  luaL_setfuncs(L,
                (luaL_Reg[]){{"enter_interactive", enter_interactive},
                             {"was_interrupted", was_interrupted},
                             {0}},
                0);
  lua_call(L, 2, 1);
  return 1;
}

/* Output that could not be written is an error, even after os.exit. */
static void check_output(void) {
  if (fflush(stdout) == 0 && !ferror(stdout)) return;
  (void)fprintf(stderr, "hustings: cannot write the output: %s\n", strerror(errno ? errno : EIO));
  _Exit(EXIT_FAILURE);
}

int main(int argc, char **argv) {
  (void)argc;
  lua_State *L = running = luaL_newstate();
  if (!L) return (void)fputs("hustings: not enough memory\n", stderr), EXIT_FAILURE;
  (void)atexit(check_output);
  (void)signal(SIGPIPE, SIG_DFL);
  sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, NULL);
  lua_pushcfunction(L, run);
  lua_pushlightuserdata(L, argv);
  bool ran = lua_pcall(L, 1, 1, 0) == LUA_OK;
  int status = ran ? (int)lua_tointeger(L, -1) : EXIT_FAILURE;
  if (!ran && !interrupted)
    (void)fprintf(stderr, "hustings: %s\n", lua_isstring(L, -1) ? lua_tostring(L, -1) : "error");
  (void)signal(SIGINT, SIG_DFL);
  lua_close(L);
  if (interrupted) (void)fflush(NULL), die_of_interrupt(SIGINT);
  return status;
}
