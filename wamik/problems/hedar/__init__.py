"""The problems of Hedar, Allam and Fahim 2020."""

from wamik.problems.entry import Entry
from wamik.problems.hedar import classical, kandw3, lands, noisy, prod_mix

# The paper's own results are left out here: two of the three are better than is possible.
APPLICATIONS = [
    Entry(
        "hedar/prod-mix",
        "Product mix: minus the profit",
        prod_mix.problem,
        "aseda",
        best_known=-17690,
    ),
    Entry(
        "hedar/kandw3", "Raw materials for two periods", kandw3.problem, "aseda", best_known=2613
    ),
    Entry("hedar/lands", "Power plant capacities", lands.problem, "aseda", best_known=381.853333),
]

ENTRIES: list[Entry] = [*classical.ENTRIES, *noisy.ENTRIES, *APPLICATIONS]
