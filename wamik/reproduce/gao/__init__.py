"""The tables of Gao 2017, with the rows of the thesis's own algorithms."""

from wamik.reproduce.gao import arm, constraints, fronts, functions
from wamik.reproduce.table import Table

TABLES: list[Table] = [*functions.TABLES, *arm.TABLES, *constraints.TABLES, *fronts.TABLES]
