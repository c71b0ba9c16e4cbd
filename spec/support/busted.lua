-- Runs busted inside the host, so that the specs see the compiled-in modules.
require "busted.runner" { standalone = false, output = "plainTerminal" }
