"""The problems of Gao 2017."""

from wamik.problems.entry import Entry

ENTRIES: list[Entry] = []
