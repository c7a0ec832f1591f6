"""Strain gauges around a point of a surface."""

import math
from itertools import pairwise

from sheets.figures.labels import labels_around
from sheets.figures.scene import PLOT, Scene, arc, circle
from sheets.figures.sections.dimensions import polar
from sheets.figures.sections.surface import draw_gauge
from sheets.figures.settings import FigureSettings, draws
from sheets.figures.stress.element import CENTRE, draw_axis
from sheets.text import as_plain, plain
from sheets.translation import _, format_number, join_sentences

_GAUGE = 78.0  # from the point to a gauge's middle
_AXIS = 126.0


@draws("rosette")
def draw_rosette(settings: FigureSettings) -> Scene:
    gauges = [
        (round(math.degrees(row.number("angle")), 6), row.measured("strain").signed)
        for row in settings.rows("gauges")
    ]
    sentences = (
        _(
            "A gauge at {angle}° counterclockwise from x reads {strain}.",
            angle=format_number(heading),
            strain=as_plain(reading),
        )
        for heading, reading in gauges
    )
    scene = Scene(description=join_sentences(sentences))
    for axis, name in ((0, "x"), (90, "y")):
        draw_axis(scene, CENTRE, _AXIS, axis, name)
    for heading, _reading in gauges:
        scene.line(CENTRE, polar(CENTRE, _GAUGE, heading), width=0.7)
        scene.keep_clear(CENTRE, polar(CENTRE, _GAUGE, heading))
        scene.keep_clear(*draw_gauge(scene, polar(CENTRE, _GAUGE, heading), heading))
    scene.area(circle(CENTRE, 2), PLOT, None)
    for index, (start, end) in enumerate(pairwise(sorted({0, *(heading for heading, _reading in gauges)}))):
        radius, middle = 30 + 5 * (index % 2), (start + end) / 2
        curve = arc(CENTRE, radius, radius, start, end)
        scene.line(*curve, width=0.6)
        scene.keep_clear(*curve)
        text = plain(f"{format_number(end - start)}°")
        scene.place(labels_around(polar(CENTRE, radius, middle), text, heading=middle))
    for heading, reading in gauges:
        # An axis runs on beyond a gauge that lies along it.
        side = {0: -90, 90: 180}.get(round(heading) % 360)
        tip = polar(CENTRE, _GAUGE + 21, heading)
        at = tip if side is None else polar(tip, 8, side)
        scene.place(labels_around(at, reading, PLOT, heading if side is None else side))
    return scene
