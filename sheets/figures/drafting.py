"""The marks of an engineering drawing: arrows, hatching, walls and dimensions."""

import math
from collections import defaultdict
from collections.abc import Sequence

from sheets.figures.scene import (
    FAINT,
    INK,
    MAX_EXTENT,
    PAPER,
    Label,
    Path,
    Point,
    Scene,
    circle,
    rectangle,
    text_width,
)
from sheets.text import Text, plain


def centre_line(scene: Scene, *points: Point) -> None:
    scene.line(*points, stroke=FAINT, width=0.5, dashes=(9.0, 3.0, 1.5, 3.0))


def arrowhead(
    scene: Scene, tail: Point, tip: Point, colour: str = INK, length: float = 7, spread: float = 0.28
) -> None:
    distance = math.dist(tail, tip) or 1
    dx, dy = (tip[0] - tail[0]) / distance * length, (tip[1] - tail[1]) / distance * length
    x, y = tip[0] - dx, tip[1] - dy
    scene.area(
        [tip, (x - dy * spread, y + dx * spread), (x + dy * spread, y - dx * spread)], colour, stroke=None
    )


def arrow(
    scene: Scene, points: Sequence[Point], colour: str = INK, width: float = 1.0, head: float = 7
) -> None:
    """A straight or curved arrow. The line stops inside the head, which keeps the tip sharp."""
    tip = points[-1]
    body = [point for point in points[:-1] if math.dist(point, tip) > 0.9 * head] or [points[0]]
    share = min(1.0, 0.8 * head / (math.dist(body[-1], tip) or 1))
    neck = (tip[0] + (body[-1][0] - tip[0]) * share, tip[1] + (body[-1][1] - tip[1]) * share)
    scene.line(*body, neck, stroke=colour, width=width)
    arrowhead(scene, body[-1], tip, colour, head, spread=0.36)


def hatch(
    scene: Scene, outlines: Sequence[Sequence[Point]], angle: float = 45, gap: float = 5, colour: str = INK
) -> None:
    """Parallel lines inside the outlines, leaving out any that lies within another."""
    cos, sin = math.cos(math.radians(angle)), -math.sin(math.radians(angle))
    turned = [[(x * cos + y * sin, y * cos - x * sin) for x, y in outline] for outline in outlines]
    edges = [edge for outline in turned for edge in zip(outline, [*outline[1:], outline[0]], strict=True)]
    levels = [v for outline in turned for _, v in outline]
    if max(levels) - min(levels) > MAX_EXTENT:
        raise OverflowError("too large to hatch")
    hits = defaultdict(list)
    for (u0, v0), (u1, v1) in edges:
        for index in range(math.floor(min(v0, v1) / gap), math.ceil(max(v0, v1) / gap)):
            v = (index + 0.5) * gap
            if (v0 < v) != (v1 < v):
                hits[v].append(u0 + (u1 - u0) * (v - v0) / (v1 - v0))
    lines = []
    for v, crossings in sorted(hits.items()):
        crossings.sort()
        x, y = -v * sin, v * cos
        while crossings:
            end, start = crossings.pop(), crossings.pop()
            lines.append(((x + start * cos, y + start * sin), (x + end * cos, y + end * sin)))
    scene.add(Path(lines, colour, 0.5))


def wall(scene: Scene, x: float, half_height: float, side: int) -> None:
    """A fixed support whose body lies to the left (−1) or the right (+1) of x."""
    hatch(scene, [rectangle(x, -half_height, x + side * 11, half_height)])
    scene.line((x, -half_height), (x, half_height), width=1.8)


def dimension_chain(scene: Scene, stations: Sequence[float], labels: Sequence[Text], y: float) -> None:
    """Lengths along one line. A label too wide for its length goes under the line."""
    scene.line((stations[0], y), (stations[-1], y), width=0.6)
    for x in stations:
        scene.extension((x, y - 20), (x, y + 4))
        scene.keep_clear((x, y - 20), (x, y))
    for left, right, text in zip(stations, stations[1:], labels, strict=False):
        head = min(7, (right - left) / 3)
        arrowhead(scene, (right, y), (left, y), length=head)
        arrowhead(scene, (left, y), (right, y), length=head)
        rows = (y - 5, *(y + 17 + 15 * row for row in range(len(labels))))
        rows = rows[text_width(text) > right - left - 6 :]
        scene.place(Label(((left + right) / 2, row), text) for row in rows)


def draw_number(scene: Scene, centre: Point, number: int, radius: float = 8.5) -> None:
    scene.area(circle(centre, radius), PAPER, FAINT, 0.6)
    scene.label((centre[0], centre[1] + 4), plain(str(number)), size=11)
