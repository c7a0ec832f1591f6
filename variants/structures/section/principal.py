"""The steps that follow from the centroidal moments: principal axes and moments, radii of gyration, and moduli."""

from collections.abc import Collection, Iterator, Sequence
from enum import IntEnum

from grader.messages import wording
from variants.structures.algebra import Expression, call, named
from variants.structures.section.moments import NEVER_NEAR_ZERO
from variants.structures.writing import Question, Writing

_PRINCIPAL = wording("Principal axes and moments")
_RADII = wording("Radii of gyration")
_MODULI = wording("Section moduli")
_ANGLE = "alpha_0"
_X, _Y, _XY = map(named, ("I_x", "I_y", "I_xy"))


class Axes(IntEnum):
    """How the principal axes lie."""

    INCLINED = 0
    UPRIGHT = 1
    DIAGONAL = 2
    ANY = 3


def principal_questions(asked: Collection[str]) -> Iterator[Question]:
    if "angle" in asked:
        label = wording("Angle from the $x$ axis to a principal axis, −45°\u00a0<\u00a0$α_0$\u00a0≤\u00a045°")
        yield Question(_ANGLE, _PRINCIPAL, label, "α_0", "deg")
    yield Question("I_max", _PRINCIPAL, wording("Greater principal moment"), "I_max", "cm^4")
    yield Question("I_min", _PRINCIPAL, wording("Smaller principal moment"), "I_min", "cm^4")
    if "radii" in asked:
        yield Question("i_max", _RADII, wording("Greater principal radius of gyration"), "i_max", "cm")
        yield Question("i_min", _RADII, wording("Smaller principal radius of gyration"), "i_min", "cm")
    for axis in "xy" if "moduli" in asked else "":
        label = wording("Least section modulus about the centroidal axis parallel to {0}", f"${axis}$")
        yield Question(f"W_{axis}", _MODULI, label, f"W_{axis}", "cm^3")


def write_principal(writing: Writing, axes: Axes) -> None:
    writing.heading = _PRINCIPAL
    is_upright = axes in (Axes.UPRIGHT, Axes.ANY)
    if axes is Axes.ANY:
        writing.explain(
            wording("The two moments are equal and the product is zero, so every axis is principal.")
        )
    elif is_upright:
        writing.explain(wording("The product of inertia is zero, so these axes are the principal ones."))
    has_angle = _ANGLE in writing.questions and axes is not Axes.ANY
    is_reversible = has_angle and axes is Axes.INCLINED
    if has_angle:
        _write_angle(writing, axes)

    radius = call("sqrt", named("((I_x - I_y) / 2)") ** 2 + _XY**2)
    for pick, sign in (("max", 1), ("min", -1)):
        general = named("(I_x + I_y) / 2") + radius * sign
        routes = [general, *([_X + _Y - named("I_max")] if sign < 0 else [])]
        routes += (call(pick, *pair) for pair in _turned_moments() if has_angle)
        formula = call(pick, _X, _Y) if is_upright else general
        writing.answer(
            f"I_{pick}",
            formula,
            routes=routes,
            backwards=formula if is_reversible else None,
            scale=NEVER_NEAR_ZERO,
        )

    writing.heading = _RADII
    for pick in ("max", "min") if "i_max" in writing.questions else ():
        writing.answer(f"i_{pick}", call("sqrt", named(f"I_{pick}") / named("A")), scale=NEVER_NEAR_ZERO)


def _write_angle(writing: Writing, axes: Axes) -> None:
    general = call("principal_angle", _X, _Y, _XY)
    if axes is Axes.DIAGONAL:
        writing.explain(wording("The two moments are equal, so the principal axes are the diagonals."))
    angle = named("'45 deg'") if axes is Axes.DIAGONAL else general
    writing.answer(
        _ANGLE,
        angle,
        kind="direction",
        routes=[general],
        # Some books find the principal moments first.
        backwards="atan(I_xy / (I_y - (I_max if I_x > I_y else I_min)))" if axes is Axes.INCLINED else None,
        mistakes={"other-principal-axis": [angle + named("'90 deg'") * sign for sign in (1, -1)]},
        may_be_zero=True,
    )


def _turned_moments() -> Iterator[tuple[Expression, Expression]]:
    """About the two axes at that angle, in both ways that books write them."""
    angle = named(_ANGLE)
    cos, sin, mixed = call("cos", angle) ** 2, call("sin", angle) ** 2, _XY * call("sin", angle * 2)
    yield _X * cos + _Y * sin - mixed, _X * sin + _Y * cos + mixed
    yield _X - _XY * call("tan", angle), _Y + _XY * call("tan", angle)


def write_moduli(writing: Writing, bounds: Sequence[tuple[Expression | None, Expression]]) -> None:
    """`bounds` are the material's least and greatest x, and then y. Symmetry makes the least needless."""
    writing.heading = _MODULI
    for letter, across, (low, high) in (("x", "y", bounds[1]), ("y", "x", bounds[0])):
        centroid = named(f"{across}_C")
        reaches = [high - centroid, *([] if low is None else [centroid - low])]
        farthest = writing.shown(
            f"section_{across}_max",
            f"{across}_max",
            "cm",
            reaches[0] if low is None else call("max", *reaches),
            label=wording("Distance along {0} from the centroid to the farthest point", f"${across}$"),
            mistakes={"nearer-fibre": [] if low is None else [call("min", *reaches)]},
        )
        writing.answer(f"W_{letter}", named(f"I_{letter}") / farthest, scale=NEVER_NEAR_ZERO)
