"""The problems of the CEC 2020 real-world suite (Kumar et al. 2020).

Where the printed report and the competition's own functions differ, these follow the functions.
"""

from importlib import import_module

from wamik.optimize.hellwig.space import competition_budget
from wamik.problems.cec2020.definition import DEFINITIONS
from wamik.problems.cec2020.published import comparable_median
from wamik.problems.entry import Entry

_FIELDS = (
    *("chemical", "separation", "synthesis"),
    *("machine_elements", "drives", "gearbox", "gripper", "plants", "structures", "topology"),
    *("power_systems", "microgrids", "wind_farm", "inverters", "livestock"),
)

for _field in _FIELDS:
    import_module(f"{__name__}.{_field}")

ENTRIES = [
    Entry(
        definition.name,
        definition.title,
        definition.build,
        solver="bp-emag-es",
        max_evaluations=competition_budget(len(definition.bounds)),
        best_known=definition.best_known,
        published=comparable_median(definition.label),
    )
    for _, definition in sorted(DEFINITIONS.items())
]
