"""Round cross-sections, and assemblies of round parts."""

from sheets.figures.round_sections.flange_misfit import draw_flange_misfit
from sheets.figures.round_sections.round_section import draw_round_section
from sheets.figures.round_sections.stress_section import draw_stress_section
from sheets.figures.round_sections.tube_and_core import draw_tube_and_core
from sheets.figures.settings import Renderer

RENDERERS: dict[str, Renderer] = {
    "round-section": draw_round_section,
    "stress-section": draw_stress_section,
    "tube-and-core": draw_tube_and_core,
    "flange-misfit": draw_flange_misfit,
}
