"""The tables of Hellwig and Beyer 2020: BP-εMAg-ES on the CEC 2020 real-world suite."""

from wamik.reproduce.hellwig.overhead import OVERHEAD
from wamik.reproduce.hellwig.results import results_table
from wamik.reproduce.table import Table

TABLES: list[Table] = [
    OVERHEAD,
    results_table("2", "Chemical processes and process synthesis", 1, 14),
    results_table("3", "Mechanical engineering", 15, 29),
    results_table("4", "Mechanical engineering and power systems", 30, 44),
    results_table("5", "Power electronics and livestock feed", 45, 57),
    results_table("2-5", "The whole CEC 2020 suite", 1, 57),
]
