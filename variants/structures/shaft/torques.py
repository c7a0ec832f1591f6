"""The diagram of the internal torque: its ordinates from either end, its extrema, and its largest value."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.messages import wording
from grader.problem import Z
from variants.structures.algebra import ZERO, Expression, call, largest_magnitude, named, total
from variants.structures.shaft.arrangement import CUT_SIGN, Arrangement, Segment, sum_of
from variants.structures.writing import Question, Writing

START, END, EXTREMUM = "_start", "_end", "_ext"


@dataclass(frozen=True)
class Cut:
    segment: Segment
    suffix: str  # empty where the torque is the same all along the segment
    loads_before: int

    @property
    def id(self) -> str:
        return f"T{self.segment.number}{self.suffix}"


def ordinate_questions(
    stem: str, n: int, labels: Mapping[str, str], heading: str, unit: str, curvature: int
) -> Iterator[Question]:
    """`curvature` is 0 without distributed torques, 1 with uniform ones, and 2 with linear ones."""
    for suffix in (("",), ("", START, END), ("", START, END, EXTREMUM))[curvature]:
        symbol = f"{'τ' if stem == 'tau' else stem}_{{{n}{suffix.replace('_', ',')}}}"
        yield Question(f"{stem}{n}{suffix}", heading, labels[suffix], symbol, unit)


def torque_questions(numbers: Sequence[int], heading: str, curvature: int) -> Iterator[Question]:
    for n in numbers:
        labels = {
            "": wording("Torque in segment {0}", n),
            START: wording("Torque at the left end of segment {0}", n),
            END: wording("Torque at the right end of segment {0}", n),
            EXTREMUM: wording("Torque at the extremum inside segment {0}", n),
        }
        yield from ordinate_questions("T", n, labels, heading, "kN*m", curvature)
    yield Question("T_max", heading, wording("Largest torque, as a magnitude"), "T_{max}", "kN*m")
    yield Question("T_critical", heading, "", "T", "kN*m", points=0)


class Torques:
    def __init__(self, shaft: Arrangement) -> None:
        self.shaft = shaft
        cuts = [
            Cut(segment, suffix, shaft.loads_before(segment.number - (0.25 if suffix == END else 0.75)))
            for segment in shaft.segments
            for suffix in ((START, END) if segment.is_loaded else ("",))
        ]
        self.cuts = cuts[::-1] if shaft.from_free_end else cuts  # in the order of working
        self.ordinates: dict[str, Expression] = {}  # zero at a free end, or the first step with that value
        first_at = dict.fromkeys((0, len(shaft.loads)), ZERO)
        for cut in self.cuts:
            first = first_at.setdefault(cut.loads_before, named(cut.id))
            self.ordinates[cut.id] = first if cut.suffix else named(cut.id)

    def at(self, segment: Segment) -> tuple[Expression, Expression]:
        start, end = (self.ordinates[f"T{segment.number}{x * segment.is_loaded}"] for x in (START, END))
        return start, end

    def write(self, writing: Writing) -> None:
        shaft = self.shaft
        if shaft.from_free_end:
            writing.explain(
                wording(
                    "Cut each segment in turn, and balance the part to the right of the cut. "
                    "The reaction is then not needed."
                )
            )
        else:
            writing.explain(wording("Cut each segment in turn, and balance the part to the left of the cut."))
        asked = [cut for cut in self.cuts if self.ordinates[cut.id] == named(cut.id)]
        for cut in self.cuts:
            if cut in asked:
                self._write_ordinate(writing, asked, asked.index(cut))
            else:
                writing.repeat(cut.id, self.ordinates[cut.id])
        peaks = [self._write_extremum(writing, each) for each in shaft.segments if each.has_extremum]
        self._write_largest(writing, peaks)
        writing.diagrams["T"] = {
            "pieces": [
                dict(zip(("from", "to", "curve"), (*self.at(each), self.curve(each)), strict=True))
                for each in shaft.segments
            ],
            "extrema": peaks,
        }

    def _write_ordinate(self, writing: Writing, asked: Sequence[Cut], index: int) -> None:
        shaft, cut = self.shaft, asked[index]
        left, right = shaft.loads[: cut.loads_before], shaft.loads[cut.loads_before :]
        sums = [-CUT_SIGN * sum_of(left), CUT_SIGN * sum_of(right)][:: -1 if shaft.from_free_end else 1]
        formula = self._from(asked[index - 1], cut) if index else sums[0]
        backwards = self._from(asked[index + 1], cut) if index + 1 < len(asked) else sums[1]
        # The side that a student is likely to sum, beginning beside the cut.
        side, sign = (right, CUT_SIGN) if shaft.fixed in ("left", "both") else (left[::-1], -CUT_SIGN)
        mistakes = {}
        if len(side) > 1 and side[0].is_concentrated and abs(side[0].rank - cut.segment.number + 0.5) < 1:
            mistakes["applied-for-internal"] = [sign * side[0].value]
        if shaft.from_free_end and len(right) > 1:
            mistakes["directions-ignored"] = [CUT_SIGN * total(each.value.magnitude for each in right)]
        writing.answer(
            cut.id,
            formula,
            routes=sums,
            backwards=None if shaft.from_free_end else backwards,
            balance=None if shaft.from_free_end else sum_of(left) + CUT_SIGN * named(cut.id),
            mistakes=mistakes,
        )

    def _from(self, known: Cut, cut: Cut) -> Expression:
        low, high = sorted((known.loads_before, cut.loads_before))
        passed = CUT_SIGN * sum_of(self.shaft.loads[low:high])
        return named(known.id) + (-passed if known.loads_before < cut.loads_before else passed)

    def _write_extremum(self, writing: Writing, segment: Segment) -> Expression:
        first, last = segment.first, segment.last
        writing.explain(wording("The torque has an extremum where the distributed torque changes its sense."))
        formula, route = (
            torque - CUT_SIGN * load**2 * segment.length / (first - last) / 2
            for torque, load in zip(self.at(segment), (first, last), strict=True)
        )
        return writing.answer(f"T{segment.number}{EXTREMUM}", formula, routes=[route])

    def _write_largest(self, writing: Writing, peaks: Sequence[Expression]) -> None:
        shaft = self.shaft
        ends = list(dict.fromkeys(filter(None, (end for each in shaft.segments for end in self.at(each)))))
        is_uniform = len({(each.section, each.G) for each in shaft.segments}) == 1
        if is_uniform and len(ends) > 1 and not any(each.is_loaded for each in shaft.segments):
            writing.shown("shaft_critical", "", "", call("where_largest", *ends), kind="note")
            writing.explain(wording("Critical segment: {shaft_critical.value}."))
        applied = [each.value.magnitude for each in shaft.torques]
        writing.answer(
            "T_max",
            largest_magnitude([*ends, *peaks]),
            mistakes={
                "applied-for-internal": [largest_magnitude(applied)] * bool(applied and shaft.loads[2:]),
                "extremum-missed": [largest_magnitude(ends)],
            },
        )
        values = [*ends, *peaks]
        writing.repeat("T_critical", call("largest", *values) if values[1:] else total(values), hidden=True)

    def curve(self, segment: Segment) -> Expression | None:
        """None where the diagram is straight."""
        x, rise = named(Z) - segment.left, (segment.last - segment.first) / segment.length
        return self.at(segment)[0] - CUT_SIGN * (segment.first * x + rise * x**2 / 2) if rise else None
