"""Torsion as formulas call it, with how each function is written and how students get it wrong."""

from collections.abc import Callable

from grader.formulas.signatures import Function, typed
from grader.mechanics import fillets, power, rectangles, round_bars
from grader.messages import Message

MODULUS, MOMENT, POWER, TABLE = "modulus", "moment", "power", "table"
ROUNDINGS = {
    MODULUS: Message("$W$ = 0.2$d$³"),
    MOMENT: Message("$J$ = 0.1$d$⁴"),
    POWER: Message("$T$ = 9740$P$/$n$ for kW or 7162$P$/$n$ for horsepower"),
    TABLE: Message("coefficients interpolated in the table"),
}
RADIUS, BENDING, RPM = "radius-for-diameter", "bending-modulus", "rpm-for-rad-per-s"


def _section(name: str, exponent: int, hollow: bool) -> Function:
    """J (exponent 4) or W (exponent 3)."""
    outer, factor = ("D", "*(1 - (d/D)^4)") if hollow else ("d", "")
    call = f"{name}(D, d)" if hollow else f"{name}(d)"
    is_moment = exponent == 4
    mistakes = {RADIUS: (f"{call}/{2**exponent}", f"{call}*{2**exponent}"), BENDING: (f"{call}/2",)}
    return typed(
        f"{'J' if is_moment else 'W'} of a {'tube' if hollow else 'solid round bar'}",
        round_bars.polar_moment if is_moment else round_bars.polar_modulus,
        {"D": "m", "d": "m"} if hollow else {"d": "m"},
        f"m^{exponent}",
        shortcut=MOMENT if is_moment else MODULUS,
        written=f"pi*{outer}^{exponent}/{32 if is_moment else 16}{factor}",
        written_rounded=f"{0.1 if is_moment else 0.2}*{outer}^{exponent}{factor}",
        mistakes=mistakes | ({"wall-for-bore": (f"{name}(D, (D - d)/2)",)} if hollow else {}),
    )


def _diameter(name: str, exponent: int, hollow: bool) -> Function:
    """What stiffness (exponent 4) or strength (exponent 3) requires. c is the bore over the diameter."""
    is_stiffness = exponent == 4
    limits = {"G": "Pa", "theta": "rad/m"} if is_stiffness else {"tau": "Pa"}
    parameters = {"T": "N*m", **limits, **({"c": ""} if hollow else {})}
    call = f"{name}({', '.join(parameters)})"
    below = "*".join(limits) + ("*(1 - c^4)" if hollow else "")
    return typed(
        f"The diameter that {'stiffness' if is_stiffness else 'strength'} requires"
        + (", for a bore of c times it" if hollow else ""),
        round_bars.diameter_for_stiffness if is_stiffness else round_bars.diameter_for_strength,
        parameters,
        "m",
        shortcut=MOMENT if is_stiffness else MODULUS,
        written=f"({32 if is_stiffness else 16}*T/(pi*{below}))^(1/{exponent})",
        written_rounded=f"(T/({0.1 if is_stiffness else 0.2}*{below}))^(1/{exponent})",
        mistakes={RADIUS: (f"{call}*2", f"{call}/2"), BENDING: (f"{call}*2^(1/{exponent})",)},
    )


def _torque(compute: Callable[..., float], unit: str, exact: int, rounded: int) -> Function:
    return typed(
        f"The torque from a power that the statement gives in {unit}",
        compute,
        {"P": "W", "n": "rad/s"},
        "N*m",
        shortcut=POWER,
        written=f"{exact}*P/n",
        written_rounded=f"{rounded}*P/n",
        written_units={"P": unit, "n": "rpm"},
        mistakes={RPM: ("P/n*pi/30",)},
    )


def _coefficient(name: str, compute: Callable[..., float]) -> Function:
    return typed(
        f"A rectangle's {name}, for its long side over its short side",
        compute,
        {"ratio": ""},
        "",
        shortcut=TABLE,
    )


FUNCTIONS: dict[str, Function] = {
    "polar_moment": _section("polar_moment", 4, hollow=False),
    "polar_modulus": _section("polar_modulus", 3, hollow=False),
    "tube_moment": _section("tube_moment", 4, hollow=True),
    "tube_modulus": _section("tube_modulus", 3, hollow=True),
    "diameter_for_strength": _diameter("diameter_for_strength", 3, hollow=False),
    "diameter_for_stiffness": _diameter("diameter_for_stiffness", 4, hollow=False),
    "tube_for_strength": _diameter("tube_for_strength", 3, hollow=True),
    "tube_for_stiffness": _diameter("tube_for_stiffness", 4, hollow=True),
    "diameter_for_wall": typed(
        "The outer diameter that strength requires of a tube with the wall t",
        round_bars.diameter_for_wall,
        {"T": "N*m", "tau": "Pa", "t": "m"},
        "m",
        shortcut=MODULUS,
        mistakes={BENDING: ("diameter_for_wall(2*T, tau, t)",)},
    ),
    "torque_from_power": _torque(power.torque_from_power, "kW", 9549, 9740),
    "torque_from_horsepower": _torque(power.torque_from_horsepower, "PS", 7024, 7162),
    "power_from_torque": typed(
        "The power",
        power.power_from_torque,
        {"T": "N*m", "n": "rad/s"},
        "W",
        shortcut=POWER,
        written="T*n/9549",
        written_rounded="T*n/9740",
        written_units={"T": "N*m", "n": "rpm"},
        mistakes={RPM: ("T*n*30/pi",)},
    ),
    "rectangle_alpha": _coefficient("α", rectangles.alpha),
    "rectangle_beta": _coefficient("β", rectangles.beta),
    "rectangle_gamma": _coefficient("γ", rectangles.gamma),
    "shoulder_kt": typed(
        "The stress concentration factor of a shoulder fillet",
        fillets.shoulder_kt,
        {"D": "m", "d": "m", "r": "m"},
        "",
    ),
}
