"""The names and units in which a solved shaft is shown, and its scale on the page."""

from typing import NamedTuple

from grader.mechanics.shafts.model import Shaft
from grader.mechanics.shafts.solution import Along, SolvedShaft
from sheets.translation import _, format_number

WIDTH = 560.0
# What is smaller than this share of a diagram's largest ordinate is rounding, and shows as zero.
NOISE = 1e-9


class Scale(NamedTuple):
    name: str
    symbol: str
    unit: str
    unit_in_si: float
    largest: float  # in SI

    def cleaned(self, value: float) -> float:
        return 0.0 if abs(value) <= NOISE * self.largest else value

    def text(self, value: float, digits: int = 4) -> str:
        return format_number(self.cleaned(value) / self.unit_in_si, digits)


def scale_of(solved: SolvedShaft, along: Along) -> Scale:
    largest = abs(solved.extreme(along).value)
    torque_unit = (_("kN·m"), 1e3) if largest >= 1e4 else (_("N·m"), 1.0)
    return {
        Along.TORQUE: Scale(_("Torque"), "T", *torque_unit, largest),
        Along.STRESS: Scale(_("Shear stress"), "τ", _("MPa"), 1e6, largest),
        Along.TWIST_RATE: Scale(_("Twist rate"), "θ", _("rad/m"), 1.0, largest),
        Along.ROTATION: Scale(_("Rotation"), "φ", _("rad"), 1.0, largest),
    }[along]


def page_x(shaft: Shaft, z: float) -> float:
    return WIDTH * z / shaft.length
