"""Flowables that keep a long run of similar pages quick and small."""

from collections.abc import Callable

from reportlab.platypus import Flowable


class OnePage(Flowable):
    """Fills exactly one page, shrinking if it must, so that a printed stack can be dealt out unsorted.

    The content is made when the page is drawn, so a thousand pages are not held in memory at once.
    """

    def __init__(self, content: Callable[[], list[Flowable]]) -> None:
        super().__init__()
        self.content = content

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        self.width, self.height = available_width, max(available_height, 1)
        return self.width, self.height

    def draw(self) -> None:
        placed, depth = [], 0.0
        for part in self.content():
            width, height = part.wrapOn(self.canv, self.width, self.height)
            depth += part.getSpaceBefore() + height
            placed.append((part, (self.width - width) / 2, depth))
            depth += part.getSpaceAfter()
        scale = min(1, self.height / depth)
        self.canv.translate(self.width * (1 - scale) / 2, self.height)
        self.canv.scale(scale, scale)
        for part, x, bottom in placed:
            part.drawOn(self.canv, x, -bottom)


class Stamp(Flowable):
    """Content that is laid out and stored once, however many pages show it."""

    def __init__(self, name: str, content: Flowable) -> None:
        super().__init__()
        self.name, self.content = name, content

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        if not self.height:
            self.width, self.height = self.content.wrapOn(self.canv, available_width, available_height)
        return self.width, self.height

    def draw(self) -> None:
        if not self.canv.hasForm(self.name):
            self.canv.beginForm(self.name, -2, -2, self.width + 2, self.height + 2)
            self.content.drawOn(self.canv, 0, 0)
            self.canv.endForm()
        self.canv.doForm(self.name)
