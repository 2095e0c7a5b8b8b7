"""Following a path, timing it and placing it."""
