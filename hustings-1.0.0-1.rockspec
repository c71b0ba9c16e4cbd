rockspec_format = "3.0"
package = "hustings"
version = "1.0.0-1"
source = { url = "hustings-1.0.0.tar.gz" } -- what `make dist` writes
description = {
  summary = "Exact attacks on Bucklin and fallback elections",
  detailed = [[
Manipulation, bribery and campaign management, with the cheapest attack and the ballots that carry
it out. Integer programs need CBC's shared library, which is loaded when first needed.]],
}
supported_platforms = { "linux" }
dependencies = { "lua >= 5.4, < 5.5", "lpeg >= 1.0", "dkjson >= 2.5" }
build = {
  type = "make",
  build_target = "build/rock/hustings.so",
  install_target = "install-module",
  variables = {
    BUILD = "build/rock",
    CFLAGS = "$(CFLAGS)",
    LUA = "$(LUA)",
    LUA_CFLAGS = "-I$(LUA_INCDIR)",
    MODULEDIR = "$(LIBDIR)",
  },
  copy_directories = { "docs", "examples" },
}
