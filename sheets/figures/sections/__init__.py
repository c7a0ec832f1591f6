"""Sections that are not round, fillets and surface elements."""

from sheets.figures.settings import Draughtsman

DRAUGHTSMEN: dict[str, Draughtsman] = {}
