"""The problems of Hedar, Allam and Fahim 2020."""

from wamik.problems.entry import Entry
from wamik.problems.hedar import classical, noisy
from wamik.problems.hedar.kandw3 import kandw3
from wamik.problems.hedar.lands import lands
from wamik.problems.hedar.prod_mix import prod_mix

# The paper's own results are left out here: two of the three are better than is possible.
APPLICATIONS = [
    Entry("hedar/prod-mix", "Product mix: minus the profit", prod_mix, "aseda", best_known=-17690),
    Entry("hedar/kandw3", "Raw materials for two periods", kandw3, "aseda", best_known=2613),
    Entry("hedar/lands", "Power plant capacities", lands, "aseda", best_known=381.853333),
]

ENTRIES: list[Entry] = [*classical.ENTRIES, *noisy.ENTRIES, *APPLICATIONS]
