"""Draws the figures that a problem names."""

import pkgutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from importlib import import_module

from grader.messages import Message, Refusal
from grader.problem import Figure
from grader.solving import Solution, Variant
from sheets import figures
from sheets.figures.cross_diagrams import draw_cross_diagram
from sheets.figures.diagrams import blank_scene, draw_diagram_alone, draw_diagrams
from sheets.figures.own_diagrams import laid_over
from sheets.figures.plots import Plot, key_plots, plotted, stations_of
from sheets.figures.scene import MAX_EXTENT, Scene
from sheets.figures.settings import DIAGRAM_RENDERERS, RENDERERS, FigureSettings
from sheets.figures.svg import as_svg
from sheets.text import Text, plain, prose
from sheets.translation import _, current_language, translate, translated

# Importing a module puts what it draws into the tables of renderers.
for _module in pkgutil.walk_packages(figures.__path__, "sheets.figures."):
    import_module(_module.name)
_is_strict = ContextVar("is_strict", default=False)
_UNDRAWABLE = Message("The figure cannot be drawn for these numbers.")


@dataclass(frozen=True)
class Drawing:
    scene: Scene
    caption: Text = ()


def statement_drawings(variant: Variant, with_hidden: bool = False) -> list[Drawing]:
    """`with_hidden` is for an author, who compares a picture with the figure that it replaces."""
    stated = [figure for figure in variant.layout.figures if not figure.solution_only]
    is_drawn_on = any(step.kind.diagram and not step.over for step in variant.layout.asked)
    is_needed = is_drawn_on or any(figure.settings.get("points") for figure in stated)
    if any(figure.settings.get("alone") for figure in stated) and not (is_needed or with_hidden):
        stated = [figure for figure in stated if figure.kind == "image"]
    return [_draw(figure, FigureSettings(figure.settings, variant, variant.values)) for figure in stated]


def solution_drawings(solution: Solution, own: Sequence[Plot] = ()) -> list[Drawing]:
    """`own` are the student's diagrams, to lay over the right ones."""
    variant = solution.variant
    drawings = [
        _draw(figure, FigureSettings(figure.settings, variant, solution.values, solution.convention))
        for figure in variant.layout.figures
        if figure.solution_only
    ]
    if plotted(variant.layout):
        traces = [trace for plot in own for trace in plot.traces if trace]
        caption = (
            _("The dashed lines are your diagram, where it differs.") if any(x.strays for x in traces) else ""
        )
        if any(trace.span for trace in traces):
            caption = _("The dashed lines are your own diagram, in red where it differs.")
        scene = _guarded(
            "diagrams", lambda: member_with_plots(variant, laid_over(key_plots(solution), own), True)
        )
        drawings.insert(0, Drawing(scene, plain(caption)))
    return drawings


def member_with_plots(variant: Variant, plots: Sequence[Plot], is_key: bool = False) -> Scene:
    member, stations = variant.layout.member, stations_of(variant.layout.segment_lengths(variant.values))
    if member and member.kind in DIAGRAM_RENDERERS:
        return _on_members(variant, member, plots)
    scene = blank_scene(stations)
    if member:
        scene = RENDERERS[member.kind](
            FigureSettings(member.settings, variant, variant.values, is_solved=is_key)
        )
    guides = stations if is_key or not variant.layout.hides_cuts else (stations[0], stations[-1])
    draw_diagrams(scene, stations, [plot for plot in plots if not plot.diagram.across], guides)
    for plot in (each for each in plots if each.diagram.across):
        draw_cross_diagram(scene, plot)
    return scene


def _on_members(variant: Variant, member: Figure, plots: Sequence[Plot]) -> Scene:
    scene, settings = Scene(), FigureSettings(member.settings, variant, variant.values)
    for plot in plots:
        if plot.diagram.across:
            scene = scene if scene.shapes else blank_scene((0, 0))
            draw_cross_diagram(scene, plot)
        else:
            DIAGRAM_RENDERERS[member.kind](scene, settings, plot)
    return scene


def plots_alone(variant: Variant, plots: Sequence[Plot]) -> dict[str, str]:
    """Each diagram by its id, without the member, as SVG."""
    if not plots:
        return {}
    if (member := variant.layout.member) and member.kind in DIAGRAM_RENDERERS:
        return {plot.diagram.id: as_svg(_on_members(variant, member, [plot]), zoom=1.0) for plot in plots}
    stations = stations_of(variant.layout.segment_lengths(variant.values))
    return {x.diagram.id: _alone(stations, x, current_language(), translated(x.diagram.label)) for x in plots}


# A form is shown again and again with the same diagrams, most often empty ones.
@lru_cache(maxsize=2048)
def _alone(stations: Sequence[float], plot: Plot, _language: str, _label: str) -> str:
    return as_svg(draw_diagram_alone(stations, plot), zoom=1.0)


def _draw(figure: Figure, settings: FigureSettings) -> Drawing:
    caption = prose(figure.caption, settings.variant.layout.quantities, settings.values)
    return Drawing(_guarded(figure.kind, lambda: RENDERERS[figure.kind](settings)), caption)


@contextmanager
def strictly() -> Iterator[None]:
    """Inside, a figure that cannot be drawn is refused. Elsewhere a note takes its place, and the page works."""
    token = _is_strict.set(True)
    try:
        yield
    finally:
        _is_strict.reset(token)


def _guarded(name: str, draw: Callable[[], Scene]) -> Scene:
    """A file may bind a figure to any formulas, such as a diameter of zero."""
    try:
        scene = draw()
        if all(abs(edge) < MAX_EXTENT for edge in scene.bounds()):
            return scene
    except (Refusal, ArithmeticError, ValueError, LookupError):
        pass
    if _is_strict.get():
        raise Refusal(_UNDRAWABLE.at(name))
    note = Scene(description=translate(_UNDRAWABLE))
    note.label((0, 0), plain(note.description))
    return note
