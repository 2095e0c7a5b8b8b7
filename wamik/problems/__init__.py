"""The papers' benchmark suites and their published results."""
