"""Shafts seen from the side, and the diagrams under them."""

from sheets.figures.settings import Draughtsman
from sheets.figures.shafts.shaft import draw_shaft

DRAUGHTSMEN: dict[str, Draughtsman] = {"shaft": draw_shaft}
