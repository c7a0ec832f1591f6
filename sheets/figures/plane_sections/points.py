"""Named points of a cross-section."""

import math
from collections.abc import Iterator, Sequence

from sheets.figures.labels import label_near
from sheets.figures.plane_sections.body import Body
from sheets.figures.scene import LOAD, PAPER, circle
from sheets.figures.settings import FigureSettings, Measured
from sheets.text import as_plain
from sheets.translation import _, format_number


def mark_points(body: Body, rows: Sequence[FigureSettings], colour: str = LOAD) -> None:
    """Each name stands on the side away from the section's middle, if there is room."""
    box, places = body.box, [body.on_page((row.number("x"), row.number("y"))) for row in rows]
    for place in places:
        body.scene.area(circle(place, 3.6), colour, PAPER, 0.8)
        body.scene.keep_clear(*circle(place, 4))
    for row, (x, y) in zip(rows, places, strict=True):
        slant = 45 if 2 * x >= box.left + box.right else 135
        label_near(
            body.scene, (x, y), -slant if 2 * y > box.top + box.bottom else slant, row.text("name"), colour
        )


def direction_in_words(degrees: float, angle: Measured | None, sense: int = 1) -> str:
    """So many degrees, and the angle more or less. One that stays a letter does not give its value away."""
    if angle and angle.is_letter:
        return f"{format_number(degrees % 360)}° {'+' if sense > 0 else '−'} {as_plain(angle.symbol)}"
    return format_number(round(degrees + (sense * math.degrees(angle.value) if angle else 0), 6) % 360) + "°"


def describe_points(rows: Sequence[FigureSettings]) -> Iterator[str]:
    for row in rows:
        x, y = (("−" if row.number(key) < 0 else "") + row.distance(key) for key in "xy")
        yield _("The point {name} is at x = {x} and y = {y}.", name=as_plain(row.text("name")), x=x, y=y)
