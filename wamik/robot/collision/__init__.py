"""Compiled collision checks: bounding capsules first, then the exact shapes."""
