-- The commands, in the order of the help. Each is the module `hustings.cli.NAME`.
return { "winners", "margin", "attack", "reduce", "generate", "convert", "sweep", "merge" }
