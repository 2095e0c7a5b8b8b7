"""What the worker processes run: thin calls into the library, each given a `Channel` first.

Compiled kernels and PyBullet are used only here, so the window never waits for either.
"""
