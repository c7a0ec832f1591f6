"""One picture of a solved shaft: the shaft, and its diagrams aligned under it."""

from collections.abc import Sequence

from grader.mechanics.shafts.solution import Along, SolvedShaft
from sheets.figures.drafting import arrow
from sheets.figures.scene import FAINT, LOAD, PAPER, Label, Path, Scene, rectangle
from sheets.figures.svg import as_svg
from sheets.shaft_plots.curves import MAX_LABELS, draw_curve, load_curve, result_curve
from sheets.shaft_plots.elevation import RING, draw_elevation
from sheets.shaft_plots.scales import WIDTH, page_x
from sheets.text import plain, symbol
from sheets.translation import _, format_number

_NOTE = "#566072"


def draw_solved_shaft(solved: SolvedShaft) -> Scene:
    scene = Scene(description=_("A shaft and its torsion diagrams."))
    stations = [0.0, *(span[-1].piece.end for span in solved.spans)]
    if len(stations) > MAX_LABELS:
        stations = [solved.shaft.length * tenth / 10 for tenth in range(11)]

    draw_elevation(scene, solved)
    if solved.shaft.distributed:
        draw_curve(scene, load_curve(solved), LOAD, height=36)
    for along in Along:
        draw_curve(scene, result_curve(solved, along))
    ruler = scene.bounds().bottom + 16
    xs = [page_x(solved.shaft, z) for z in stations]
    scene.add_behind(Path([[(x, RING), (x, ruler)] for x in xs], FAINT, 0.5, dashes=(3, 3)))
    _draw_ruler(scene, xs, stations, ruler)

    for note in (
        _(
            "Sections are in mm. Red torques are applied, blue ones are reactions; an arrow's thick side is the near one."
        ),
        _(
            "A positive torque turns counterclockwise, seen from the right. T is the sum of those right of a cut."
        ),
    ):
        scene.write(Label((-24, scene.bounds().bottom + 11), plain(note), "start", _NOTE, 10.5))
    # A viewer may show a file with no background on black.
    scene.add_behind(Path([rectangle(*scene.bounds(margin=8))], None, fill=PAPER))
    return scene


def _draw_ruler(scene: Scene, xs: Sequence[float], stations: Sequence[float], y: float) -> None:
    arrow(scene, [(0, y), (WIDTH + 26, y)], width=0.8)
    scene.write(Label((WIDTH + 10, y - 7), symbol("z") + plain(", " + _("m")), "start", size=12))
    # The ends come first, so that they are the last to go without a label.
    for index in (0, -1, *range(1, len(xs) - 1)):
        x, text = xs[index], plain(format_number(stations[index]))
        scene.line((x, y - 3), (x, y + 3), width=0.8)
        rows = (Label((x, y + drop), text, size=11) for drop in (15, 28))
        if label := next((label for label in rows if scene.is_free(label.box)), None):
            scene.write(label)


def diagrams_svg(solved: SolvedShaft) -> bytes:
    return as_svg(draw_solved_shaft(solved)).encode()


def diagrams_pdf(solved: SolvedShaft, name: str) -> bytes:
    # ReportLab is slow to import, and an SVG does not need it.
    from sheets.pdf import document, paragraphs
    from sheets.pdf.pictures import Picture

    title = _("Torsion diagrams")
    picture = Picture(draw_solved_shaft(solved), 1, document.WIDTH, 720)
    return document.build_pdf(title, name, lambda: [paragraphs.paragraph(title, paragraphs.TITLE), picture])
