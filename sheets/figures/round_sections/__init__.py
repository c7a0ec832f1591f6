"""Round cross-sections."""

from sheets.figures.round_sections.stress_section import draw_stress_section
from sheets.figures.settings import Draughtsman

DRAUGHTSMEN: dict[str, Draughtsman] = {"stress-section": draw_stress_section}
