"""Sections that are not round, fillets and surface elements."""

from sheets.figures.sections.fillets import draw_shoulder, draw_shoulder_chart
from sheets.figures.sections.rectangles import draw_rectangle, draw_rectangle_stresses, draw_rectangle_table
from sheets.figures.sections.surface import draw_gauged_shaft, draw_pure_shear
from sheets.figures.sections.thin_walls import draw_closed_section, draw_open_section, draw_slit_tube
from sheets.figures.settings import Renderer

RENDERERS: dict[str, Renderer] = {
    "rectangle-section": draw_rectangle,
    "rectangle-stresses": draw_rectangle_stresses,
    "rectangle-table": draw_rectangle_table,
    "closed-section": draw_closed_section,
    "open-section": draw_open_section,
    "slit-tube": draw_slit_tube,
    "shoulder": draw_shoulder,
    "shoulder-chart": draw_shoulder_chart,
    "gauged-shaft": draw_gauged_shaft,
    "pure-shear": draw_pure_shear,
}
