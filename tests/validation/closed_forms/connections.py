"""Pins, rivets, bolts, keys and punches, by their average stresses."""

import math
from typing import NamedTuple

from grader.mechanics.limits import require_positive, require_smaller
from grader.mechanics.round_bars import ALLOWABLE_STRESS, DIAMETER
from grader.messages import Message
from grader.units import EPSILON
from tests.validation.closed_forms.rods import round_area


class RivetsNeeded(NamedTuple):
    by_shear: float
    by_bearing: float

    @property
    def whole(self) -> int:
        """The larger, rounded up. An exact hit stays."""
        return math.ceil(max(self) * (1 - EPSILON))


def pin_shear_stress(force: float, d: float, planes: int = 1) -> float:
    require_positive(Message("The number of shear planes"), planes)
    return force / (planes * round_area(d))


def bearing_stress(force: float, d: float, t: float) -> float:
    require_positive(DIAMETER, d)
    require_positive(Message("The plate's thickness"), t)
    return force / (d * t)


def punching_stress(force: float, d: float, t: float) -> float:
    """The shear on the rim of the slug, whose area is π times that in bearing."""
    return bearing_stress(force, d, t) / math.pi


def rivets_needed(
    force: float, d: float, t: float, tau_allow: float, bearing_allow: float, planes: int = 1
) -> RivetsNeeded:
    require_positive(ALLOWABLE_STRESS, tau_allow)
    require_positive(Message("The allowable bearing stress"), bearing_allow)
    return RivetsNeeded(
        pin_shear_stress(abs(force), d, planes) / tau_allow, bearing_stress(abs(force), d, t) / bearing_allow
    )


def flange_bolt_stress(torque: float, bolts: int, d: float, bolt_circle: float) -> float:
    """Bolts in single shear, evenly spaced on a circle of this diameter."""
    require_positive(Message("The number of bolts"), bolts)
    require_positive(Message("The bolt circle"), bolt_circle)
    spacing = bolt_circle * math.sin(math.pi / max(bolts, 2))
    require_smaller(Message("A bolt's diameter"), d, Message("the distance between bolts"), spacing)
    return pin_shear_stress(2 * torque / (bolts * bolt_circle), d)


def flange_torque(tau_allow: float, bolts: int, d: float, bolt_circle: float) -> float:
    require_positive(ALLOWABLE_STRESS, tau_allow)
    return tau_allow / flange_bolt_stress(1, bolts, d, bolt_circle)


def key_shear_stress(torque: float, d: float, width: float, length: float) -> float:
    require_positive(Message("The key's width"), width)
    require_positive(Message("The key's length"), length)
    require_smaller(Message("The key's width"), width, Message("the shaft's diameter"), d)
    return 2 * torque / (d * width * length)
