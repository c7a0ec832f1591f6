"""The shaft from the side, with what holds it and what loads it. Lengths and sizes each have their own scale."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from statistics import fmean
from typing import NamedTuple

from grader.mechanics.shafts import sections
from grader.mechanics.shafts.solution import Along, SolvedShaft
from sheets.figures.drafting import arrow, centre_line, hatch, wall
from sheets.figures.scene import FAINT, INK, LOAD, METAL, PLOT, Label, Scene, arc, rectangle, text_width
from sheets.shaft_plots.scales import NOISE, WIDTH, page_x, scale_of
from sheets.text import Text, plain, symbol
from sheets.translation import _, format_number

RADIUS = 20.0
RING = 36.0
MAX_SECTION_NOTES = 12


class Profile(NamedTuple):
    heights: tuple[float, float]  # at the left and the right, in metres
    hidden: Sequence[float]  # the heights of bores and inner layers
    note: str


class Note(NamedTuple):
    x: float
    text: Text
    colour: str


def draw_elevation(scene: Scene, solved: SolvedShaft) -> None:
    shaft, scale = solved.shaft, scale_of(solved, Along.TORQUE)
    applied: dict[float, float] = {}
    for torque in shaft.torques:
        x = round(page_x(shaft, torque.at), 4)
        applied[x] = applied.get(x, 0) + torque.value
    rings = [(x, value, LOAD) for x, value in applied.items()]
    rings += [(-40, solved.reaction_left, PLOT), (WIDTH + 40, solved.reaction_right, PLOT)]
    largest = max(abs(value) for _x, value, _colour in rings)
    rings = sorted((ring for ring in rings if abs(ring[1]) > NOISE * largest), key=lambda ring: -abs(ring[1]))

    for x, value, colour in rings:
        turn = math.copysign(1, value)
        scene.line(*arc((x, 0), 10, RING, -50 * turn, 90 * turn), stroke=colour, width=1.1)
    below = list(_draw_segments(scene, solved))
    for is_held, x, side in ((shaft.supports.holds_left, 0.0, -1), (shaft.supports.holds_right, WIDTH, 1)):
        if is_held:
            wall(scene, x, RING, side)
    above = [
        Note(x, plain(f"{format_number(abs(value) / scale.unit_in_si)} {scale.unit}"), colour)
        for x, value, colour in rings
    ]
    for misfit in shaft.misfits:
        x = page_x(shaft, misfit.at)
        for edge in (x - 4, x + 1):
            scene.area(rectangle(edge, -RADIUS - 5, edge + 3, RADIUS + 5), INK, stroke=None)
        above.append(Note(x, symbol("Δφ") + plain(f" = {format_number(misfit.angle)} " + _("rad")), INK))
    for x, value, colour in rings:
        turn = math.copysign(1, value)
        arrow(scene, arc((x, 0), 10, RING, 90 * turn, 243 * turn), colour, width=2.2, head=13)

    _write_notes(scene, above, -RING - 1, -1)
    if shaft.restraints:
        springs = list(_draw_restraints(scene, solved))
        _write_notes(scene, springs, RING + 35, 1)
    if len(below) <= MAX_SECTION_NOTES:
        _write_notes(scene, below, max(scene.bounds().bottom, RING), 1)


def _draw_segments(scene: Scene, solved: SolvedShaft) -> Iterator[Note]:
    shaft = solved.shaft
    profiles = [_profile(segment.section) for segment in shaft.segments]
    zoom = RADIUS / max(max(profile.heights) for profile in profiles)
    for profile, joints in zip(profiles, pairwise(shaft.joints), strict=True):
        left, right = (page_x(shaft, z) for z in joints)
        first, last = (max(height * zoom, 0.6) for height in profile.heights)
        scene.area([(left, -first), (right, -last), (right, last), (left, first)], METAL)
        for y in (side * height * zoom for height in profile.hidden if height for side in (-1, 1)):
            scene.line((left, y), (right, y), width=0.7, dashes=(4, 2.5))
        yield Note((left + right) / 2, plain(profile.note), INK)
    centre_line(scene, (-8, 0), (WIDTH + 8, 0))


def _profile(section: sections.Section) -> Profile:
    def mm(*sizes: float) -> list[str]:
        return [format_number(size * 1000) for size in sizes if size]

    match section:
        case sections.Circle(d):
            return Profile((d, d), (), "Ø" + mm(d)[0])
        case sections.Tube(outer, inner):
            return Profile((outer, outer), (inner,), "Ø" + "/".join(mm(outer, inner)))
        case sections.Taper(start, end):
            return Profile((start, end), (), "Ø" + " → ".join(mm(start, end)))
        case sections.Rectangle(a, b):
            return Profile((max(a, b), max(a, b)), (), " × ".join(mm(a, b)))
        case sections.ThinClosed(area, walls):
            side, t = math.sqrt(area), min(wall.t for wall in walls)
            return Profile((side + t, side + t), (max(side - t, 0),), _("closed thin wall"))
        case sections.ThinOpen(strips):
            height = max(strip.length for strip in strips)
            return Profile((height, height), (), _("open thin wall"))
        case sections.Composite(layers):
            sizes = {size for layer in layers for size in (layer.tube.d_outer, layer.tube.d_inner)}
            outer, *inside = sorted(sizes, reverse=True)
            note = _("layers") + (" Ø" + "/".join(mm(outer, *inside)) if len(inside) < 5 else "")
            return Profile((outer, outer), inside, note)


def _draw_restraints(scene: Scene, solved: SolvedShaft) -> Iterator[Note]:
    """Each is a lever on the shaft, and a spring from that to the ground."""
    ground = RING + 28
    for restraint in solved.shaft.restraints:
        x = page_x(solved.shaft, restraint.at)
        coils = [(x + 5 * (-1) ** turn, RING + 4 + 3.6 * turn) for turn in range(6)]
        scene.line((x, 0), (x, RING + 2), *coils, (x, ground - 4), (x, ground), width=1.2)
        scene.area(arc((x, 0), 2.5, 2.5), INK, stroke=None)
        scene.line((x - 12, ground), (x + 12, ground), width=1.5)
        hatch(scene, [rectangle(x - 12, ground, x + 12, ground + 6)], gap=3.5)
        yield Note(
            x, symbol("k") + plain(f" = {format_number(restraint.stiffness / 1000)} " + _("kN·m/rad")), INK
        )


def _write_notes(scene: Scene, notes: Sequence[Note], edge: float, side: int) -> None:
    """In one row above (−1) or below (+1) the edge, as many as fit. Those pushed aside get leaders."""
    widths = [1.1 * text_width(note.text, 12) + 8 for note in notes]
    count = sum(total <= WIDTH + 160 for total in accumulate(widths))
    order = sorted(range(count), key=lambda index: notes[index].x)
    centres = _spread([notes[index].x for index in order], [widths[index] for index in order])
    is_crowded = any(abs(notes[index].x - centre) > 4 for index, centre in zip(order, centres, strict=True))
    near = edge + side * (17 if is_crowded else 3)
    for index, centre in zip(order, centres, strict=True):
        x, text, colour = notes[index]
        scene.place([Label((centre, near + (10 if side > 0 else -4)), text, colour=colour, size=12)])
        if is_crowded:
            scene.line((x, edge + side * 2), (centre, near), stroke=FAINT, width=0.6)


def _spread(wanted: Sequence[float], widths: Sequence[float]) -> list[float]:
    """The centres nearest to the wanted ones, in order, at which these widths do not overlap."""
    packed = [total - width / 2 for total, width in zip(accumulate(widths), widths, strict=True)]
    # Neighbours that would overlap move as one group, by the mean of the shifts that they want.
    groups: list[list[float]] = []
    for x, start in zip(wanted, packed, strict=True):
        groups.append([x - start])
        while len(groups) > 1 and fmean(groups[-2]) > fmean(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    shifts = [fmean(group) for group in groups for _member in group]
    return [start + shift for start, shift in zip(packed, shifts, strict=True)]
