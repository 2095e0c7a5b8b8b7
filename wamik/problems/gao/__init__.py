"""The problems of Gao 2017."""

from wamik.problems.entry import Entry
from wamik.problems.gao import constrained, functions, pareto

ENTRIES: list[Entry] = [*functions.ENTRIES, *constrained.ENTRIES, *pareto.ENTRIES]
