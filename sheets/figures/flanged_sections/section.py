"""A tee or an I with its dimensions. It shows no centroid, which is for the student to find."""

from collections.abc import Mapping

from sheets.figures.flanged_sections.outline import Plate, draw_outline, plates_of
from sheets.figures.scene import Scene
from sheets.figures.sections.dimensions import (
    height_dimension,
    level_thickness,
    upright_thickness,
    width_dimension,
)
from sheets.figures.settings import FigureSettings, draws
from sheets.text import as_plain
from sheets.translation import _, join_sentences


@draws("flanged-section")
def draw_section(settings: FigureSettings) -> Scene:
    plates = plates_of(settings, width=150, height=140)
    scene = Scene(description=_describe(plates))
    draw_outline(scene, list(plates.values()))
    web, reach = plates["web"], max(plate.half for plate in plates.values()) + 18
    for name, plate in plates.items():
        if plate is not web:
            edge, away = (plate.top, -16) if name == "top" else (plate.bottom, 16)
            width_dimension(scene, -plate.half, plate.half, edge, edge + away, plate.width)
            level_thickness(scene, (-plate.half, plate.top), plate.bottom - plate.top, -reach, plate.height)
    middle = (web.top + web.bottom) / 2
    upright_thickness(scene, (-web.half, middle), (web.half, middle), -web.half - 16, web.width)
    upper, lower = (plates.get(name, web).half for name in ("top", "bottom"))
    height_dimension(scene, (upper, web.top), (lower, web.bottom), reach, web.height)
    return scene


def _describe(plates: Mapping[str, Plate]) -> str:
    sentences = []
    for name, plate in plates.items():
        sizes = {"width": as_plain(plate.width.equation), "height": as_plain(plate.height.equation)}
        if name == "top":
            sentences.append(_("The top flange has the width {width} and the thickness {height}.", **sizes))
        elif name == "web":
            sentences.append(_("The web has the clear height {height} and the thickness {width}.", **sizes))
        else:
            sentences.append(
                _("The bottom flange has the width {width} and the thickness {height}.", **sizes)
            )
    return join_sentences([_("The section is symmetric about its upright web."), *sentences])
