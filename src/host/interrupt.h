/* Ctrl-C: an error in the running Lua code, and for a script also the end of the process. */
#pragma once

#include <lua.h>
#include <stdbool.h>

/* Starts to handle Ctrl-C for the state, or with NULL stops. */
void interrupt_watch(lua_State *L);
/* Whether Ctrl-C has doomed the process. */
bool interrupt_came(void);
/* Dies of the signal, so that a shell's loop or `make` stops too. */
void interrupt_die(int number);
/* For Lua: from now on, Ctrl-C only raises its error. */
int enter_interactive(lua_State *L);
