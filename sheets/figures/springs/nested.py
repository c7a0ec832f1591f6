"""Springs that stand one inside another under a rigid plate."""

from sheets.figures.drafting import arrow, centre_line, dimension_chain, draw_number
from sheets.figures.scene import INK, METAL, PAPER, Point, Scene, circle, rectangle
from sheets.figures.settings import FigureSettings, draws
from sheets.figures.springs.parts import (
    FORCE_LENGTH,
    coils_in_section,
    ground,
    listed,
    proportion,
    stated,
    vertical_force,
)
from sheets.text import as_plain
from sheets.translation import _, join_sentences

HALF_WIDTH = 78.0
HEIGHT = 150.0
GAP = 11.0
EDGE = HALF_WIDTH + 22


@draws("nested-springs")
def draw_nested_springs(settings: FigureSettings) -> Scene:
    scene, springs = Scene(description=_describe(settings)), settings.rows("springs")
    outer = springs[0].number("D") if springs[0].has("D") else 0
    has_gap = settings.has("gap") and settings.number("gap") > 0
    ground(scene, -EDGE, EDGE, HEIGHT)
    drawn = []
    for index, spring in enumerate(springs):
        half_width = HALF_WIDTH * min(max(proportion(spring, "D", outer, 0.58**index), 0.15), 1)
        radius = min(max(HALF_WIDTH * proportion(spring, "d", outer, 0.13 * 0.7**index), 3), 15)
        top = GAP if has_gap and index == len(springs) - 1 else 0
        # Neighbours are wound opposite ways, so that their coils cannot lock.
        hand, fill = (-1, METAL) if index % 2 else (1, PAPER)
        centres = coils_in_section(
            scene, half_width, radius, (top, HEIGHT), max(3.6 * radius, 20), hand, fill
        )
        drawn.append((half_width, centres))
    scene.area(rectangle(-EDGE + 4, -9, EDGE - 4, 0), METAL)
    centre_line(scene, (0, -9), (0, HEIGHT + 12))
    vertical_force(scene, 0, -9 - FORCE_LENGTH, -9, settings.equation("force"))
    if has_gap:
        _dimension_gap(scene, settings, drawn[-1][1][0][0])

    level = HEIGHT + 14
    for index, (spring, (half_width, centres)) in reversed(list(enumerate(zip(springs, drawn, strict=True)))):
        _call_out(scene, index, spring, centres, drawn[0][1])
        for diameter in stated(spring, "D"):
            level += 24
            for x in (-half_width, half_width):
                scene.extension((x, HEIGHT - 24), (x, level))
            dimension_chain(scene, (-half_width, half_width), [diameter], level)
            level = max(level, scene.bounds().bottom - 2)
    return scene


def _dimension_gap(scene: Scene, settings: FigureSettings, inner_top: float) -> None:
    x = EDGE + 8
    for start, y in ((EDGE - 4, 0), (inner_top, GAP)):
        scene.extension((start, y), (x + 4, y))
    scene.line((x, 0), (x, GAP), width=0.6)
    arrow(scene, [(x, -15), (x, 0)], width=0.6)
    arrow(scene, [(x, GAP + 15), (x, GAP)], width=0.6)
    scene.label((x + 8, GAP / 2 + 4), settings.equation("gap"), "start")


def _call_out(
    scene: Scene, index: int, spring: FigureSettings, centres: list[Point], outer: list[Point]
) -> None:
    """The spring's number and measures, on a leader from one of its coils. The sides take turns."""
    side, wanted = 1 if index % 2 else -1, HEIGHT * 0.45 + 70 * (index // 2)
    # An inner spring's leader passes between two cuts of the outer wire, level with one on the other side.
    across = min((y for x, y in outer if (x * side > 0) == (index == 0)), key=lambda y: abs(y - wanted))
    start = min((centre for centre in centres if centre[0] * side > 0), key=lambda at: abs(at[1] - across))
    x, y = side * (EDGE + 16), wanted if index > 1 else across
    bend = (side * max(HALF_WIDTH - 14, abs(start[0]) + 9), y)
    scene.line(start, bend, (x, y), width=0.6)
    scene.area(circle(start, 2), INK)
    draw_number(scene, (x, y), index + 1)
    for row, text in enumerate(stated(spring, "stiffness", "d", "coils")):
        scene.label((x - side * 9, y + 25 + 17 * row), text, "start" if side > 0 else "end")


def _describe(settings: FigureSettings) -> str:
    sentences = [
        _(
            "Springs stand one inside another under a rigid plate, which {force} pushes down. "
            "They are numbered from the outside in.",
            force=settings.in_words("force"),
        )
    ]
    for number, spring in enumerate(settings.rows("springs"), 1):
        if measures := stated(spring, "stiffness", "D", "d", "coils"):
            sentences.append(_("Spring {number}: {measures}.", number=number, measures=listed(measures)))
    for gap in stated(settings, "gap"):
        sentences.append(_("The innermost spring is shorter by {gap}.", gap=as_plain(gap)))
    return join_sentences(sentences)
