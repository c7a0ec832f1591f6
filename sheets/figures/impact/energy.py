"""The balance of energy at an impact, as two equal areas under the graph of force against displacement."""

from sheets.figures.drafting import arrow, hatch
from sheets.figures.scene import FAINT, LOAD, PLOT, TINT, Scene, circle, rectangle
from sheets.figures.sections.dimensions import span, width_dimension
from sheets.figures.settings import FigureSettings, draws
from sheets.text import symbol
from sheets.translation import _

_WIDTH, _HEIGHT = 300.0, 120.0
_LARGEST_FACTOR = 4.0  # at a true one of 100, the weight's area would be a line


@draws("impact-energy")
def draw_energy(settings: FigureSettings) -> Scene:
    scene = Scene(
        description=_(
            "The force grows in proportion to the displacement. It equals the weight at {static}, and is "
            "largest at {peak}.",
            **settings.spoken("static", "peak"),
        )
    )
    factor = min(max(settings.number("peak") / settings.number("static"), 2), _LARGEST_FACTOR)
    # The areas are equal if the fall and the peak displacement together are factor / 2 times the latter.
    peak = 2 * _WIDTH / factor
    start, static, weight = peak - _WIDTH, peak / factor, -_HEIGHT / factor

    scene.area([(0, 0), (peak, -_HEIGHT), (peak, 0)], TINT, PLOT, 1.6)
    work = rectangle(start, weight, peak, 0)
    hatch(scene, [work], gap=7, colour=LOAD)
    scene.line(*work, work[0], stroke=LOAD)
    arrow(scene, [(start, 0), (peak + 30, 0)], width=0.8)
    arrow(scene, [(0, 0), (0, -_HEIGHT - 20)], width=0.8)
    scene.label((peak + 28, -7), symbol("δ"))
    scene.label((8, -_HEIGHT - 11), symbol("F"), "start")
    scene.line((0, -_HEIGHT), (peak, -_HEIGHT), stroke=FAINT, width=0.6, dashes=(3, 3))
    scene.label((-6, -_HEIGHT + 4), symbol("F_max"), "end", PLOT)
    scene.label((-6, weight - 6), settings.equation("weight"), "end", LOAD)

    scene.area(circle((static, weight), 2.4), PLOT, stroke=None)
    scene.extension((static, weight), (static, 20))
    scene.label((static - 8, 33), settings.equation("static"), "start")
    width_dimension(scene, 0, peak, 0, 44, settings.measured("peak"))
    if start < -1:
        scene.extension((start, 0), (start, 17))
        span(scene, (start, 14), (0, 14))
        scene.label((-6, 33), settings.equation("height"), "end")
    return scene
