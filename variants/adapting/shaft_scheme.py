"""A shaft with one end built in, and the formulas that solve it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from grader.messages import Message

MIN_SEGMENTS, MAX_SEGMENTS = 2, 6
# The steps that each segment has, as T1, tau1 and phi1.
SERIES = ("T", "tau", "phi")

# Written out, so that they are translated with the rest.
FURTHER_LABELS = {
    "T5": Message("Torque in segment 5"),
    "T6": Message("Torque in segment 6"),
    "tau5": Message("Surface stress in segment 5"),
    "tau6": Message("Surface stress in segment 6"),
    "phi5": Message("At the right end of segment 5"),
    "phi6": Message("At the right end of segment 6"),
}
_LEFT_ENDS = (
    Message("At the left end of segment 1"),
    Message("At the left end of segment 2"),
    Message("At the left end of segment 3"),
    Message("At the left end of segment 4"),
    Message("At the left end of segment 5"),
    Message("At the left end of segment 6"),
)
_LEFTWARD = Message(
    "Rotation against the wall, at the final diameter "
    "(a segment's twist is the rotation of its right end minus that of its left end)"
)

Keys = dict[str, Any]


@dataclass(frozen=True)
class Multiple:
    """So many times a given. A torque's factor carries its sign."""

    given: str
    factor: float = 1

    @property
    def magnitude(self) -> str:
        return self.given if abs(self.factor) == 1 else f"{abs(self.factor):.10g} * {self.given}"

    @property
    def signed(self) -> str:
        return ("+" if self.factor > 0 else "-") + self.magnitude


@dataclass(frozen=True)
class Span:
    length: Multiple
    torque: Multiple | None  # at the end that is farther from the wall


@dataclass(frozen=True)
class ShaftScheme:
    fixed: str  # "left" or "right"
    spans: tuple[Span, ...]  # from the left

    @property
    def numbers(self) -> range:
        return range(1, len(self.spans) + 1)

    @property
    def torques(self) -> dict[int, Multiple]:
        return {number: span.torque for number, span in enumerate(self.spans, 1) if span.torque}

    @property
    def givens(self) -> set[str]:
        return {each.given for span in self.spans for each in (span.length, span.torque) if each}

    def reversed_signs(self) -> "ShaftScheme":
        def turned(torque: Multiple | None) -> Multiple | None:
            return torque and replace(torque, factor=-torque.factor)

        return replace(self, spans=tuple(Span(span.length, turned(span.torque)) for span in self.spans))


def names_of(scheme: ShaftScheme) -> Keys:
    lengths = {f"l{number}": span.length.magnitude for number, span in enumerate(scheme.spans, 1)}
    return {f"m{number}": torque.signed for number, torque in scheme.torques.items()} | lengths


def figures_of(scheme: ShaftScheme) -> dict[str, Keys]:
    def place(number: int) -> str:
        return _sum("l", range(1, number + (scheme.fixed == "left"))) or "'0 m'"

    return {
        "shaft": {
            "fixed": scheme.fixed,
            "segments": [{"length": f"l{number}"} for number in scheme.numbers],
            "torques": [{"at": place(number), "value": f"m{number}"} for number in scheme.torques],
        },
        "section": {"torque": f"cut_sign * largest({_listed('T{}', scheme)})"},
    }


def diagrams_of(scheme: ShaftScheme) -> dict[str, Keys]:
    angles = ["0", *(f"phi{number}" for number in scheme.numbers)][:: 1 if scheme.fixed == "left" else -1]
    return {
        "T": {"pieces": [f"T{number}" for number in scheme.numbers]},
        "tau": {"pieces": [f"tau{number}" for number in scheme.numbers]},
        "phi": {"pieces": [angles[number - 1 : number + 1] for number in scheme.numbers]},
    }


def steps_of(scheme: ShaftScheme) -> dict[str, Keys]:
    """Only the keys that depend on the scheme."""
    loads = _sum("m", scheme.torques)
    sizes = [torque.magnitude for torque in scheme.torques.values()]
    is_mixed = len(sizes) > 1
    steps: dict[str, Keys] = {
        "M_R": _step(
            f"-({loads})",
            mistakes={"directions-ignored": f"-({' + '.join(sizes)})"} if is_mixed else {},
            is_zero=_cancel((each.given, each.factor) for each in scheme.torques.values()),
        )
        | {"balance": f"M_R + {loads}", "backwards": "-cut_sign * T1" if scheme.fixed == "left" else ""},
        "critical": {"formula": f"where_largest({_listed('T{}', scheme)})"},
        "T_max": _step(
            f"max({_listed('abs(T{})', scheme)})",
            mistakes={"applied-for-internal": f"max({', '.join(sizes)})"} if is_mixed else {},
        ),
        "tau_max": {"routes": [f"max({_listed('abs(tau{})', scheme)})"]},
    }
    for number in scheme.numbers:
        is_idle = _cancel((each.given, each.factor) for each in _carried(scheme, number))
        torque = _torque_from_wall if scheme.fixed == "left" else _torque_from_free_end
        steps[f"T{number}"] = torque(scheme, number) | {"may_be_zero": is_idle}
        steps[f"tau{number}"] = {"formula": f"T{number} / W", "may_be_zero": is_idle}
        steps[f"phi{number}"] = _rotation(scheme, number)
    if scheme.fixed == "right":
        steps["J"] = {"heading": _LEFTWARD.key}
    return steps


def _torque_from_wall(scheme: ShaftScheme, number: int) -> Keys:
    before = " + ".join(["M_R", *(f"m{each}" for each in scheme.torques if each < number)])
    jump = f" - cut_sign * m{number - 1}" if number - 1 in scheme.torques else ""
    beyond = [f"T{number + 1}"] if number + 1 in scheme.numbers else []
    beyond += [f"cut_sign * m{number}"] if number in scheme.torques else []
    is_inner = number in scheme.torques and number < max(scheme.torques)
    return _step(
        f"T{number - 1}{jump}" if number > 1 else "-cut_sign * M_R",
        [f"-cut_sign * ({before})"] if number > 1 else [],
        {"applied-for-internal": f"cut_sign * m{number}"} if is_inner else {},
    ) | {"balance": f"{before} + cut_sign * T{number}", "backwards": " + ".join(beyond) or "'0 N*m'"}


def _torque_from_free_end(scheme: ShaftScheme, number: int) -> Keys:
    before = [f"m{each}" for each in scheme.torques if each <= number]
    beyond = " + ".join(["M_R", *(f"m{each}" for each in scheme.torques if each > number)])
    if number > 1:
        formula = f"T{number - 1}" + (f" - cut_sign * m{number}" if number in scheme.torques else "")
    else:
        formula = "-cut_sign * m1" if before else "'0 N*m'"
    is_inner = number in scheme.torques and len(before) > 1
    return _step(
        formula,
        [f"cut_sign * ({beyond})"],
        {"applied-for-internal": f"-cut_sign * m{number}"} if is_inner else {},
    ) | {"balance": " + ".join([*before, f"cut_sign * T{number}"]), "backwards": ""}


def _rotation(scheme: ShaftScheme, number: int) -> Keys:
    """Sections are counted from the wall, as the rotation is summed."""
    is_left = scheme.fixed == "left"
    passed = list(scheme.numbers if is_left else reversed(scheme.numbers))[:number]
    twist, sign = f"T{passed[-1]} * l{passed[-1]} / (G * J)", "" if is_left else "-"
    terms = " + ".join(f"T{each} * l{each}" for each in passed)
    lengths = {each: scheme.spans[each - 1].length for each in passed}
    is_zero = _cancel(
        ((torque.given, length.given), torque.factor * length.factor)
        for each, length in lengths.items()
        for torque in _carried(scheme, each)
    )
    if number == 1:
        step = _step(sign + twist, is_zero=is_zero)
    else:
        step = _step(
            f"phi{number - 1} {sign or '+'} {twist}",
            [f"{sign}({terms}) / (G * J)"],
            {"twist-not-accumulated": sign + twist},
            is_zero,
        )
    return step if is_left else step | {"label": _LEFT_ENDS[passed[-1] - 1].key}


def _carried(scheme: ShaftScheme, number: int) -> list[Multiple]:
    """The torques between this segment and the free end."""
    is_left = scheme.fixed == "left"
    return [each for at, each in scheme.torques.items() if (at >= number if is_left else at <= number)]


def _cancel(terms: Iterable[tuple[object, float]]) -> bool:
    """Whatever the givens are."""
    totals: Counter[object] = Counter()
    for name, factor in terms:
        totals[name] += round(factor * 10**9)
    return not any(totals.values())


def _step(
    formula: str, routes: Sequence[str] = (), mistakes: Keys | None = None, is_zero: bool = False
) -> Keys:
    return {"formula": formula, "routes": list(routes), "mistakes": mistakes or {}, "may_be_zero": is_zero}


def _sum(stem: str, numbers: Iterable[int]) -> str:
    return " + ".join(f"{stem}{number}" for number in numbers)


def _listed(pattern: str, scheme: ShaftScheme) -> str:
    return ", ".join(map(pattern.format, scheme.numbers))
