"""`wamik optimize --list`: the solvers and problems, or one solver's settings."""

from collections.abc import Sequence

from wamik.cli.console import print_json


def list_names(as_json: bool) -> None:
    """Print every solver and every built-in problem."""
    from wamik.optimize.registry import solver_title, solvers
    from wamik.problems.catalog import entries

    titles = {name: solver_title(solver) for name, solver in solvers().items()}
    if as_json:
        fields = ("name", "title", "solver", "options", "best_known")
        problems = [{key: getattr(entry, key) for key in fields} for entry in entries().values()]
        named = [{"name": name, "title": title} for name, title in titles.items()]
        print_json({"version": 1, "solvers": named, "problems": problems})
        return
    print("Solvers (--list --solver NAME shows its settings)")
    _print_columns(list(titles.items()))
    print("\nProblems, with the paper's solver")
    _print_columns([(entry.name, entry.solver, entry.title) for entry in entries().values()])


def list_solver_settings(solver: str, as_json: bool) -> None:
    """Print what `--set` can change in a solver."""
    from wamik.optimize.registry import find_solver
    from wamik.optimize.settings import list_settings

    settings = list_settings(find_solver(solver))
    if as_json:
        listed = [{"name": s.name, "default": s.value, "help": s.help} for s in settings]
        print_json({"version": 1, "solver": solver, "settings": listed})
        return
    _print_columns([(s.name, str(s.value).lower(), s.help) for s in settings])


def _print_columns(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  " + "  ".join(map(str.ljust, row, widths)).rstrip())
