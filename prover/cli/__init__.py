"""The `prove` command and its subcommands, one to a file."""
