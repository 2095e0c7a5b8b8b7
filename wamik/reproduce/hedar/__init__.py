"""The tables of Hedar, Allam and Fahim 2020."""

from wamik.reproduce.hedar.tables import TABLES

__all__ = ["TABLES"]
