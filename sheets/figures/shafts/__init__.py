"""Shafts seen from the side, and the diagrams under them."""

from sheets.figures.settings import Renderer
from sheets.figures.shafts.shaft import draw_shaft

RENDERERS: dict[str, Renderer] = {"shaft": draw_shaft}
