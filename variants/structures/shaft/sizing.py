"""The diameter that strength or stiffness requires, where every diameter is a multiple of one step."""

from collections.abc import Iterator

from grader.messages import wording
from variants.structures.algebra import ZERO, Expression, call, largest_magnitude, named
from variants.structures.shaft.torques import EXTREMUM, Torques
from variants.structures.structure import Row
from variants.structures.writing import Question, Writing

DIAMETER = wording("Diameter")
# By the key of the limit: the step, its label, and the end of its functions' names.
_CONDITIONS = {
    "tau_allow": ("d_tau", wording("Diameter that strength requires"), "strength"),
    "theta_allow": ("d_theta", wording("Diameter that stiffness requires"), "stiffness"),
}


def limits_in(settings: Row) -> dict[str, Expression]:
    return {key: settings[key] for key in _CONDITIONS if key in settings}


def sizing_questions(settings: Row) -> Iterator[Question]:
    for key, limit in limits_in(settings).items():
        id, label, _ = _CONDITIONS[key]
        yield Question(id, DIAMETER, label, "d_τ" if key == "tau_allow" else "d_θ", "mm", reads=[limit])


def write_sizing(writing: Writing, torques: Torques, settings: Row, size: Expression) -> None:
    writing.heading = DIAMETER
    for key, limit in limits_in(settings).items():
        id, _, condition = _CONDITIONS[key]
        carried: dict[tuple[Expression, ...], list[Expression]] = {}
        for segment in torques.shaft.segments:
            d, bore = segment.section.d, segment.section.bore
            modulus = (segment.G or ZERO) if key == "theta_allow" else ZERO
            peaks = [named(f"T{segment.number}{EXTREMUM}")] * segment.has_extremum
            carried.setdefault((d / size, bore / d, modulus), []).extend([*torques.at(segment), *peaks])
        needed = []
        for (multiple, hollow, modulus), values in carried.items():
            if torque := named("T_max") if len(carried) == 1 else largest_magnitude(values):
                function = f"{'tube' if hollow else 'diameter'}_for_{condition}"
                needed.append(call(function, *filter(None, (torque, modulus, limit, hollow))) / multiple)
        if needed[1:]:
            writing.explain(wording("Each section sets its own condition. The largest result decides."))
        writing.answer(id, call("max", *needed) if needed[1:] else next(iter(needed), ZERO))
