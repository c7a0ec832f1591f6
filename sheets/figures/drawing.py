"""Draws the figures that a problem names."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.problem import Figure
from grader.solving import Solution, Variant
from sheets.figures import joints, pictures, round_sections, sections, shafts, springs
from sheets.figures.own_diagrams import laid_over
from sheets.figures.plots import Plot, key_plots
from sheets.figures.scene import Scene
from sheets.figures.settings import Settings
from sheets.figures.shafts.diagrams import draw_diagram_alone, draw_diagrams
from sheets.figures.shafts.shaft import draw_shaft, stations_of
from sheets.text import Text, plain, prose
from sheets.translation import _

DRAUGHTSMEN = {
    kind: draughtsman
    for family in (shafts, round_sections, sections, springs, joints, pictures)
    for kind, draughtsman in family.DRAUGHTSMEN.items()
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


def solution_drawings(solution: Solution, own: Sequence[Plot] = ()) -> list[Drawing]:
    """`own` are the student's diagrams, to lay over the right ones."""
    variant = solution.variant
    drawings = [
        _draw(figure, Settings(figure.settings, variant, solution.values, solution.convention))
        for figure in variant.layout.figures
        if figure.solution_only
    ]
    if variant.layout.diagrams:
        plots = laid_over(key_plots(solution), own)
        strays = any(trace for plot in plots for trace in plot.overlay)
        caption = plain(_("The dashed lines are your diagram, where it differs.") if strays else "")
        drawings.insert(0, Drawing(shaft_with_plots(variant, plots), caption))
    return drawings


def shaft_with_plots(variant: Variant, plots: Sequence[Plot]) -> Scene:
    shaft = Settings(variant.layout.shaft.settings, variant, variant.values)
    scene = draw_shaft(shaft)
    draw_diagrams(scene, stations_of(shaft), plots)
    return scene


def plots_alone(variant: Variant, plots: Sequence[Plot]) -> dict[str, Scene]:
    """Each diagram by its id, without the shaft."""
    if not plots:
        return {}
    stations = stations_of(Settings(variant.layout.shaft.settings, variant, variant.values))
    return {plot.diagram.id: draw_diagram_alone(stations, plot) for plot in plots}


def _draw(figure: Figure, settings: Settings) -> Drawing:
    caption = prose(figure.caption, settings.variant.layout.quantities, settings.values)
    return Drawing(DRAUGHTSMEN[figure.kind](settings), caption)
