"""Springs and rods."""

from sheets.figures.settings import Draughtsman

DRAUGHTSMEN: dict[str, Draughtsman] = {}
