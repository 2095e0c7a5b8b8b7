"""Joint values for a pose."""
