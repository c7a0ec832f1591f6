"""Pins, bolts, keys and punches."""

from sheets.figures.settings import Draughtsman

DRAUGHTSMEN: dict[str, Draughtsman] = {}
