"""Close-coiled helical springs, alone and together. D is the coil's mean diameter and d the wire's."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from grader.mechanics.limits import require_entries, require_positive, require_smaller
from grader.mechanics.round_bars import SHEAR_MODULUS, polar_modulus
from grader.messages import Message, Refusal
from grader.units import EPSILON


class Correction(StrEnum):
    """The factor k on a spring's torsional stress."""

    DIRECT_SHEAR = "direct-shear"  # 1 + d/(2D)
    CURVATURE = "curvature"  # (c + 0.25)/(c − 1), with c = D/d
    WAHL = "wahl"  # (4c − 1)/(4c − 4) + 0.615/c


@dataclass(frozen=True)
class Shared:
    """Forces and deflections are positive along the load."""

    forces: tuple[float, ...]
    deflections: tuple[float, ...]
    tilt: float = 0.0  # positive where the deflection grows with the position


def spring_stiffness(D: float, d: float, coils: float, G: float) -> float:
    require_positive(Message("The number of coils"), coils)
    require_positive(SHEAR_MODULUS, G)
    return G * d / (8 * _index(D, d) ** 3 * coils)


def stress_factor(D: float, d: float, correction: Correction) -> float:
    c = _index(D, d)
    return {
        Correction.DIRECT_SHEAR: 1 + 1 / (2 * c),
        Correction.CURVATURE: (c + 0.25) / (c - 1),
        Correction.WAHL: (4 * c - 1) / (4 * c - 4) + 0.615 / c,
    }[correction]


def spring_stress(force: float, D: float, d: float, correction: Correction) -> float:
    return stress_factor(D, d, correction) * force * D / 2 / polar_modulus(d)


def _index(D: float, d: float) -> float:
    require_positive(Message("The wire's diameter"), d)
    require_smaller(Message("The wire's diameter"), d, Message("the coil's mean diameter"), D)
    return D / d


def in_series(stiffnesses: Sequence[float], force: float) -> Shared:
    _require_springs(stiffnesses)
    return Shared((force,) * len(stiffnesses), tuple(force / stiffness for stiffness in stiffnesses))


def in_parallel(stiffnesses: Sequence[float], force: float) -> Shared:
    _require_springs(stiffnesses)
    deflection = force / sum(stiffnesses)
    return Shared(
        tuple(stiffness * deflection for stiffness in stiffnesses), (deflection,) * len(stiffnesses)
    )


def centre_of_stiffness(stiffnesses: Sequence[float], positions: Sequence[float]) -> float:
    """Where a load lowers a rigid bar on these springs without tilting it."""
    _require_springs(stiffnesses)
    return sum(k * x for k, x in zip(stiffnesses, positions, strict=True)) / sum(stiffnesses)


def under_rigid_bar(
    stiffnesses: Sequence[float],
    positions: Sequence[float],
    force: float,
    at: float,
    hinge: float | None = None,
) -> Shared:
    """The springs take tension as well as compression."""
    centre = centre_of_stiffness(stiffnesses, positions)
    pivot, drop = (centre, force / sum(stiffnesses)) if hinge is None else (hinge, 0.0)
    arms = [x - pivot for x in positions]
    if max(map(abs, arms)) <= EPSILON * max(map(abs, positions)):
        raise Refusal(Message("The bar is held at one place only, so it is free to turn."))
    tilt = force * (at - pivot) / sum(k * arm**2 for k, arm in zip(stiffnesses, arms, strict=True))
    deflections = tuple(drop + tilt * arm for arm in arms)
    return Shared(tuple(k * y for k, y in zip(stiffnesses, deflections, strict=True)), deflections, tilt)


def _require_springs(stiffnesses: Sequence[float]) -> None:
    require_entries("stiffnesses", stiffnesses)
    for stiffness in stiffnesses:
        require_positive(Message("A spring's stiffness"), stiffness)
