"""The shared solver layer. It knows nothing of robots."""
