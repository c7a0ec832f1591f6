"""Pins, bolts, keys and punches."""

from sheets.figures.joints.bracket import draw_bracket
from sheets.figures.joints.coupling import draw_coupling
from sheets.figures.joints.pins import draw_clevis, draw_crank
from sheets.figures.joints.punches import draw_bearing_plate, draw_punch
from sheets.figures.joints.rivets import draw_riveted_joint
from sheets.figures.settings import Renderer

RENDERERS: dict[str, Renderer] = {
    "flange-coupling": draw_coupling,
    "clevis": draw_clevis,
    "pinned-crank": draw_crank,
    "riveted-joint": draw_riveted_joint,
    "pinned-bracket": draw_bracket,
    "punch": draw_punch,
    "bearing-plate": draw_bearing_plate,
}
