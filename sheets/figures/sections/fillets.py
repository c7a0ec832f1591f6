"""A shoulder fillet, and the chart of its stress concentration factor."""

import math

from grader.mechanics.fillets import FIT_RANGE, shoulder_kt
from sheets.figures.drafting import arrow, centre_line
from sheets.figures.scene import FAINT, INK, LOAD, METAL, PLOT, Label, Point, Scene, arc, circle
from sheets.figures.sections.dimensions import fitted, height_dimension, polar, share
from sheets.figures.sections.twisting import torque_ring, torque_symbol, torque_text
from sheets.figures.settings import FigureSettings, draws
from sheets.text import as_plain, plain, symbol
from sheets.translation import _, format_number, join_sentences

RADIUS, HALF_LENGTH = 40.0, 118.0

DIAMETER_RATIOS = (1.1, 1.2, 1.3, 1.5, 2.0)
WIDEST_FILLET, HIGHEST_FACTOR = 0.3, 2.0
CHART_WIDTH, CHART_HEIGHT = 360.0, 240.0
GRID = "#c9d0da"


@draws("shoulder")
def draw_shoulder(settings: FigureSettings) -> Scene:
    D, d, r = (settings.measured(key) for key in ("D", "d", "r"))
    small = min(fitted(D, d, size=RADIUS, least=10)[1], RADIUS - 2)
    fillet = max(2.5, 2 * RADIUS * share(r, D))
    # A fillet larger than the shoulder is high runs out at the shoulder's edge.
    sweep = math.degrees(math.acos(max(0, 1 - (RADIUS - small) / fillet)))
    centre = (fillet * math.sin(math.radians(sweep)), -small - fillet)
    upper = [(-HALF_LENGTH, -RADIUS), (0, -RADIUS), *arc(centre, fillet, fillet, 270 - sweep, 270)]
    upper.append((HALF_LENGTH, -small))
    torque = torque_text(settings)
    scene = Scene(
        description=_(
            "A solid round shaft steps from the diameter {D} down to {d} through a fillet of radius {r}. "
            "It carries the torque {torque}.",
            torque=as_plain(torque),
            **settings.spoken("D", "d", "r"),
        )
    )
    scene.area([*upper, *((x, -y) for x, y in reversed(upper))], METAL)
    scene.line((0, -RADIUS), (0, RADIUS), width=0.8)
    centre_line(scene, (-HALF_LENGTH - 6, 0), (HALF_LENGTH + 6, 0))

    tip = polar(centre, fillet, 270 - sweep / 2)
    knee = polar(tip, (tip[1] + RADIUS + 14) / math.sin(math.radians(90 - sweep / 2)), 90 - sweep / 2)
    arrow(scene, [knee, tip], width=0.6)
    scene.label((knee[0] - 8, knee[1] - 5), r.equation)
    for side, half, size in ((-1, RADIUS, D), (1, small, d)):
        end = side * HALF_LENGTH
        height_dimension(scene, (end, -half), (end, half), end + side * 18, size)
        torque_ring(scene, end - side * 16, half + 15, down=side > 0)
    scene.label((-HALF_LENGTH + 16, -RADIUS - 22), torque, colour=LOAD)
    scene.label((HALF_LENGTH - 10, small + 31), torque_symbol(settings), colour=LOAD)
    return scene


def _on_chart(fillet_ratio: float, factor: float) -> Point:
    return CHART_WIDTH * fillet_ratio / WIDEST_FILLET, -CHART_HEIGHT * (factor - 1) / (HIGHEST_FACTOR - 1)


def _reach(diameter_ratio: float) -> tuple[float, float]:
    """The least and greatest r/d for which a curve is drawn: only where the fit holds."""
    height = (diameter_ratio - 1) / 2
    return height / FIT_RANGE[1], min(WIDEST_FILLET, height / FIT_RANGE[0])


@draws("shoulder-chart")
def draw_shoulder_chart(settings: FigureSettings) -> Scene:
    scene = Scene(description=_describe_chart())
    _draw_grid(scene)
    for number, ratio in enumerate(DIAMETER_RATIOS):
        low, high = _reach(ratio)
        fillets = [low * (high / low) ** (index / 40) for index in range(41)]
        points = [_on_chart(r, shoulder_kt(ratio, 1, r)) for r in fillets]
        scene.line(*points, stroke=PLOT, width=1.3, dashes=(6, 2.5) if number % 2 else ())
        x, y = points[0]
        scene.line((x, y), (x + 9, y - 7), stroke=PLOT, width=0.6)
        text = symbol("D/d") + plain(f" = {format_number(ratio)}")
        scene.place([Label((x + 11, y - 6), text, "start", PLOT)])
    for number, reading in enumerate(settings.rows("readings")):
        at, factor = reading.number("at"), reading.measured("value")
        if 0 <= at <= WIDEST_FILLET and 1 <= factor.value <= HIGHEST_FACTOR:
            x, y = _on_chart(at, factor.value)
            scene.line((x, 0), (x, y), (0, y), stroke=LOAD, dashes=(3, 2))
            scene.area(circle((x, y), 3), LOAD, stroke=None)
        # Listed in the corner that the curves leave empty.
        text = symbol("r/d") + plain(f" = {format_number(at, 3)}: ") + factor.equation
        scene.place([Label((CHART_WIDTH - 6, 20 - CHART_HEIGHT + 20 * number), text, "end", LOAD)])
    return scene


def _draw_grid(scene: Scene) -> None:
    for index in range(round(WIDEST_FILLET * 100) + 1):
        x, is_major = _on_chart(index / 100, 1)[0], index % 5 == 0
        scene.line((x, 0), (x, -CHART_HEIGHT), stroke=FAINT if is_major else GRID, width=0.5)
        if is_major:
            scene.label((x, 19), plain(format_number(index / 100)))
    for index in range(round((HIGHEST_FACTOR - 1) * 20) + 1):
        y, is_major = _on_chart(0, 1 + index / 20)[1], index % 2 == 0
        scene.line((0, y), (CHART_WIDTH, y), stroke=FAINT if is_major else GRID, width=0.5)
        if is_major:
            scene.label((-5, y + 4), plain(format_number(1 + index / 20)), "end")
    scene.line((0, -CHART_HEIGHT), (0, 0), (CHART_WIDTH, 0), stroke=INK)
    scene.label((-30, -CHART_HEIGHT + 4), symbol("K_t"), "end")
    scene.label((CHART_WIDTH / 2, 36), symbol("r/d"))


def _describe_chart() -> str:
    sentences = [_("A chart of the stress concentration factor Kt against r/d, with a curve for each D/d.")]
    for ratio in DIAMETER_RATIOS:
        low, high = _reach(ratio)
        fillets = [
            low,
            *(r for r in (0.02, 0.03, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25) if low * 1.1 < r < high / 1.1),
            high,
        ]
        readings = (
            _(
                "{factor} at {fillet}",
                factor=format_number(shoulder_kt(ratio, 1, r), 3),
                fillet=format_number(r),
            )
            for r in fillets
        )
        sentences.append(
            _("For D/d = {ratio}: {readings}.", ratio=format_number(ratio), readings="; ".join(readings))
        )
    return join_sentences(sentences)
