"""Each module is the subcommand of its name, with `add_arguments(parser)` and `run(arguments)`."""
