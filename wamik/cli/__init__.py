"""The `wamik` command: thin commands, one to a file."""
