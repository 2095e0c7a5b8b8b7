"""Whole jobs, from a path to a checked motion, as the commands and the app run them."""
