"""The surface of a twisted shaft: a strain gauge, an inclined plane, and an element in pure shear."""

import math

from sheets.figures.drafting import arrow, centre_line, hatch
from sheets.figures.scene import INK, LOAD, METAL, PAPER, PLOT, Path, Point, Scene, arc, circle, rectangle
from sheets.figures.sections.dimensions import polar, share, width_dimension
from sheets.figures.sections.twisting import torque_ring, torque_symbol, torque_text
from sheets.figures.settings import FigureSettings, Measured, draws
from sheets.text import as_plain, plain, symbol
from sheets.translation import _, join_sentences

RADIUS, LENGTH = 50.0, 270.0
GAUGE, PLANE = (62.0, 0.0), (178.0, 0.0)
HALF_ELEMENT = 27.0


@draws("gauged-shaft")
def draw_gauged_shaft(settings: FigureSettings) -> Scene:
    strain = settings.measured("strain")
    scene = Scene(description=_describe_gauged(settings))
    scene.area(rectangle(0, -RADIUS, LENGTH, RADIUS), METAL)
    centre_line(scene, (-6, 0), (LENGTH + 6, 0))
    # The diagonal that rises to the right stretches when the near side of the right end is pushed up.
    for x, down in ((16, strain.value > 0), (LENGTH - 12, strain.value <= 0)):
        torque_ring(scene, x, RADIUS + 17, down=down)
    scene.label((16, RADIUS + 33), torque_symbol(settings), colour=LOAD)
    scene.label((LENGTH, RADIUS + 33), torque_text(settings), "end", LOAD)
    if settings.is_told("strain"):
        _draw_reading(scene, strain)
    if settings.is_told("plane"):
        _draw_plane(scene, settings.measured("plane"))

    x, d = LENGTH + RADIUS + 24, settings.measured("d")
    outlines = [circle((x, 0), RADIUS)]
    if settings.has("bore"):
        bore = settings.measured("bore")
        inner = min(max(RADIUS * share(bore, d), 4), RADIUS - 2)
        outlines.append(circle((x, 0), inner))
    scene.add(Path(outlines, INK, 1.2, METAL))
    hatch(scene, outlines, gap=7)
    width_dimension(scene, x - RADIUS, x + RADIUS, 0, RADIUS + 12, d)
    if settings.has("bore"):
        width_dimension(scene, x - inner, x + inner, 0, -RADIUS - 12, bore)
    return scene


def draw_gauge(scene: Scene, centre: Point, heading: float) -> list[Point]:
    """Gives its closed outline."""

    def point(along: float, across: float) -> Point:
        return polar(polar(centre, along, heading), across, heading + 90)

    corners = [point(-20, -7), point(20, -7), point(20, 7), point(-20, 7)]
    scene.area(corners, PAPER)
    wire = [
        (end, across)
        for across, first in ((-4.5, -1), (-1.5, 1), (1.5, -1), (4.5, 1))
        for end in (first, -first)
    ]
    scene.line(*(point(16 * end, across) for end, across in wire), stroke=PLOT, width=0.9)
    return [*corners, corners[0]]


def _draw_reading(scene: Scene, strain: Measured) -> None:
    scene.line(GAUGE, polar(GAUGE, 52, 45), width=0.6)
    draw_gauge(scene, GAUGE, 45)
    scene.line(*arc(GAUGE, 34, 34, 0, 45), width=0.6)
    scene.label((GAUGE[0] + 35, -11), plain("45°"), "start")
    scene.line(polar(polar(GAUGE, 8, 45), 7, 135), (GAUGE[0] + 1, -RADIUS - 7), width=0.6)
    scene.label((GAUGE[0] - 28, -RADIUS - 11), strain.signed, "start", PLOT)


def _draw_plane(scene: Scene, angle: Measured) -> None:
    degrees = math.degrees(angle.value) % 360
    ends = [polar(PLANE, 42, degrees + turn) for turn in (90, -90)]
    hatch(scene, [[*ends, *(polar(end, -6, degrees) for end in reversed(ends))]], degrees + 45, gap=3.5)
    scene.line(*ends, width=1.8)
    scene.line(PLANE, polar(PLANE, 40, 0), width=0.6)
    tip = polar(PLANE, 44, degrees)
    arrow(scene, [PLANE, tip], width=1.1, head=8)
    x, y = polar(PLANE, 40, degrees + (15 if degrees < 120 else -15))
    scene.label((x, y + 4), symbol("n"))
    arrow(scene, arc(PLANE, 26, 26, 0, degrees), width=0.6, head=5)
    # In the gap next to the normal, or under an angle too narrow to hold it.
    x, y = polar(PLANE, 35, max(degrees / 2, degrees - 45) if degrees >= 45 else -16)
    scene.label((x, y + 4), angle.symbol)
    scene.label((PLANE[0] + 8, -RADIUS - 11), angle.signed)


def _describe_gauged(settings: FigureSettings) -> str:
    strain, torque = settings.measured("strain"), as_plain(torque_text(settings))
    if settings.has("bore"):
        shaft = _(
            "A level tube has the outer diameter {d} and the bore {bore}.", **settings.spoken("d", "bore")
        )
    else:
        shaft = _("A level solid shaft has the diameter {d}.", **settings.spoken("d"))
    if strain.value > 0:
        load = _("The torque {torque} turns its right end clockwise, seen from the right.", torque=torque)
    else:
        load = _(
            "The torque {torque} turns its right end counterclockwise, seen from the right.", torque=torque
        )
    gauge = _(
        "A gauge on the near side lies at 45° counterclockwise from the axis, and reads {strain}.",
        strain=as_plain(strain.signed),
    )
    sentences = [shaft, load, gauge] if settings.is_told("strain") else [shaft, load]
    if settings.is_told("plane"):
        sentences.append(
            _(
                "The normal n of an inclined plane lies at {angle} counterclockwise from the axis.",
                angle=as_plain(settings.measured("plane").signed),
            )
        )
    return join_sentences(sentences)


@draws("pure-shear")
def draw_pure_shear(settings: FigureSettings) -> Scene:
    stress = settings.measured("sigma_45")
    stretched = 45 if stress.value > 0 else 135
    scene = Scene(
        description=_(
            "An element along the axis carries only the shear stress {stress}. Turned by 45°, it carries a tension "
            "and a compression of that size. The tension lies at {angle}° counterclockwise from the axis.",
            stress=stress.amount,
            angle=stretched,
        )
    )
    square, turned, reach = (0.0, 0.0), (170.0, 0.0), HALF_ELEMENT * math.sqrt(2)
    centre_line(scene, (-55, 0), (235, 0))
    for centre, first in ((square, 45), (turned, 0)):
        scene.area([polar(centre, reach, first + 90 * corner) for corner in range(4)], METAL)
    for face in range(0, 360, 90):
        # The shear arrows meet at the two ends of the stretched diagonal.
        middle = polar(square, HALF_ELEMENT + 7, face)
        is_pulled = (face + 45 - stretched) % 180 == 0
        toward = face + (90 if is_pulled else -90)
        arrow(scene, [polar(middle, -21, toward), polar(middle, 21, toward)], PLOT, width=1.3, head=8)
        points = [polar(turned, HALF_ELEMENT + distance, face + 45) for distance in (1, 27)]
        arrow(scene, points if is_pulled else points[::-1], PLOT, width=1.3, head=8)
    scene.label((0, -HALF_ELEMENT - 20), symbol("τ") + plain(f" = {stress.amount}"), colour=PLOT)
    for angle, text in ((stretched, "σ_1 = τ"), (180 - stretched, "σ_3 = −τ")):
        scene.label((polar(turned, 58, angle)[0], -HALF_ELEMENT - 20), symbol(text), colour=PLOT)
    return scene
