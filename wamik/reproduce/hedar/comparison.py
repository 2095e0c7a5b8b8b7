"""The paper's mean errors, and its Wilcoxon comparison of two methods (section 4)."""

import csv
from collections.abc import Sequence
from importlib.resources import files
from typing import NamedTuple

import numpy as np


class Comparison(NamedTuple):
    """The summed ranks of the problems where the first method is worse and better, and p."""

    worse: float  # R+
    better: float  # R-
    p: float


def published_errors(table: str) -> dict[str, list[float]]:
    """Each method's mean errors as printed, in the order of the table's test set."""
    lines = csv.reader((files(__package__) / "errors.csv").read_text().splitlines())
    return {method: [*map(float, row.split())] for at, method, row in lines if at == table}


def wilcoxon(first: Sequence[float], second: Sequence[float]) -> Comparison:
    """As in the paper, the ranks are of the paired differences and p is the rank-sum test's."""
    from scipy.stats import mannwhitneyu, rankdata

    gaps = np.subtract(first, second)
    ranks = rankdata(np.abs(gaps))
    worse = float(ranks @ (np.sign(gaps) + 1) / 2)  # a tie counts half to each
    return Comparison(worse, float(ranks.sum()) - worse, float(mannwhitneyu(first, second).pvalue))
