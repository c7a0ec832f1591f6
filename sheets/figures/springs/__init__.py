"""Springs and rods."""

from sheets.figures.settings import Renderer
from sheets.figures.springs.bars import draw_bar_on_springs, draw_displaced_bar
from sheets.figures.springs.nested import draw_nested_springs
from sheets.figures.springs.rods import draw_pulley_with_rods
from sheets.figures.springs.single import draw_cut_spring, draw_helical_spring

RENDERERS: dict[str, Renderer] = {
    "helical-spring": draw_helical_spring,
    "cut-spring": draw_cut_spring,
    "nested-springs": draw_nested_springs,
    "bar-on-springs": draw_bar_on_springs,
    "displaced-bar": draw_displaced_bar,
    "pulley-with-rods": draw_pulley_with_rods,
}
