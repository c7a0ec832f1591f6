"""Made-up photos of hand-drawn diagrams, for the marking desk."""

import io
import random

from PIL import Image, ImageDraw, ImageFont

from gradebook.records.student_problem import StudentProblem

_PAPER, _GRID, _PEN = "#f6f3ea", "#cfdbe6", "#22306b"
_WIDTH, _HEIGHT, _AXIS = 900, 640, 320


def sketch_of(work: StudentProblem) -> bytes:
    """The torque diagram by the student's last answers, on squared paper. Some are taken sideways."""
    chance, picture = random.Random(work.id), Image.new("RGB", (_WIDTH, _HEIGHT), _PAPER)
    pen, font = ImageDraw.Draw(picture), ImageFont.load_default(24)
    for at in range(0, _WIDTH, 20):
        pen.line([(at, 0), (at, _HEIGHT)], _GRID)
        pen.line([(0, at), (_WIDTH, at)], _GRID)

    def stroke(*points: tuple[float, float], width: int = 3) -> None:
        pen.line([(x + chance.uniform(-2, 2), y + chance.uniform(-2, 2)) for x, y in points], _PEN, width)

    torques = [float(work.attempts[-1].typed[f"T{number}"]) for number in range(1, 5)]
    stroke((60, _AXIS), (840, _AXIS))
    pen.text((60, 30), "T, kN m", _PEN, font)
    for left, torque in zip(range(90, 810, 180), torques, strict=True):
        top = _AXIS - 200 * torque / max(map(abs, torques))
        stroke((left, _AXIS), (left, top), (left + 180, top), (left + 180, _AXIS))
        for x in range(left + 20, left + 180, 20):
            stroke((x, _AXIS), (x, top), width=1)
        pen.text((left + 90, top + (-20 if torque >= 0 else 20)), f"{torque:g}", _PEN, font, "mm")
    file = io.BytesIO()
    picture.rotate(90 * (work.id % 3 == 0), expand=True).save(file, "PNG")
    return file.getvalue()
