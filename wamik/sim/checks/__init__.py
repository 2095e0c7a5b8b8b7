"""The checks that `verify` makes, one kind to a file."""
