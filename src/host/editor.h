/* Line editing for the REPL. */
#pragma once

#include <lua.h>

/* open_editor(complete): a table with `read(prompt)` and `remember(line)`, or nil without libedit.
 * On Tab, `complete(before_cursor)` returns the text to insert, and perhaps a list to show. */
int open_editor(lua_State *L);
