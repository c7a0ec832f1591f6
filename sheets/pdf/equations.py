"""Sets formulas directly on the canvas, with built-up fractions and roots."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from reportlab.platypus import Flowable

from sheets.figures.scene import INK, SUBSCRIPT_DROP, SUBSCRIPT_SCALE, Point, arc
from sheets.maths.notation import Digits, Fenced, Fraction, Math, MathRow, Power, Root, Sign, Symbol, Words
from sheets.pdf.canvas import draw_lines, draw_string
from sheets.pdf.fonts import width_of

SIZE = 9.5
_LINE_GAP = 4
_INDENT = 14


@dataclass
class _Block:
    """Set type, measured from the left end of its baseline. y runs up."""

    width: float = 0
    ascent: float = 0
    descent: float = 0
    strings: list[tuple[float, float, str, str, float]] = field(default_factory=list)
    rules: list[list[Point]] = field(default_factory=list)

    def put(self, other: "_Block", x: float, y: float = 0) -> "_Block":
        self.strings += [(x + dx, y + dy, text, face, size) for dx, dy, text, face, size in other.strings]
        self.rules += [[(x + dx, y + dy) for dx, dy in rule] for rule in other.rules]
        self.width = max(self.width, x + other.width)
        self.ascent, self.descent = max(self.ascent, y + other.ascent), max(self.descent, other.descent - y)
        return self

    def append(self, other: "_Block", y: float = 0) -> "_Block":
        return self.put(other, self.width, y)


def _string(text: str, size: float, face: str = "upright", padding: float = 0) -> _Block:
    width = width_of(text, face, size) + 2 * padding
    return _Block(width, 0.76 * size, 0.22 * size, [(padding, 0, text, face, size)])


def _set(math: Math, size: float) -> _Block:
    block = _Block()
    match math:
        case Symbol(runs):
            for run in runs:
                scale, drop = (SUBSCRIPT_SCALE, SUBSCRIPT_DROP) if run.subscript else (1, 0)
                block.append(_string(run.text, size * scale, run.face), -drop * size)
        case Digits(text) | Words(text):
            return _string(text, size)
        case Sign(text, spaced):
            return _string(text, size, padding=size * (0.25 if spaced else 0.04))
        case MathRow(items):
            for item in items:
                block.append(_set(item, size))
        case Power(base, exponent):
            block.append(_set(base, size))
            block.append(_set(exponent, size * SUBSCRIPT_SCALE), block.ascent - 0.4 * size)
        case Fraction(top, bottom):
            return _fraction(_set(top, size), _set(bottom, size), size)
        case Root(body, degree):
            return _root(_set(body, size), degree, size)
        case Fenced(body, fences):
            inner = _set(body, size)
            block.append(_fence(fences[0], inner, size)).append(inner).append(_fence(fences[1], inner, size))
    return block


def _fraction(top: _Block, bottom: _Block, size: float) -> _Block:
    width, axis, gap = max(top.width, bottom.width) + 4, 0.31 * size, 0.14 * size
    block = _Block(width, rules=[[(1, axis), (width - 1, axis)]])
    block.put(top, (width - top.width) / 2, axis + gap + top.descent)
    return block.put(bottom, (width - bottom.width) / 2, axis - gap - bottom.ascent - 0.5)


def _root(body: _Block, degree: int, size: float) -> _Block:
    top, bottom = body.ascent + 1.5, -body.descent
    hook = bottom + 0.42 * (top - bottom)
    radical = [(1, hook - 1), (3, hook), (6, bottom), (10, top), (11 + body.width, top)]
    block = _Block(12 + body.width, top + 0.5, rules=[radical]).put(body, 10.5)
    return block if degree == 2 else block.put(_string(str(degree), size * 0.65), 2, hook + 2)


def _fence(fence: str, inner: _Block, size: float) -> _Block:
    if fence == "|":
        return _Block(3.5, rules=[[(1.75, -inner.descent), (1.75, inner.ascent)]])
    if fence in "⟨⟩" or inner.ascent + inner.descent < 1.6 * size:
        return _string(fence, size)
    middle, half = (inner.ascent - inner.descent) / 2, (inner.ascent + inner.descent) / 2
    centre, start = (8, 120) if fence == "(" else (-2.5, -60)
    return _Block(5.5, rules=[arc((centre, middle), 7, half * 1.15, start, start + 120)])


class EquationLines(Flowable):
    """An equation that breaks between its parts, and shrinks if one part alone is too wide."""

    def __init__(self, parts: Sequence[Math]) -> None:
        super().__init__()
        self.parts = [_set(part, SIZE) for part in parts]

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        lines = [_Block()]
        for part in self.parts:
            if lines[-1].strings and lines[-1].width + part.width > available_width:
                lines.append(_Block(_INDENT))
            lines[-1].append(part)
        self.block = _Block()
        for index, line in enumerate(lines):
            self.block.put(line, 0, -self.block.descent - line.ascent - (_LINE_GAP if index else 0))
        self.scale = min(1, available_width / self.block.width)
        self.width, self.height = self.block.width * self.scale, self.block.descent * self.scale
        return self.width, self.height

    def draw(self) -> None:
        canvas = self.canv
        canvas.translate(0, self.height)
        canvas.scale(self.scale, self.scale)
        canvas.setFillColor(INK)
        canvas.setStrokeColor(INK)
        canvas.setLineWidth(0.5)
        for string in self.block.strings:
            draw_string(canvas, *string)
        draw_lines(canvas, self.block.rules)
