"""Running a table's rows, on the executor that batches use."""

import fnmatch
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from wamik.errors import SettingsError, look_up, unknown_name
from wamik.executor import run_tasks
from wamik.optimize.settings import checked_seed
from wamik.optimize.statistics import checked_runs
from wamik.reproduce.catalog import find_table
from wamik.reproduce.journal import Journal, run_key
from wamik.reproduce.report import Report
from wamik.reproduce.table import Measured, Options, Outcome, Row, Table
from wamik.watch import UNWATCHED, Watcher


def reproduce(
    table: Table | str,
    options: Options | None = None,
    *,
    folder: str | Path | None = None,
    workers: int | None = 1,
    scheduler: str | None = None,
    watcher: Watcher = UNWATCHED,
) -> Report:
    """Run a table. Runs are kept in `folder`, and those already there are not run again.

    `workers` is a number of local processes (None: one a core), and `scheduler` a Dask address.
    """
    table = find_table(table) if isinstance(table, str) else table
    options = _checked(table, options or Options())
    rows = chosen_rows(table, options)
    seeds = [
        range(options.seed, options.seed + (options.runs or r.runs or table.runs)) for r in rows
    ]
    keys = [[run_key(row, seed) for seed in own] for row, own in zip(rows, seeds, strict=True)]
    runs = {
        key: (row, seed)
        for row, own_keys, own_seeds in zip(rows, keys, seeds, strict=True)
        for key, seed in zip(own_keys, own_seeds, strict=True)
    }

    journal = Journal(None if folder is None else Path(folder))
    missing = [key for key in runs if key not in journal.outcomes]
    resumed = len(runs) - len(missing)
    if scheduler is not None and workers == 1:
        workers = None
    finished = run_tasks(_run, map(runs.__getitem__, missing), workers=workers, scheduler=scheduler)
    with closing(finished):
        for done, (index, outcome) in enumerate(finished, start=resumed + 1):
            journal.add(missing[index], *runs[missing[index]], outcome)
            watcher.report(f"{table.name}, run {done} of {len(runs)}", done / len(runs))

    measured = []
    for row, own_keys in zip(rows, keys, strict=True):
        outcomes = [journal.outcomes[key] for key in own_keys]
        measured.append(Measured(row, outcomes, table.measure(row, outcomes)))
    summary = list(table.summary(measured)) if table.summary else []
    return Report(table, options, measured, summary, resumed)


def chosen_rows(table: Table, options: Options) -> list[Row]:
    """The table's rows for the problems and solvers that `options` name."""
    rows = table.rows(options)
    problems = _matching("problem", options.problems, [row.problem for row in rows])
    rows = [row for row in rows if row.problem in problems]
    solvers = _matching("solver", options.solvers, [row.solver for row in rows])
    return [row for row in rows if row.solver in solvers]


def _run(task: tuple[Row, int]) -> Outcome:
    row, seed = task
    return row.run(seed=seed, **row.arguments)


def _matching(kind: str, patterns: Sequence[str], labels: list[str]) -> set[str]:
    """The labels that match. A pattern that matches no whole label may match one of its words."""
    picked: set[str] = set()
    for pattern in patterns or ["*"]:
        wanted = _bare(pattern)
        found = {label for label in labels if fnmatch.fnmatchcase(_bare(label), wanted)}
        found = found or {label for label in labels if fnmatch.filter(_bare(label).split(), wanted)}
        if not found:
            raise unknown_name(kind, pattern, dict.fromkeys(labels))
        picked |= found
    return picked


def _bare(name: str) -> str:
    suite, slash, rest = name.strip().lower().partition("/")
    return rest if slash and suite in ("gao", "cec2020", "zhang", "hedar") else suite + slash + rest


def _checked(table: Table, options: Options) -> Options:
    checked_seed(options.seed)
    if options.runs is not None:
        checked_runs(options.runs)
    if options.max_evaluations is not None and not table.budgeted:
        raise SettingsError(f"{table.name} counts generations; drop --max-evaluations")
    if options.max_evaluations is not None and options.max_evaluations < 1:
        raise SettingsError(f"--max-evaluations must be at least 1, not {options.max_evaluations}")
    if options.variant is None:
        return replace(options, variant=next(iter(table.variants), None))
    if not table.variants:
        raise SettingsError(f"{table.name} has one protocol only; drop --variant")
    names = {name: name for name in table.variants}
    return replace(options, variant=look_up("variant", options.variant, names))
