"""The picture of `twistmark shaft`: a solved model with its reactions, and its diagrams under it."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial

from grader.mechanics.shafts import sections
from grader.mechanics.shafts.model import Shaft
from grader.mechanics.shafts.pieces import SolvedPiece
from grader.mechanics.shafts.solution import Along, SolvedShaft, Span, ordinate, turning_places
from grader.problem import Diagram
from grader.units import DIMENSIONLESS, Unit
from sheets.figures.diagrams import MAX_LABELS, draw_diagrams
from sheets.figures.drafting import arrow, hatch
from sheets.figures.plots import LENGTH, Plot, Trace
from sheets.figures.scene import INK, LOAD, PAPER, PLOT, Label, Path, Scene, circle, rectangle
from sheets.figures.shafts.body import write_note
from sheets.figures.shafts.loads import LABEL_GAP, TorqueRing, label_above
from sheets.figures.shafts.outline import SegmentSizes, ShaftOutline, outline_of
from sheets.figures.shafts.shaft import RING_CLEARANCE, draw_member
from sheets.shaft_results import NOISE, Scale, scale_of
from sheets.text import plain, symbol
from sheets.translation import _, format_number

MAX_NOTES = 12  # of each sort. In a greater crowd they could not be told apart
_NOTE = "#566072"


def draw_solved_shaft(solved: SolvedShaft) -> Scene:
    scene, shaft = Scene(description=_("A shaft and its torsion diagrams.")), solved.shaft
    sizes, notes = zip(*(_profile(each.length, each.section) for each in shaft.segments), strict=True)
    outline, scale = outline_of(sizes), scale_of(solved, Along.TORQUE)
    reach, torques = outline.largest_radius + RING_CLEARANCE, _torques(solved, outline)

    rings = [TorqueRing(x, reach, value > 0, colour=colour) for x, value, colour in torques]
    draw_member(scene, outline, shaft.supports, reach, rings)
    for x, value, colour in sorted(torques[:MAX_NOTES]):
        text = plain(f"{format_number(abs(value) / scale.unit_in_si)} {scale.unit}")
        label_above(scene, [x], -reach - 7, [text], LABEL_GAP, colour)
    _draw_joints(scene, shaft, outline, reach)
    if len(notes) <= MAX_NOTES:
        for stretch, note in zip(outline.stretches, notes, strict=True):
            x = stretch.middle
            write_note(
                scene, x, reach + (49 if shaft.restraints else 15), [plain(note)], (x, stretch.radius(x))
            )

    places = [0.0, *(span[-1].piece.end for span in solved.spans)]
    draw_diagrams(scene, [outline.x(z) for z in places], _plots(solved))
    tenths = [shaft.length * tenth / 10 for tenth in range(11)]
    _draw_ruler(scene, outline, places if len(places) <= MAX_LABELS else tenths)
    for note in (
        _(
            "Sections are in mm. Red torques are applied, blue ones are reactions; an arrow's thick side is the near one."
        ),
        _(
            "A positive torque turns counterclockwise, seen from the right. T is the sum of those right of a cut."
        ),
    ):
        scene.label((LENGTH / 2, scene.bounds().bottom + 11), plain(note), colour=_NOTE, size=9)
    # A viewer may show a file with no background on black.
    scene.add_behind(Path([rectangle(*scene.bounds(margin=8))], None, fill=PAPER))
    return scene


def diagrams_pdf(scene: Scene, name: str) -> bytes:
    # ReportLab is slow to import, and an SVG does not need it.
    from sheets.pdf import document
    from sheets.pdf.paragraphs import TITLE, paragraph
    from sheets.pdf.pictures import Picture

    title = _("Torsion diagrams")
    picture = Picture(scene, 1, document.WIDTH, 720)
    return document.build_pdf(title, name, lambda: [paragraph(title, TITLE), picture])


def _profile(length: float, section: sections.Section) -> tuple[SegmentSizes, str]:
    """How a section looks from the side, and its note."""

    def mm(*sizes: float) -> list[str]:
        return [format_number(size * 1000) for size in sizes if size]

    match section:
        case sections.Circle(d):
            return SegmentSizes(length, d), "Ø" + mm(d)[0]
        case sections.Tube(outer, inner):
            return SegmentSizes(length, outer, bore=inner), "Ø" + "/".join(mm(outer, inner))
        case sections.Taper(start, end):
            return SegmentSizes(length, start, end), "Ø" + " → ".join(mm(start, end))
        case sections.Rectangle(a, b):
            return SegmentSizes(length, max(a, b)), " × ".join(mm(a, b))
        case sections.ThinClosed(area, walls):
            side, t = math.sqrt(area), min(wall.t for wall in walls)
            return SegmentSizes(length, side + t, bore=side - t), _("closed thin wall")
        case sections.ThinOpen(strips):
            return SegmentSizes(length, max(strip.length for strip in strips)), _("open thin wall")
        case sections.Composite(layers):
            sizes = sorted(
                {d for each in layers for d in (each.tube.d_outer, each.tube.d_inner)}, reverse=True
            )
            note = _("layers") + (" Ø" + "/".join(mm(*sizes)) if len(sizes) < 6 else "")
            return SegmentSizes(length, sizes[0], bore=sizes[-1]), note


def _torques(solved: SolvedShaft, outline: ShaftOutline) -> list[tuple[float, float, str]]:
    """Each one's place on the page, value and colour, the largest first."""
    applied: dict[float, float] = defaultdict(float)
    for torque in solved.shaft.torques:
        applied[round(outline.x(torque.at), 4)] += torque.value
    torques = [(x, value, LOAD) for x, value in applied.items()]
    torques += [(-34, solved.reaction_left, PLOT), (LENGTH + 34, solved.reaction_right, PLOT)]
    torques.sort(key=lambda torque: -abs(torque[1]))
    return [torque for torque in torques if abs(torque[1]) > NOISE * abs(torques[0][1])]


def _draw_joints(scene: Scene, shaft: Shaft, outline: ShaftOutline, reach: float) -> None:
    """A misfit is a pair of flanges. A restraint is a lever, and a spring from that to the ground."""
    for number, misfit in enumerate(shaft.misfits):
        x, radius = outline.x(misfit.at), outline.largest_radius + 5
        for edge in (x - 4, x + 1):
            scene.area(rectangle(edge, -radius, edge + 3, radius), INK, stroke=None)
        if number < MAX_NOTES:
            text = symbol("Δφ") + plain(f" = {format_number(misfit.angle)} " + _("rad"))
            label_above(scene, [x], -reach - 7, [text], LABEL_GAP, INK)
    for number, restraint in enumerate(shaft.restraints):
        x, ground = outline.x(restraint.at), reach + 28
        coils = [(x + 5 * (-1) ** turn, reach + 4 + 3.6 * turn) for turn in range(6)]
        scene.line((x, 0), (x, reach + 2), *coils, (x, ground - 4), (x, ground), width=1.2)
        scene.area(circle((x, 0), 2.5), INK, stroke=None)
        scene.line((x - 12, ground), (x + 12, ground), width=1.5)
        hatch(scene, [rectangle(x - 12, ground, x + 12, ground + 6)], gap=3.5)
        if number < MAX_NOTES:
            text = symbol("k") + plain(f" = {format_number(restraint.stiffness / 1000)} " + _("kN·m/rad"))
            write_note(scene, x, reach + 49, [text], (x, ground))


def _plots(solved: SolvedShaft) -> list[Plot]:
    def plot(scale: Scale, value: Callable[[SolvedPiece, float], float], along: Along | None = None) -> Plot:
        def shown(piece: SolvedPiece, s: float) -> float:
            # Without the last digits, a level stretch is level exactly.
            return float(f"{scale.cleaned(value(piece, s)) / scale.unit_in_si:.10g}")

        unit = Unit(scale.unit, scale.unit_in_si, DIMENSIONLESS)
        diagram = Diagram(id="", label=scale.name, symbol=scale.symbol, unit=unit, pieces=(), ordinates=())
        traces = [_trace(span, shown, along, solved.shaft.length) for span in solved.spans]
        return Plot(diagram, traces, may_omit_labels=True)

    plots = [plot(scale_of(solved, each), partial(_ordinate, each), each) for each in Along]
    if solved.shaft.distributed:
        largest = max(abs(_intensity(piece, s)) for piece in solved.pieces for s in (0, 1))
        plots.insert(0, plot(Scale(_("Distributed torque"), "m", _("N·m/m"), 1.0, largest), _intensity))
    return plots


def _ordinate(along: Along, piece: SolvedPiece, s: float) -> float:
    return ordinate(along, piece, s).value


def _intensity(solved: SolvedPiece, s: float) -> float:
    return solved.piece.load_start * (1 - s) + solved.piece.load_end * s


def _trace(
    span: Span, value: Callable[[SolvedPiece, float], float], along: Along | None, whole: float
) -> Trace:
    start, length = span[0].piece.start, sum(each.piece.length for each in span)

    def at(z: float) -> float:
        solved = next((each for each in span if z <= each.piece.end), span[-1])
        return value(solved, min(max((z - solved.piece.start) / solved.piece.length, 0), 1))

    steps = math.ceil(LENGTH * length / whole / 3)
    inner = (at(start + length * step / steps) for step in range(1, steps))
    peaks = [
        ((piece.position(s) - start) / length, value(piece, s))
        for piece in span
        for s in (turning_places(along, piece) if along else ())
        if 1e-6 < s < 1 - 1e-6
    ]
    return Trace((value(span[0], 0), *inner, value(span[-1], 1)), peaks)


def _draw_ruler(scene: Scene, outline: ShaftOutline, places: Sequence[float]) -> None:
    y = scene.bounds().bottom + 10
    arrow(scene, [(0, y), (LENGTH + 26, y)], width=0.8)
    scene.label((LENGTH + 30, y + 4), symbol("z") + plain(", " + _("m")), "start", size=12)
    # The ends come first, so that they are the last to go without a label.
    for z in (places[0], places[-1], *places[1:-1]):
        x = outline.x(z)
        scene.line((x, y - 3), (x, y + 3), width=0.8)
        scene.place_if_free(Label((x, y + drop), plain(format_number(z)), size=11) for drop in (15, 28))
