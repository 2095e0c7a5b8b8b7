"""A reproduced table, as Markdown and as data."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from wamik.reproduce.table import Figures, Measured, Options, Table

VERSION = 1


@dataclass(frozen=True)
class Report:
    """What a table's runs gave."""

    table: Table
    options: Options
    rows: list[Measured]
    summary: list[str]
    resumed: int  # runs that were read from the journal

    def markdown(self) -> str:
        """The table, with the published figures in a line under each measured one."""
        every = [figures for each in self.rows for figures in (each.figures, each.row.published)]
        columns = list(dict.fromkeys(column for figures in every for column in figures))
        lines = []
        for each in self.rows:
            labels = [each.row.problem, each.row.solver, f"{len(each.outcomes)} measured"]
            lines.append(labels + self._cells(each.figures, columns))
            if each.row.published:
                lines.append(["", "", "published", *self._cells(each.row.published, columns)])
        table = markdown_table(["problem", "solver", "runs", *columns], lines)
        return "\n\n".join([self._heading(), table, *self.summary]) + "\n"

    def data(self) -> dict[str, Any]:
        """The figures and every run's outcome, for JSON."""
        rows = [
            {
                "problem": each.row.problem,
                "solver": each.row.solver,
                "measured": dict(each.figures),
                "published": dict(each.row.published),
                "runs": each.outcomes,
            }
            for each in self.rows
        ]
        return {
            "version": VERSION,
            "table": self.table.name,
            "title": self.table.title,
            "variant": self.options.variant,
            "seed": self.options.seed,
            "max_evaluations": self.options.max_evaluations,
            "rows": rows,
            "summary": self.summary,
        }

    def _heading(self) -> str:
        parts = [f"{self.table.name}: {self.table.title}", f"seeds from {self.options.seed}"]
        if self.options.variant:
            parts.append(f"variant {self.options.variant}")
        if self.options.max_evaluations:
            parts.append(f"at most {self.options.max_evaluations:,} evaluations a run")
        return "; ".join(parts)

    def _cells(self, figures: Figures, columns: list[str]) -> list[str]:
        return [self._text(figures[name]) if name in figures else "" for name in columns]

    def _text(self, figure: float | str | None) -> str:
        if isinstance(figure, float):
            whole = 10**self.table.digits <= abs(figure) < 1e7
            return f"{figure:.0f}" if whole else f"{figure:.{self.table.digits}g}"
        return "-" if figure is None else str(figure)


def markdown_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A table whose columns also line up as plain text."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    rule = ["-" * width for width in widths]
    padded = (map(str.ljust, cells, widths) for cells in (header, rule, *rows))
    return "\n".join(f"| {' | '.join(cells)} |" for cells in padded)
