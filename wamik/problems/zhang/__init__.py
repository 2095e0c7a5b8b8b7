"""The problems of Zhang, Sun, Tsang and Ford 2004."""

from wamik.problems.entry import Entry

ENTRIES: list[Entry] = []
