"""A plane frame with its supports and loads, to scale."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from grader.topics import TopicSettings
from sheets.figures.beams import beam
from sheets.figures.beams.supports import SUPPORT_HEIGHT, draw_support
from sheets.figures.drafting import arrow, arrowhead, dimension_chain, hatch
from sheets.figures.frames.description import describe, load_text, stiffness_text
from sheets.figures.frames.outline import Line, Outline, dot, moved
from sheets.figures.scene import FAINT, INK, LOAD, LOAD_TINT, PLOT, Label, Path, Point, Scene, arc, circle
from sheets.figures.settings import FigureSettings, draws, draws_sign_rule
from sheets.text import Text, symbol

SIZE = (235.0, 225.0)
_DOWN, _UP, _LEFT, _RIGHT = (0, 1), (0, -1), (-1, 0), (1, 0)
_GROUND = {"roller": (_DOWN, _UP), "side-roller": (_RIGHT, _LEFT)}
# The cosine of the least angle to a member at which a support still takes its usual side.
_CLOSEST = {"fixed": -1, "pin": 0.3, "roller": 0.75, "side-roller": 0.75}
_FORCE, _SPREAD, _COUPLE, _WALL, _REACTION = 44.0, 19.0, 17.0, 17.0, 24.0


class _Caption(NamedTuple):
    point: Point
    way: Point
    text: Text
    colour: str = LOAD


@draws("frame")
def draw_frame(settings: FigureSettings) -> Scene:
    scene, outline = Scene(description=describe(settings)), Outline(settings, "segments", SIZE)
    captions = [each for row in settings.rows("distributed") for each in _draw_spread(scene, outline, row)]
    for line in outline.lines:
        inset = min(0.3, 9 / line.length)
        scene.line(line.at(inset, -5), line.at(1 - inset, -5), stroke=FAINT, width=0.9, dashes=(4, 3))
        scene.keep_clear(line.at(inset, -5), line.at(1 - inset, -5))
    grounds = [_draw_support(scene, outline, row) for row in settings.rows("supports")]
    outline.draw(scene, 3)
    captions[:0] = (each for row in settings.rows("forces") for each in _draw_force(scene, outline, row))
    captions[:0] = (_draw_couple(scene, outline, row) for row in settings.rows("couples"))
    for row, ground in zip(settings.rows("supports"), grounds, strict=True):
        captions += _draw_reactions(scene, outline, row, ground)
    outline.name_nodes(scene)
    for row, line in zip(settings.rows("segments"), outline.lines, strict=True):
        if row.has("stiffness"):
            way = (-line.up[0], -line.up[1])
            captions.append(_Caption(line.at(0.5, -5), way, stiffness_text(row), INK))
    for caption in sorted(captions, key=lambda each: each.colour == LOAD):
        outline.label(scene, Label(caption.point, caption.text, colour=caption.colour), caption.way)
    _draw_dimensions(scene, outline, settings)
    return scene


def _components(row: FigureSettings) -> Iterator[tuple[str, Point]]:
    """Each with its direction on the page."""
    for key, (x, y) in (("x", _RIGHT), ("y", _UP)):
        if row.has(key) and (value := row.number(key)):
            yield key, (math.copysign(1, value) * x, math.copysign(1, value) * y)


def _draw_force(scene: Scene, outline: Outline, row: FigureSettings) -> Iterator[_Caption]:
    """It pushes on its node, or pulls if something is in the way."""
    node = row.word("node")
    for key, way in _components(row):
        side = min(((-way[0], -way[1]), way), key=lambda each: max(0.8, outline.crowding(node, each)))
        ends = [moved(outline.nodes[node], side, distance) for distance in (_FORCE, 3)]
        arrow(scene, ends[:: -1 if side == way else 1], LOAD, width=2, head=10)
        scene.keep_clear(*ends)
        outline.taken[node].append(side)
        yield _Caption(moved(ends[0], side, -2 * abs(side[0])), _UP if side[0] else side, load_text(row, key))


def _draw_couple(scene: Scene, outline: Outline, row: FigureSettings) -> _Caption:
    centre, way = outline.nodes[row.word("node")], outline.open_side(row.word("node"))
    middle = math.degrees(math.atan2(-way[1], way[0]))
    points = arc(centre, _COUPLE, _COUPLE, middle - 115, middle + 115)[
        :: 1 if row.number("value") > 0 else -1
    ]
    arrow(scene, points, LOAD, width=1.9, head=10)
    scene.area(circle(centre, 2.4), LOAD, stroke=None)
    scene.keep_clear(*(each for point in points for each in (point, centre)))
    return _Caption(moved(centre, way, _COUPLE), way, load_text(row, "value"))


def _draw_spread(scene: Scene, outline: Outline, row: FigureSettings) -> Iterator[_Caption]:
    member = outline.line(*row.word("member").split())
    for key, way in _components(row):
        line, back = member, (-way[0], -way[1])
        if row.has("projected"):
            # It stands on the projection, clear of the member's nearer end.
            reach = max(dot(each, back) for each in (member.start, member.end))
            line = Line(*(moved(each, back, reach - dot(each, back)) for each in (member.start, member.end)))
            for end, above in ((member.start, line.start), (member.end, line.end)):
                scene.extension(end, above)
        is_along = abs(dot(way, line.along)) > 0.97
        count = max(2, round(line.length / (20 if is_along else 13)))
        shares = (
            [(at + 0.5) / count for at in range(count)]
            if is_along
            else [at / count for at in range(count + 1)]
        )
        tips = [moved(line.at(x, 8), way, 7) if is_along else moved(line.at(x), back, 2) for x in shares]
        tails = [moved(each, back, 14 if is_along else _SPREAD) for each in tips]
        if not is_along:
            scene.area([tips[0], tails[0], tails[-1], tips[-1]], LOAD_TINT, LOAD, 0.8)
            scene.keep_clear(tails[0], tails[-1], tips[0], tails[0], tips[-1])
        for points in zip(tails, tips, strict=True):
            arrow(scene, points, LOAD, width=0.8, head=5.5)
            scene.keep_clear(*points)
        side = line.up if is_along or dot(line.up, back) > 0 else (-line.up[0], -line.up[1])
        yield _Caption(
            line.at(0.5, 10) if is_along else Line(tails[0], tails[-1]).at(0.5), side, load_text(row, key)
        )


def _draw_support(scene: Scene, outline: Outline, row: FigureSettings) -> Point:
    """Returns the way from its node to the ground."""
    node, kind = row.word("node"), row.word("kind")
    ways = _GROUND.get(kind, (_DOWN, _LEFT, _RIGHT, _UP))
    ground = min(ways, key=lambda way: max(_CLOSEST[kind], outline.crowding(node, way)))
    point = outline.nodes[node]
    if kind == "fixed":
        face = [moved(point, (ground[1], ground[0]), side * _WALL) for side in (-1, 1)]
        body = [*face, *(moved(each, ground, 9) for each in face[::-1])]
        hatch(scene, [body], gap=4)
        scene.line(*face, width=1.8)
        scene.keep_clear(*body, body[0])
        outline.taken[node] += [(ground[1], ground[0]), (-ground[1], -ground[0])]
    else:
        draw_support(scene, point, "pin" if kind == "pin" else "roller", ground)
    outline.taken[node].append(ground)
    return ground


def _draw_reactions(scene: Scene, outline: Outline, row: FigureSettings, ground: Point) -> Iterator[_Caption]:
    """Beyond the support, in the sense in which the form counts them."""
    node, kind = row.word("node"), row.word("kind")
    x, y = outline.nodes[node]
    depth = 9 if kind == "fixed" else SUPPORT_HEIGHT
    height = 6 if kind == "side-roller" else _REACTION
    if ground[0]:
        x, y = x + ground[0] * depth - _REACTION / 2, y + _WALL + 5 + height
    else:
        y += depth + 4 + height if ground == _DOWN else -depth - 8
    arrows = [] if kind == "side-roller" else [("R", [(x, y), (x, y - _REACTION)], (x, y - 10), _LEFT)]
    if kind != "roller":
        arrows.append(("H", [(x, y), (x + _REACTION, y)], (x + _REACTION, y), _RIGHT))
    if kind == "fixed":
        arrows.append(("M", arc((x, y), 11, 11, 150, 330), (x, y + 11), _DOWN))
    for letter, points, beside, way in arrows:
        arrow(scene, points, PLOT, width=1.2, head=8)
        scene.keep_clear(*points)
        yield _Caption(beside, way, symbol(f"{letter}_{{{node}}}"), PLOT)


def _draw_dimensions(scene: Scene, outline: Outline, settings: FigureSettings) -> None:
    bounds, nodes = scene.bounds(margin=0), outline.nodes.values()
    lowest = {x: max(y for other, y in nodes if other == x) for x, _ in nodes}
    last = {y: max(x for x, other in nodes if other == y) for _, y in nodes}
    guides = [[(x, y), (x, bounds.bottom + 4)] for x, y in lowest.items() if settings.rows("widths")]
    guides += ([(x, y), (bounds.right, y)] for y, x in last.items() if settings.rows("heights"))
    scene.add_behind(Path(guides, FAINT, 0.5, dashes=(1, 3)))
    if rows := settings.rows("widths"):
        stations = list(accumulate((row.number("length") * outline.scale for row in rows), initial=0.0))
        dimension_chain(scene, stations, [row.equation("length") for row in rows], bounds.bottom + 24)
    rows, x = settings.rows("heights"), bounds.right + 12
    levels = [
        outline.height - each
        for each in accumulate((x.number("length") * outline.scale for x in rows), initial=0.0)
    ]
    for level in levels if rows else ():
        scene.extension((x - 14, level), (x + 4, level))
    for row, (low, high) in zip(rows, pairwise(levels), strict=True):
        scene.line((x, low), (x, high), width=0.6)
        for tail, tip in ((low, high), (high, low)):
            arrowhead(scene, (x, tail), (x, tip), length=min(7, (low - high) / 3))
        measured = row.measured("length")
        lines = [each for each in (measured.symbol, measured.under_symbol) if each]
        for at, text in enumerate(lines):
            middle = (low + high) / 2 + 4.5 + 15 * (at - (len(lines) - 1) / 2)
            scene.place(Label((x + 4, middle - rise), text, "start") for rise in range(0, 200, 5))


@draws_sign_rule("frame")
def draw_sign_rule(signs: TopicSettings) -> Scene:
    """A beam's, with the dashes under the piece that sags."""
    scene = beam.draw_sign_rule(signs)
    scene.line(*arc((124, -70), 83, 83, 256, 284), stroke=FAINT, width=0.9, dashes=(4, 3))
    return scene
