"""The diagrams of Q and M: their ordinates from either end, their extrema, and their largest values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.messages import wording
from grader.problem import Z
from variants.structures.algebra import ZERO, Expression, area_under, call, largest_magnitude, named
from variants.structures.beam.arrangement import Arrangement, Segment, Side, sides, simpler
from variants.structures.beam.ordinates import ENDS, Ordinates
from variants.structures.statics import Cut
from variants.structures.writing import Question, Writing

HEADINGS = {"Q": wording("Shear force"), "M": wording("Bending moment")}
UNITS = {"Q": "kN", "M": "kN*m"}
_EXTREMA = ("ext", "ext2")


@dataclass(frozen=True)
class Extrema:
    """Inside one segment."""

    of_shear: bool
    of_moment: Sequence[int]  # for each, the sign of the load there: −1 at a maximum
    is_uniform: bool  # by chance: the load's two intensities are equal, and leave no rise to divide by


def diagram_questions(letter: str, segments: int, is_asked: bool, curvature: int) -> Iterator[Question]:
    """`curvature` is 0 without distributed loads, 1 with uniform ones, and 2 with linear ones."""
    heading, unit = HEADINGS[letter], UNITS[letter]
    for n in range(1, segments + 1):
        labels = _shear_labels(n, curvature) if letter == "Q" else _moment_labels(n, curvature)
        for id, label in labels.items():
            symbol = f"{id[0]}_{{{n},{id.partition('_')[2]}}}"
            yield Question(id, heading, label, symbol, "m" if id[0] == Z else unit, int(is_asked))
    largest = {
        "Q": wording("Largest shear force, as a magnitude"),
        "M": wording("Largest bending moment, as a magnitude"),
    }
    yield Question(f"{letter}_max", heading, largest[letter], f"{letter}_max", unit)


def _shear_labels(n: int, curvature: int) -> dict[str, str]:
    return {
        f"Q{n}_start": wording("Shear force at the left end of segment {0}", n),
        f"Q{n}_end": wording("Shear force at the right end of segment {0}", n),
        **({f"Q{n}_ext": wording("Extreme shear force inside segment {0}", n)} if curvature > 1 else {}),
    }


def _moment_labels(n: int, curvature: int) -> dict[str, str]:
    labels = {
        f"M{n}_start": wording("Moment at the left end of segment {0}", n),
        f"M{n}_end": wording("Moment at the right end of segment {0}", n),
        f"z{n}_ext": wording("Place of the extremum in segment {0}, from the beam's left end", n),
        f"M{n}_ext": wording("Extreme moment inside segment {0}", n),
        f"z{n}_ext2": wording("Place of the second extremum in segment {0}, from the beam's left end", n),
        f"M{n}_ext2": wording("Second extreme moment inside segment {0}", n),
    }
    return dict(list(labels.items())[: 2 + 2 * curvature])


class Diagrams(Ordinates):
    def __init__(self, writing: Writing, beam: Arrangement, extrema: Sequence[Extrema]) -> None:
        super().__init__(beam)
        self.writing = writing
        self.extrema = dict(zip(beam.segments, extrema, strict=True))

    def write(self) -> None:
        for letter, heading in HEADINGS.items():
            self.writing.heading = heading
            peaks: list[Expression] = []
            for segment in self.beam.segments:
                self._write_segment(letter, segment)
                peaks += (
                    self._write_shear_extremum(segment) if letter == "Q" else self._write_extrema(segment)
                )
            self._write_largest(letter, peaks)
            self.writing.diagrams[letter] = {
                "pieces": [self._piece(letter, segment) for segment in self.beam.segments],
                "extrema": peaks,
                "upward": "moment_side_sign" if letter == "M" else None,
            }

    def _inside(self, segment: Segment, at: Expression) -> tuple[Side, Side]:
        return sides(self.beam.held, Cut(at, segment.start + 0.5))

    def _write_segment(self, letter: str, segment: Segment) -> None:
        writing, n = self.writing, segment.number
        side = simpler(self._inside(segment, named(Z)))
        start, end = self.at(letter, segment)
        is_level = start == end and not (segment.first or segment.last)
        writing.explain(_explanation(letter, n, side))
        if not is_level:
            writing.shown(
                f"beam_{letter}{n}", f"{letter}_{n}(z)", UNITS[letter], side.sum(letter), kind="equation"
            )
        for index in (2 * n - 2, 2 * n - 1):
            id, ordinate = f"{letter}{n}_{ENDS[index % 2]}", self.ordinates[letter][index]
            keys: dict[str, object] = {"symbol": f"{letter}_{n}"} if is_level else {}
            if ordinate != named(id):
                writing.repeat(id, ordinate, hidden=is_level and index % 2 == 1, **keys)
                continue
            if is_level:
                keys["label"] = (
                    wording("Shear force in segment {0}", n)
                    if letter == "Q"
                    else wording("Moment in segment {0}", n)
                )
            main, sums, ordinates = (
                self.sides[index][side.sign < 0],
                self.sums[letter][index],
                self.ordinates[letter],
            )
            chained = self._chained(letter, index)
            chained += self._from_other_end(index) if letter == "M" and index % 2 else []
            after = next((at for at in range(index, len(ordinates)) if ordinates[at] != ordinate), None)
            writing.answer(
                id,
                sums[side.sign < 0],
                routes=[*sums, *chained],
                backwards=sums[1] if after is None else ordinates[after] - self._change(letter, after),
                mistakes=main.mistaken(letter),
                **keys,
            )

    def _write_shear_extremum(self, segment: Segment) -> list[Expression]:
        if not self.extrema[segment].of_shear:
            return []
        (start, end), first, last = self.at("Q", segment), segment.first, segment.last
        self.writing.explain(wording("The shear force has an extremum where the load changes its direction."))
        formula, route = (
            at + load**2 * segment.length / (first - last) / 2 for at, load in ((start, first), (end, last))
        )
        return [self.writing.answer(f"Q{segment.number}_ext", formula, routes=[route])]

    def _write_extrema(self, segment: Segment) -> Iterator[Expression]:
        writing, n, first, last = self.writing, segment.number, segment.first, segment.last
        (shear, shear_end), (moment, moment_end) = self.at("Q", segment), self.at("M", segment)
        rise = ZERO if self.extrema[segment].is_uniform else (last - first) / segment.length
        # Where Q is not asked, nothing tells which side the student summed it from.
        is_asked = writing.questions[f"Q{n}_start"].points
        summed = [] if is_asked else list(zip(*self.sums["Q"][2 * n - 2 : 2 * n], strict=True))
        for count, (suffix, sign) in enumerate(
            zip(_EXTREMA, self.extrema[segment].of_moment, strict=False), 1
        ):
            only_if = " and ".join(
                self._crossing(segment, start, end, count) for start, end in summed or [(shear, shear_end)]
            )
            ahead, behind = _reach(shear, first, rise, sign, 1), _reach(shear_end, last, rise, sign, -1)
            places = [segment.left + ahead, segment.right + behind]
            if not rise:
                places.append(segment.left + segment.length * shear / (shear - shear_end))
            if summed:
                others = (start for start, _ in summed if start != self._solutions_shear(segment))
                places[1:] = (segment.left + _reach(start, first, rise, sign, 1) for start in others)
            writing.explain(wording("The moment has an extremum where the shear force passes through zero."))
            from_the_right = (end - places[0] for end in (segment.right, self.beam.positions[-1]))
            z = writing.answer(
                f"z{n}_{suffix}",
                places[0],
                routes=places[1:],
                mistakes={"other-origin": [ahead, *from_the_right]},
                only_if=only_if,
            )
            pair = self._inside(segment, z)
            routes = [side.sum("M") for side in pair]
            for at, q, load, x in (
                (moment, shear, first, z - segment.left),
                (moment_end, shear_end, last, z - segment.right),
            ):
                routes.append(at + q * x + load * x**2 / 2 + rise * x**3 / 6)
                routes += [] if rise else [at + q * x / 2, at - q**2 / load / 2]
            main = simpler(pair)
            yield writing.answer(
                f"M{n}_{suffix}", main.sum("M"), routes=routes, mistakes=main.mistaken("M"), only_if=only_if
            )

    def _solutions_shear(self, segment: Segment) -> Expression | None:
        """The sum that gives Q at the segment's start, unless that only repeats an earlier ordinate."""
        if self.at("Q", segment)[0] != named(f"Q{segment.number}_start"):
            return None
        return self.sums["Q"][2 * segment.number - 2][simpler(self._inside(segment, named(Z))).sign < 0]

    def _crossing(self, segment: Segment, start: Expression, end: Expression, count: int) -> str:
        """That Q passes zero so many times. Its ends tell that under either sign rule, unless it turns back."""
        if self.extrema[segment].of_shear:
            return f"count_extrema({start}, {segment.first}, {segment.last}, {segment.length}) >= {count}"
        return f"({start}) * ({end}) < 0"

    def _write_largest(self, letter: str, peaks: list[Expression]) -> None:
        """A slip may move an extremum into another segment, so the routes look for one in each."""
        ordinates = self.ordinates[letter]
        routes = []
        for source, direction in ((None, 0), (None, 1), (0, 0), (1, 1)):
            shears, values = (
                self.ordinates[each]
                if source is None
                else [
                    sums[source] if at else at
                    for at, sums in zip(self.ordinates[each], self.sums[each], strict=True)
                ]
                for each in ("Q", letter)
            )
            inner = list(peaks) if letter == "Q" else []
            for segment in (
                each for each in self.beam.segments if letter == "M" and (each.first or each.last)
            ):
                at, loads = (
                    2 * segment.number - 2 + direction,
                    (segment.first, segment.last)[:: 1 - 2 * direction],
                )
                inner.append(
                    call("inner_moment", values[at], shears[at] * (1 - 2 * direction), *loads, segment.length)
                )
            routes.append(largest_magnitude([*values, *inner]))
            if source is None:
                # On a diagram that does not close, it may be at an end that should be zero.
                strays = (self._carried_to(letter, at, direction) for at, x in enumerate(values) if not x)
                routes.append(largest_magnitude([*values, *inner, *strays]))
        self.writing.answer(
            f"{letter}_max",
            largest_magnitude([*ordinates, *peaks]),
            routes=routes,
            mistakes={"extremum-missed": [largest_magnitude(ordinates)]},
        )

    def _piece(self, letter: str, segment: Segment) -> dict[str, object]:
        (start, end), x = self.at(letter, segment), named(Z) - segment.left
        first, rise = segment.first, (segment.last - segment.first) / segment.length
        curve = None
        if letter == "Q" and rise:
            curve = start + first * x + rise * x**2 / 2
        elif letter == "M" and (first or rise):
            curve = start + area_under(self.at("Q", segment), rise, segment.length, x)
        from_routes, to_routes = (self._carried(letter, 2 * segment.number - back) for back in (2, 1))
        return {"from": start, "to": end, "curve": curve, "from_routes": from_routes, "to_routes": to_routes}


def _explanation(letter: str, n: int, side: Side) -> str:
    return {
        ("Q", 1): wording("Segment {0}: add up the forces to the left of a cut at $z$ from the left end.", n),
        ("Q", -1): wording(
            "Segment {0}: add up the forces to the right of a cut at $z$ from the left end.", n
        ),
        ("M", 1): wording("Segment {0}: add up the moments to the left of the cut.", n),
        ("M", -1): wording("Segment {0}: add up the moments to the right of the cut.", n),
    }[letter, side.sign]


def _reach(shear: Expression, load: Expression, rise: Expression, sign: int, direction: int) -> Expression:
    """The x, ahead or behind, at which shear + load·x + rise·x²/2 is zero, and the load has that sign."""
    if not rise:
        return -shear / load
    if not load:
        return call("sqrt", -2 * shear / rise) * direction
    return (call("sqrt", load**2 - 2 * rise * shear) * sign - load) / rise
