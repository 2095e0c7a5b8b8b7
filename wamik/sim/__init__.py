"""PyBullet: verification, playback and pictures."""
