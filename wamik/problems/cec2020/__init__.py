"""The problems of the CEC 2020 real-world suite (Kumar et al. 2020)."""

from wamik.problems.entry import Entry

ENTRIES: list[Entry] = []
