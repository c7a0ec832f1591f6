"""What struck bars and beams share: the load before it falls, its height, and the spring that it may land on."""

from collections.abc import Iterator

from sheets.figures.drafting import arrow
from sheets.figures.scene import LOAD, LOAD_TINT, Point, Scene, rectangle
from sheets.figures.sections.dimensions import height_dimension
from sheets.figures.settings import FigureSettings
from sheets.text import as_plain
from sheets.translation import _

DROP = 40.0
LOAD_HEIGHT = 20.0
CUSHION = 38.0


def draw_fall(scene: Scene, settings: FigureSettings, target: Point, side: int = 1, bore: float = 0) -> None:
    """Labelled on the left (−1) or the right (+1). With a bore, the load is a collar around a rod."""
    (x, y), reach = target, bore + 16
    bottom, top = y - DROP, y - DROP - LOAD_HEIGHT
    blocks = ((x - reach, x - bore), (x + bore, x + reach)) if bore else ((x - reach, x + reach),)
    for left, right in blocks:
        scene.area(rectangle(left, top, right, bottom), LOAD_TINT, LOAD)
        middle = (left + right) / 2
        arrow(scene, [(middle, bottom + 3), (middle, bottom + 21)], LOAD, width=1.2, head=8)
    edge = x + side * reach
    scene.label((edge + side * 6, top + 11), settings.text("load"), "start" if side > 0 else "end", LOAD)
    height_dimension(scene, (edge, bottom), (edge, y), edge + side * 18, settings.measured("height"))


def describe_fall(settings: FigureSettings) -> Iterator[str]:
    load, height = as_plain(settings.text("load")), settings.in_words("height")
    yield _("A load, {load}, falls through {height} onto the point C.", load=load, height=height)
    if settings.has("cushion"):
        yield _("It lands on a spring: {spring}.", spring=as_plain(settings.text("spring")))
