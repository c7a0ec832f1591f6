"""A column's section: a simple shape with its sizes, or rolled profiles."""

from grader.mechanics.plane_figures import PlaneFigure, Pose
from sheets.figures.plane_sections.body import Body
from sheets.figures.scene import Scene
from sheets.figures.sections.dimensions import height_dimension, width_dimension
from sheets.figures.settings import FigureSettings, Measured, draws
from sheets.text import as_plain, plain, symbol
from sheets.translation import _, join_sentences

_SIZE, _ROW = 84, 30
_CENTRE, _UPRIGHT = (0.0, 0.0), Pose()
# A profile's width, web, flange and the distance from its back to its centroid, as shares of its height.
_PROPORTIONS = {
    "i-beam": (0.52, 0.05, 0.07, 0.0),
    "channel": (0.4, 0.05, 0.07, 0.11),
    "angle": (1.0, 0.11, 0.11, 0.29),
}
# A pair's profile, where the centroid of the right one is, and how far out its spacing is measured.
_PAIRS = {
    "two-i-beams": ("i-beam", 0.42, 0.42),
    "two-channels": ("channel", 0.27, 0.16),
    "channel-box": ("channel", 0.29, 0.4),
}


@draws("column-section")
def draw_column_section(settings: FigureSettings) -> Scene:
    shape = settings.word("shape")
    name = {
        "rectangle": _("The section is rectangular."),
        "circle": _("The section is round."),
        "i-beam": _("The section is an I-beam with its web along y."),
        "channel": _("The section is a channel with its web along y."),
        "angle": _("The section is an equal angle."),
        "two-i-beams": _("Two I-beams stand side by side, with their webs along y."),
        "two-channels": _("Two channels stand back to back, with their webs along y."),
        "channel-box": _("Two channels stand toe to toe as a box, with their webs along y."),
    }[shape]
    sizes = {} if shape in (*_PROPORTIONS, *_PAIRS) else _sizes_in(settings)
    if shape in _PAIRS and settings.has("spacing"):
        sizes["spacing"] = settings.measured("spacing")
    body = Body(_simple_parts(shape, sizes) if "width" in sizes else _profiles(shape), _SIZE)
    body.draw_axes()
    body.scene.add(body.outline)
    _draw_sizes(body, shape, sizes)
    meanings = {
        "width": _("diameter") if shape == "circle" else _("width along x"),
        "height": _("height along y"),
        "bore": _("diameter of the hole"),
        "wall": _("thickness of the wall"),
        "spacing": _("between the axes") if shape == "two-i-beams" else _("between the backs"),
    }
    told = (f"{as_plain(size.equation)} ({meanings[key]})." for key, size in sizes.items())
    body.scene.description = join_sentences([name, *told])
    return body.scene


def _sizes_in(settings: FigureSettings) -> dict[str, Measured]:
    others = ("height", "bore", "wall")
    if settings.has("width"):
        sizes = {key: settings.measured(key) for key in ("width", *others) if settings.has(key)}
    else:
        ratios = {key: settings.measured(f"{key}_ratio") for key in others if settings.has(f"{key}_ratio")}
        sizes = {"width": _times_d(1, "")} | {
            key: _times_d(each.value, each.amount) for key, each in ratios.items()
        }
    if settings.word("shape") == "rectangle":
        sizes.setdefault("height", sizes["width"])
    return {key: size for key, size in sizes.items() if size.value}


def _times_d(ratio: float, written: str) -> Measured:
    text = plain(written) + symbol("d")
    return Measured(ratio, text, "", text, is_letter=True)


def _simple_parts(shape: str, sizes: dict[str, Measured]) -> list[PlaneFigure]:
    width, height = (abs(sizes.get(key, sizes["width"]).value) for key in ("width", "height"))
    parts = [PlaneFigure(shape, width, height, _CENTRE, _UPRIGHT, is_hole=False)]
    if bore := sizes.get("bore"):
        parts.append(PlaneFigure("circle", bore.value, bore.value, _CENTRE, _UPRIGHT, is_hole=True))
    if wall := sizes.get("wall"):
        inner = (width - 2 * wall.value, height - 2 * wall.value)
        parts.append(PlaneFigure(shape, *inner, _CENTRE, _UPRIGHT, is_hole=True))
    return parts


def _profiles(shape: str) -> list[PlaneFigure]:
    profile, offset, _reach = _PAIRS.get(shape, (shape, 0.0, 0.0))
    width, *walls = _PROPORTIONS[profile]
    outward = -1 if shape == "channel-box" else 1
    return [
        PlaneFigure(profile, width, 1, (side * offset, 0), Pose(0, side != outward), False, *walls)
        for side in ((-1, 1) if offset else (1,))
    ]


def _draw_sizes(body: Body, shape: str, sizes: dict[str, Measured]) -> None:
    scene, box = body.scene, body.box
    level, edge = box.bottom + 14, 0.0 if shape == "circle" else box.bottom
    if spacing := sizes.get("spacing"):
        reach = _PAIRS[shape][2] * body.scale
        width_dimension(scene, -reach, reach, edge, level, spacing)
    if bore := sizes.get("bore"):
        reach = bore.value / 2 * body.scale
        width_dimension(scene, -reach, reach, 0, level, bore)
        level += _ROW
    if width := sizes.get("width"):
        width_dimension(scene, box.left, box.right, edge, level, width)
    if height := sizes.get("height"):
        height_dimension(scene, (box.left, box.top), (box.left, box.bottom), box.left - 14, height)
    if wall := sizes.get("wall"):
        start = (box.right - wall.value / 2 * body.scale, 0.0 if shape == "circle" else box.bottom / 2)
        scene.line(start, (box.right + 10, start[1] + 12), (box.right + 16, start[1] + 12), width=0.6)
        scene.label((box.right + 19, start[1] + 16), wall.equation, "start")
