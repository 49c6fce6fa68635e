"""The `qyy` command, and what its subcommands share."""
