"""Scenes and QR codes on a PDF page."""

import io
from itertools import groupby

import segno
from reportlab.lib.utils import ImageReader
from reportlab.platypus import Flowable

from sheets.figures.scene import SUBSCRIPT_DROP, SUBSCRIPT_SCALE, Image, Label, Path, Scene
from sheets.pdf.canvas import draw_lines, draw_string
from sheets.pdf.fonts import width_of


class Picture(Flowable):
    def __init__(self, scene: Scene, scale: float, max_width: float = 500, max_height: float = 680) -> None:
        super().__init__()
        self.scene, self.box = scene, scene.bounds()
        width, height = self.box.right - self.box.left, self.box.bottom - self.box.top
        self.scale = min(scale, max_width / width, max_height / height)
        self.width, self.height = width * self.scale, height * self.scale
        self.hAlign = "CENTER"

    def draw(self) -> None:
        self.canv.scale(self.scale, self.scale)
        self.canv.translate(-self.box.left, self.box.bottom)
        self.canv.setLineJoin(1)
        for shape in self.scene.shapes:
            if isinstance(shape, Path):
                self._draw_path(shape)
            elif isinstance(shape, Image):
                left, top, right, bottom = shape.box
                self.canv.drawImage(
                    ImageReader(io.BytesIO(shape.content)), left, -bottom, right - left, bottom - top
                )
            else:
                self._draw_label(shape)

    def _draw_path(self, shape: Path) -> None:
        canvas = self.canv
        if shape.fill:
            canvas.setFillColor(shape.fill)
        if shape.stroke:
            canvas.setStrokeColor(shape.stroke)
            canvas.setLineWidth(shape.width)
            canvas.setDash(list(shape.dashes))
        upright = ([(x, -y) for x, y in line] for line in shape.lines)
        draw_lines(canvas, upright, stroke=bool(shape.stroke), fill=bool(shape.fill))

    def _draw_label(self, label: Label) -> None:
        sizes = [label.size * (SUBSCRIPT_SCALE if run.subscript else 1) for run in label.text]
        widths = [width_of(run.text, run.face, size) for run, size in zip(label.text, sizes, strict=True)]
        x = label.at[0] - sum(widths) * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
        self.canv.setFillColor(label.colour)
        for run, size, width in zip(label.text, sizes, widths, strict=True):
            drop = SUBSCRIPT_DROP * label.size if run.subscript else 0
            draw_string(self.canv, x, -label.at[1] - drop, run.text, run.face, size)
            x += width


class QrCode(Flowable):
    def __init__(self, text: str, size: float) -> None:
        super().__init__()
        # Choosing the best of the eight masks takes most of the time, and any mask scans.
        self.modules = segno.make_qr(text, error="m", mask=2).matrix
        self.width = self.height = size

    def draw(self) -> None:
        count = len(self.modules)
        self.canv.scale(self.width / count, self.width / count)
        bars = self.canv.beginPath()
        for y, modules in enumerate(self.modules):
            x = 0
            for is_dark, stretch in groupby(modules):
                length = len(list(stretch))
                if is_dark:
                    bars.rect(x, count - 1 - y, length, 1)
                x += length
        self.canv.setFillColor("black")
        self.canv.drawPath(bars, stroke=0, fill=1)
