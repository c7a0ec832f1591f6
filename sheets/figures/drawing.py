"""Draws the figures that a problem names."""

from collections.abc import Callable
from dataclasses import dataclass

from grader.problem import Figure
from grader.solving import Solution, Variant
from sheets.figures.diagrams import draw_diagrams
from sheets.figures.scene import Scene
from sheets.figures.settings import Settings
from sheets.figures.shaft import draw_shaft, stations_of
from sheets.figures.stress_section import draw_stress_section
from sheets.text import Text, prose

DRAUGHTSMEN: dict[str, Callable[[Settings], Scene]] = {
    "shaft": draw_shaft,
    "stress-section": draw_stress_section,
}


@dataclass(frozen=True)
class Drawing:
    scene: Scene
    caption: Text = ()


def statement_drawings(variant: Variant) -> list[Drawing]:
    return [
        _draw(figure, Settings(figure.settings, variant, variant.values))
        for figure in variant.layout.figures
        if not figure.solution_only
    ]


def solution_drawings(solution: Solution) -> list[Drawing]:
    layout = solution.variant.layout

    def settings_of(figure: Figure) -> Settings:
        return Settings(figure.settings, solution.variant, solution.values, solution.convention)

    drawings = [_draw(figure, settings_of(figure)) for figure in layout.figures if figure.solution_only]
    if layout.diagrams:
        shaft = settings_of(next(figure for figure in layout.figures if figure.kind == "shaft"))
        scene = draw_shaft(shaft)
        draw_diagrams(scene, stations_of(shaft), solution)
        drawings.insert(0, Drawing(scene))
    return drawings


def _draw(figure: Figure, settings: Settings) -> Drawing:
    caption = prose(figure.caption, settings.variant.layout.quantities, settings.values)
    return Drawing(DRAUGHTSMEN[figure.kind](settings), caption)
