#include "host/interrupt.h"

#include <signal.h>
#include <sys/time.h>

#define MICROSECONDS_TO_UNWIND 700000
#define INSTRUCTIONS_BETWEEN_LOOKS 10000

static lua_State *running;
static volatile sig_atomic_t interrupted, interactive;

static void raise_interrupt(lua_State *L, lua_Debug *frame) {
  (void)frame;
  lua_sethook(L, NULL, 0, 0);
  lua_sethook(running, NULL, 0, 0);
  lua_pushliteral(L, "interrupted!");
  lua_error(L);
}

void interrupt_die(int number) {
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
  (void)signal(SIGALRM, interrupt_die);
  setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = MICROSECONDS_TO_UNWIND}, NULL);
}

void interrupt_watch(lua_State *L) {
  if (L) running = L;
  sigaction(SIGINT, &(struct sigaction){.sa_handler = L ? on_interrupt : SIG_DFL}, NULL);
}

bool interrupt_came(void) { return interrupted; }

/* The main thread's hook stays set, so the error is raised again when the coroutine returns. */
static void look_for_interrupt(lua_State *L, lua_Debug *frame) {
  (void)frame;
  if (lua_gethook(running) != raise_interrupt) return;
  lua_pushliteral(L, "interrupted!");
  lua_error(L);
}

/* Stands in for coroutine.create or coroutine.wrap, whose function keeps its coroutine in its
 * first upvalue. */
static int new_watched_coroutine(lua_State *L) {
  lua_settop(L, 1);
  lua_pushvalue(L, lua_upvalueindex(1));
  lua_insert(L, 1);
  lua_call(L, 1, 1);
  if (!lua_isthread(L, 1)) lua_getupvalue(L, 1, 1);
  lua_State *coroutine = lua_tothread(L, -1);
  if (coroutine)
    lua_sethook(coroutine, look_for_interrupt, LUA_MASKCOUNT, INSTRUCTIONS_BETWEEN_LOOKS);
  lua_settop(L, 1);
  return 1;
}

/* With no timer to end it, a coroutine has to look for Ctrl-C by itself. */
int enter_interactive(lua_State *L) {
  static const char *const makers[] = {"create", "wrap"};
  interactive = 1;
  if (lua_getglobal(L, "coroutine") != LUA_TTABLE) return 0;
  for (int i = 0; i < 2; i++) {
    lua_getfield(L, -1, makers[i]);
    lua_pushcclosure(L, new_watched_coroutine, 1);
    lua_setfield(L, -2, makers[i]);
  }
  return 0;
}
