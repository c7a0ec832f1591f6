"""A scene as SVG. It has no ids and no styles, so any number can share a page under a strict policy."""

from base64 import b64encode
from html import escape

from sheets.figures.scene import SUBSCRIPT_DROP, SUBSCRIPT_SCALE, Image, Label, Path, Scene

_MATH_FONTS = "'Times New Roman', 'DejaVu Serif Condensed', serif"
_point = "%.1f,%.1f".__mod__  # a figure has a thousand points, so each is formatted without a Python call


def as_svg(scene: Scene, zoom: float = 1.2) -> str:
    left, top, right, bottom = scene.bounds()
    width, height = right - left, bottom - top
    shapes = "".join(map(_shape, scene.shapes))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left:.1f} {top:.1f} {width:.1f} {height:.1f}" '
        f'width="{width * zoom:.0f}" height="{height * zoom:.0f}" role="img" aria-label="{escape(scene.description)}" '
        f'font-family="Helvetica, Arial, sans-serif" fill-rule="evenodd" stroke-linejoin="round">{shapes}</svg>'
    )


def _shape(shape: Path | Label | Image) -> str:
    if isinstance(shape, Image):
        left, top, right, bottom = shape.box
        place = f'x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" height="{bottom - top:.1f}"'
        return f'<image {place} href="data:{shape.media_type};base64,{b64encode(shape.content).decode()}"/>'
    return _path(shape) if isinstance(shape, Path) else _label(shape)


def _path(path: Path) -> str:
    close = "Z" if path.fill else ""
    outline = "".join([f"M{' '.join(map(_point, line))}{close}" for line in path.lines])
    outline = outline.replace(".0", "")  # every number has one decimal, and pages go to phones
    stroke = f' stroke="{path.stroke}" stroke-width="{path.width:.3g}"' if path.stroke else ""
    dashes = f' stroke-dasharray="{" ".join(map(str, path.dashes))}"' if path.dashes else ""
    return f'<path d="{outline}" fill="{path.fill or "none"}"{stroke}{dashes}/>'


def _label(label: Label) -> str:
    spans, dropped = [], 0.0
    for run in label.text:
        drop = SUBSCRIPT_DROP * label.size if run.subscript else 0.0
        # Times is small beside a sans face of the same size.
        size = label.size * (SUBSCRIPT_SCALE if run.subscript else 1) * (1 if run.face == "text" else 1.12)
        attributes = f' font-size="{size:.1f}"' + (f' dy="{drop - dropped:.1f}"' if drop != dropped else "")
        attributes += "" if run.face == "text" else f' font-family="{_MATH_FONTS}"'
        attributes += ' font-style="italic"' if run.face == "italic" else ""
        spans.append(f"<tspan{attributes}>{escape(run.text)}</tspan>")
        dropped = drop
    x, y = label.at
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{label.anchor}" fill="{label.colour}">{"".join(spans)}</text>'
