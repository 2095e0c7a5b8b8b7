"""The problems of Hedar, Allam and Fahim 2020."""

from wamik.problems.entry import Entry

ENTRIES: list[Entry] = []
