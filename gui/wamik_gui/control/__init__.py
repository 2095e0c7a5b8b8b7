"""The state that the widgets share, with signals for its changes."""
