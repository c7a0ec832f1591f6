"""The three tasks of design for any shaft: check it, find the allowable load, and size it."""

import math
from dataclasses import dataclass

from grader.mechanics.limits import require_size
from grader.mechanics.shafts.solution import Along, SolvedShaft
from grader.messages import Refusal
from grader.units import EPSILON

# A stress falls with the cube of the sections' size, and a twist with its fourth power.
_SIZE_POWERS = {Along.STRESS: 3, Along.TWIST_RATE: 4, Along.ROTATION: 4}


@dataclass(frozen=True)
class Allowable:
    """Limits on magnitudes, anywhere along the shaft."""

    tau: float | None = None
    theta: float | None = None
    phi: float | None = None

    def __post_init__(self) -> None:
        if not self.limits:
            raise Refusal("At least one of tau, theta and phi is needed here.")
        for along, limit in self.limits.items():
            require_size(along.value, limit)

    @property
    def limits(self) -> dict[Along, float]:
        limits = {Along.STRESS: self.tau, Along.TWIST_RATE: self.theta, Along.ROTATION: self.phi}
        return {along: limit for along, limit in limits.items() if limit is not None}


@dataclass(frozen=True)
class DesignCheck:
    utilisation: dict[Along, float]  # the largest magnitude over its limit
    load_factor: float | None  # by which all loads may be multiplied
    size_factor: float | None  # by which all cross-sections' dimensions must be

    @property
    def passes(self) -> bool:
        return max(self.utilisation.values()) <= 1 + EPSILON


def check(solved: SolvedShaft, allowable: Allowable) -> DesignCheck:
    """A factor is None where there is no load, or the results are not in proportion to it.

    A misfit's torque does not grow with the loads, and a restraint does not grow with the shaft.
    """
    used = {along: abs(solved.extreme(along).value) / limit for along, limit in allowable.limits.items()}
    worst = max(used.values())
    if not worst or math.isinf(1 / worst) or any(misfit.angle for misfit in solved.shaft.misfits):
        return DesignCheck(used, None, None)
    size = max(math.pow(share, 1 / _SIZE_POWERS[along]) for along, share in used.items())
    return DesignCheck(used, 1 / worst, None if solved.shaft.restraints else size)
