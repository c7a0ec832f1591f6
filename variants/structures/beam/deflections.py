"""Slopes and deflections by the method of initial parameters."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import factorial

from grader.messages import wording
from grader.problem import Z
from variants.structures.algebra import ZERO, Expression, named, total
from variants.structures.beam.arrangement import Arrangement
from variants.structures.beam.diagrams import Diagrams
from variants.structures.force_method import first_of
from variants.structures.statics import Cut
from variants.structures.writing import Question, Writing

HEADING = wording("Slope and deflection")
_SLOPE, _DEFLECTION = 1, 2  # how many times M is integrated
_SIGN = named("deflection_sign")
_SIGN_GROUP = "deflections"
_INITIAL = {_DEFLECTION: "EI_v0", _SLOPE: "EI_theta0"}
_UNITS = {_DEFLECTION: "kN*m^3", _SLOPE: "kN*m^2"}

# M integrated once or twice, from the origin to a cut.
Integral = Callable[[Cut, int], Expression]


def deflection_questions(
    points: Sequence[str], stiffness: Expression, is_initial_asked: bool
) -> Iterator[Question]:
    asked = int(is_initial_asked)
    label = wording("Slope at the left end, times the stiffness")
    yield Question(_INITIAL[_SLOPE], HEADING, label, "EI\u2009θ_0", _UNITS[_SLOPE], asked, [stiffness])
    label = wording("Deflection at the left end, times the stiffness")
    yield Question(_INITIAL[_DEFLECTION], HEADING, label, "EI\u2009v_0", _UNITS[_DEFLECTION], asked)
    for name in points:
        yield Question(f"theta_{name}", HEADING, wording("Slope at {0}", name), f"θ_{{{name}}}", "rad")
        yield Question(f"v_{name}", HEADING, wording("Deflection at {0}", name), f"v_{{{name}}}", "mm")


def _power(value: Expression, x: Expression, power: int) -> Expression:
    return value * x**power / factorial(power)


@dataclass(frozen=True)
class _Line:
    """EI times the elastic line, measured from one end."""

    beam: Arrangement
    integral: Integral
    parameters: dict[str, Expression]  # by the ids of `_INITIAL`, and for each hinge by its rank
    direction: int = 1

    def at(self, cut: Cut, times: int) -> Expression:
        """In the course's sense. At a hinge, the slope is that on its left."""
        origin = self.beam.positions[0 if self.direction > 0 else -1]
        turns = [(self.parameters[_INITIAL[_SLOPE]], origin)]
        for rank in self.beam.hinges:
            if (rank < cut.rank) == (self.direction > 0):
                turns.append((self.parameters[str(rank)] * self.direction, self.beam.positions[rank]))
        rigid = total(_power(turn, cut.at - at, times - 1) for turn, at in turns)
        return (
            (self.parameters[_INITIAL[_DEFLECTION]] if times == _DEFLECTION else ZERO)
            + rigid
            + _SIGN * self.integral(cut, times)
        )


def write_deflections(
    writing: Writing, beam: Arrangement, diagrams: Diagrams, stiffness: Expression, may_vanish: bool
) -> None:
    """`may_vanish` is for points that nobody chose, such as the middle of a symmetric span."""
    writing.heading = HEADING
    writing.explain(
        wording(
            "Integrate the moment twice, from the left end. Each load adds its terms beyond the place where it "
            "begins, and the supports fix the initial slope and deflection."
        )
    )
    line = _solved(writing, beam, _of_loads(beam, 1))
    others = [
        _solved(writing, beam, _of_loads(beam, -1), "beam_right_", -1),
        _solved(writing, beam, _of_ordinates(diagrams), "beam_area_"),
    ]
    unended = _Line(beam, _of_loads(beam, 1, are_ended=False), line.parameters)
    unturned = _Line(beam, line.integral, line.parameters | dict.fromkeys(_INITIAL.values(), ZERO))
    fixed = {(each.rank, _SLOPE if each.is_moment else _DEFLECTION) for each in beam.restraints}

    def bent(of: _Line, cut: Cut, times: int) -> Expression:
        return ZERO if (cut.rank, times) in fixed else of.at(cut, times)

    def value(of: _Line, cut: Cut, times: int) -> Expression:
        return bent(of, cut, times) / stiffness

    for name, rank in beam.points.items():
        cut = Cut(beam.positions[rank], rank)
        for id, letter, times in ((f"theta_{name}", "θ", _SLOPE), (f"v_{name}", "v", _DEFLECTION)):
            mistaken = {"load-not-ended": unended, "initial-slope-left-out": unturned}
            product = writing.working(
                f"beam_EI_{id}",
                f"EI\u2009{letter}_{{{name}}}",
                _UNITS[times],
                bent(line, cut, times),
                mistakes={mistake: [bent(each, cut, times)] for mistake, each in mistaken.items()},
            )
            keys: dict[str, object] = {"routes": [value(each, cut, times) for each in others]}
            if may_vanish:
                scale = named("M_max") * (beam.positions[-1] / 4) ** times / stiffness / 2
                keys |= {"scale": scale, "may_be_zero": True}
            if times == _SLOPE and rank in beam.hinges:
                keys["label"] = wording("Slope just left of the hinge at {0}", name)
            writing.answer(id, product / stiffness, sign_group=_SIGN_GROUP, **keys)
    ends = {
        rank: value(line, Cut(beam.positions[rank], rank), _DEFLECTION)
        for x in beam.segments
        for rank in (x.start, x.end)
    }
    writing.diagrams["v"] = {
        "upward": _SIGN,
        "pieces": [
            {
                "from": ends[x.start],
                "to": ends[x.end],
                "curve": value(line, Cut(named(Z), x.start + 0.5), _DEFLECTION),
            }
            for x in beam.segments
        ],
    }


def _solved(
    writing: Writing, beam: Arrangement, integral: Integral, hidden: str = "", direction: int = 1
) -> _Line:
    """Writes its initial parameters, each from the fewest conditions. `hidden` begins their ids, on a route."""
    ids = {id: hidden + id for id in _INITIAL.values()}
    ids |= {str(rank): f"{hidden or 'beam_'}fold{number}" for number, rank in enumerate(beam.hinges, 1)}
    parameters: dict[str, Expression] = {}
    while left := [id for key, id in ids.items() if key not in parameters]:
        line = _Line(
            beam, integral, {key: parameters.get(key, named(id)) for key, id in ids.items()}, direction
        )
        conditions = [
            line.at(Cut(beam.positions[x.rank], x.rank), _SLOPE if x.is_moment else _DEFLECTION)
            for x in beam.primary
        ]
        equations, held = _smallest_system(conditions, left[::-1])
        id, formula = held[0], first_of(equations, held)
        key = next(key for key, each in ids.items() if each == id)
        times = _DEFLECTION if key == _INITIAL[_DEFLECTION] else _SLOPE
        if hidden:
            parameters[key] = writing.working(id, "", _UNITS[times], formula, hidden=True)
        elif key not in _INITIAL.values():
            number = beam.hinges.index(int(key)) + 1
            label = wording("Jump of the slope at hinge {0}, times the stiffness", number)
            parameters[key] = writing.working(id, f"EI\u2009Δθ_{number}", _UNITS[times], formula, label=label)
        elif not formula:
            parameters[key] = ZERO
            writing.repeat(id, ZERO)
        else:
            parameters[key] = writing.answer(id, formula, sign_group=_SIGN_GROUP)
    return _Line(beam, integral, parameters, direction)


def _smallest_system(conditions: list[Expression], unknowns: list[str]) -> tuple[list[Expression], list[str]]:
    """The fewest conditions that hold as many of the unknowns, and fix them."""
    conditions = [each for each in conditions if any(map(each.coefficient, unknowns))]
    for size in range(1, len(unknowns) + 1):
        for group in combinations(conditions, size):
            held = [id for id in unknowns if any(each.coefficient(id) for each in group)]
            if len(held) == size == 2 and group[0].coefficient(held[1]) == group[1].coefficient(held[1]):
                id, (first, second) = held[0], group
                arm = total(each.coefficient(id).opened * sign for each, sign in ((second, 1), (first, -1)))
                return [named(id) * arm + (second - first).without(id)], [id]
            if len(held) == size:
                return list(group), held
    raise AssertionError("a beam that is no mechanism has as many conditions as unknowns")


def _of_loads(beam: Arrangement, direction: int, are_ended: bool = True) -> Integral:
    """The terms of the loads between one end and the cut."""

    def integral(cut: Cut, times: int) -> Expression:
        def term(value: Expression, rank: float, power: int) -> Expression:
            if (cut.rank - rank) * direction <= 0:
                return ZERO
            return _power(value, (cut.at - beam.positions[int(rank)]) * direction, power + times)

        terms = [
            term(-x.value * direction, x.rank, 0) if x.is_couple else term(x.value, x.rank, 1)
            for x in sorted(beam.held.actions, key=lambda each: each.rank)
        ]
        for spread in beam.loading.spreads:
            (start, first), (end, last) = ((spread.start, spread.first), (spread.end, spread.last))[
                ::direction
            ]
            rise = (last - first) / (beam.positions[spread.end] - beam.positions[spread.start])
            terms += [term(first, start, 2), term(rise, start, 3)]
            terms += [term(-last, end, 2), term(-rise, end, 3)] if are_ended else []
        return total(terms) * (direction if times == _SLOPE else 1)

    return integral


def _of_ordinates(diagrams: Diagrams) -> Integral:
    """The areas of the student's own diagram of M and their moments, as Mohr's integral takes them."""

    def integral(cut: Cut, times: int) -> Expression:
        terms = []
        for segment in (each for each in diagrams.beam.segments if each.start < cut.rank):
            (start, end), length, first, last = (
                diagrams.at("M", segment),
                segment.length,
                segment.first,
                segment.last,
            )
            if segment.end <= cut.rank:
                area = length * (start + end) / 2 - length**3 * (first + last) / 24
                moment = length**2 * (2 * start + end) / 6 - length**4 * (8 * first + 7 * last) / 360
                terms.append(area if times == _SLOPE else moment + area * (cut.at - segment.right))
            else:
                slope = (end - start) / length - (2 * first + last) * length / 6
                series = enumerate((start, slope, first, (last - first) / length))
                terms += (_power(value, cut.at - segment.left, power + times) for power, value in series)
        return total(terms)

    return integral
