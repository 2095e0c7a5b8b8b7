"""The WAM's figures: the one source of each arm's geometry, limits and inertias."""
