"""Which of the suite's problems can be run with the data at hand."""

import logging
from fnmatch import fnmatchcase

from wamik.errors import InputError
from wamik.problems.cec2020.data import HOW_TO_GET, data_source
from wamik.problems.cec2020.definition import DEFINITIONS, Definition
from wamik.reproduce.table import Options

SOLVER = "bp-emag-es"


def runnable(options: Options, first: int, last: int) -> list[tuple[Definition, str | None]]:
    """The problems in a range of numbers, each with the path of its data if it needs any.

    Without data, those that need it are left out with a warning, or refused if they alone are asked
    for. Faulty data is refused here, before any run.
    """
    suite = [DEFINITIONS[number] for number in range(first, last + 1)]
    asked = [_matches(pattern, suite) for pattern in options.problems or ["*"]]
    needy = [d for d in suite if d.needs_data and any(d in group for group in asked)]
    if source := data_source(options.data):
        for definition in needy:
            definition.build(source)
        return [(d, str(source.absolute()) if d.needs_data else None) for d in suite]

    if needy:
        labels = ", ".join(definition.label for definition in needy)
        message = f"{labels} cannot run without the organisers' data files: {HOW_TO_GET}"
        if any(group and all(d.needs_data for d in group) for group in asked):
            raise InputError(message)
        logging.getLogger("wamik").warning("%s. The others are run.", message)
    return [(definition, None) for definition in suite if not definition.needs_data]


def _matches(pattern: str, suite: list[Definition]) -> list[Definition]:
    wanted = pattern.strip().upper().removeprefix("CEC2020/")
    return [definition for definition in suite if fnmatchcase(definition.label, wanted)]
