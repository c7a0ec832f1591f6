"""Pure shear at the surface of a twisted bar. Angles are in radians, from the cross-section."""

import math
from typing import NamedTuple

from grader.mechanics.limits import require_positive
from grader.mechanics.round_bars import ALLOWABLE_STRESS, SHEAR_MODULUS
from grader.messages import Message, Refusal


class PlaneStresses(NamedTuple):
    normal: float
    shear: float


def shear_modulus(E: float, poisson: float) -> float:
    require_positive(Message("Young's modulus"), E)
    if not -1 < poisson <= 0.5:
        raise Refusal(Message("Poisson's ratio must be above −1 and at most 0.5."))
    return E / (2 * (1 + poisson))


def on_inclined_plane(tau: float, angle: float) -> PlaneStresses:
    return PlaneStresses(-tau * math.sin(2 * angle), tau * math.cos(2 * angle))


def principal_strain(tau: float, G: float) -> float:
    """What a gauge at 45° to the axis reads: half the shear strain."""
    require_positive(SHEAR_MODULUS, G)
    return tau / (2 * G)


def allowable_by_maximum_shear(sigma_allow: float) -> float:
    require_positive(ALLOWABLE_STRESS, sigma_allow)
    return sigma_allow / 2


def allowable_by_distortion_energy(sigma_allow: float) -> float:
    require_positive(ALLOWABLE_STRESS, sigma_allow)
    return sigma_allow / math.sqrt(3)
