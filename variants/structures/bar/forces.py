"""The diagrams of the normal force and the stress: their ordinates from either end, and their largest values."""

from collections.abc import Iterator, Sequence

from grader.messages import wording
from grader.problem import Z
from variants.structures.algebra import ZERO, Expression, largest_magnitude, named, total
from variants.structures.bar.arrangement import LEFT, RIGHT, Arrangement, Segment, beside_cut, normal_force
from variants.structures.writing import Question, Writing

FORCE, STRESS = wording("Normal force"), wording("Normal stress")
_ENDS = ("start", "end")
_SUBSCRIPTS = {"start": "L", "end": "R", "ext": "ext"}

Ordinates = Sequence[Expression]  # two for each segment


def force_questions(
    segments: int, parts: int, fixed: str, is_asked: bool, curvature: int
) -> Iterator[Question]:
    """`curvature` is 0 without distributed loads, 1 with uniform ones, and 2 with linear ones."""
    for n in range(1, segments + 1)[:: -1 if fixed == "left" else 1]:
        labels = (
            wording("Normal force at the left end of segment {0}", n),
            wording("Normal force at the right end of segment {0}", n),
            wording("Normal force at the extremum inside segment {0}", n),
        )
        for suffix, label, points in _places(labels, is_asked, curvature):
            label = label if curvature else wording("Normal force in segment {0}", n)
            yield Question(f"N{n}_{suffix}", FORCE, label, f"N_{{{n},{_SUBSCRIPTS[suffix]}}}", "kN", points)
    for n in range(1, parts + 1):
        label = wording("Largest normal force in part {0} of the bar, as a magnitude", n)
        yield Question(f"N_max{n}", FORCE, label, f"N_{{max,{n}}}", "kN", 0)
    yield Question("N_max", FORCE, wording("Largest normal force, as a magnitude"), "N_max", "kN", 0)


def stress_questions(
    segments: int, areas: Sequence[Expression], is_asked: bool, curvature: int
) -> Iterator[Question]:
    for n in range(1, segments + 1):
        labels = (
            wording("Stress at the left end of segment {0}", n),
            wording("Stress at the right end of segment {0}", n),
            wording("Stress at the extremum inside segment {0}", n),
        )
        for suffix, label, points in _places(labels, is_asked, curvature):
            label = label if curvature else wording("Stress in segment {0}", n)
            yield Question(
                f"sigma{n}_{suffix}", STRESS, label, f"σ_{{{n},{_SUBSCRIPTS[suffix]}}}", "MPa", points, areas
            )
    yield Question("sigma_max", STRESS, wording("Largest normal stress, as a magnitude"), "σ_max", "MPa")


def _places(labels: Sequence[str], is_asked: bool, curvature: int) -> Iterator[tuple[str, str, int]]:
    for index, suffix in enumerate((*_ENDS, "ext")[: 2 + (curvature > 1)]):
        yield suffix, labels[index], int(is_asked and index <= curvature)


def at(ordinates: Ordinates, segment: Segment) -> tuple[Expression, Expression]:
    return ordinates[2 * segment.number - 2], ordinates[2 * segment.number - 1]


class Forces:
    def __init__(self, writing: Writing, bar: Arrangement, peaked: Sequence[int], is_open: bool) -> None:
        """`peaked` numbers the segments inside which the load changes its direction."""
        self.writing, self.bar = writing, bar
        self.peaked = [each for each in bar.segments if each.number in peaked]
        self.cuts = [(segment, end) for segment in bar.segments for end in (LEFT, RIGHT)]
        self.bodies = [[beside_cut(bar.held, *cut, side) for cut in self.cuts] for side in (LEFT, RIGHT)]
        self.sums = [[normal_force(body, side) for body in self.bodies[side]] for side in (LEFT, RIGHT)]
        self._is_idle = [is_open and not each.without("R_right") for each in self.sums[RIGHT]]
        # The work begins at a free end, where no reaction is needed.
        self.side = RIGHT if bar.fixed == "left" else LEFT
        self.order = range(len(self.cuts))[:: -1 if self.side == RIGHT else 1]
        self.forces = self._force_ordinates()
        self.stresses = self._stress_ordinates()

    def _force_ordinates(self) -> list[Expression]:
        """For each cut: zero, or the first step that has its value."""
        forces: dict[int, Expression] = {}
        for index in self.order:
            before = index - self.order.step
            if not all(sums[index] for sums in self.sums):
                forces[index] = ZERO
            elif before in forces and not self._change(before, index):
                forces[index] = forces[before]
            else:
                segment, end = self.cuts[index]
                forces[index] = named(f"N{segment.number}_{_ENDS[LEFT if segment.is_level else end]}")
        return [forces[index] for index in sorted(forces)]

    def _stress_ordinates(self) -> list[Expression]:
        found: dict[Expression, Expression] = {ZERO: ZERO}
        return [
            found.setdefault(force / segment.part.area, named(f"sigma{segment.number}_{_ENDS[end]}"))
            for (segment, end), force in zip(self.cuts, self.forces, strict=True)
        ]

    def _change(self, source: int, target: int) -> Expression:
        """Of the force, from one cut to its neighbour."""
        segment, end = self.cuts[max(source, target)]
        if end == RIGHT:
            load = (segment.first + segment.last) * segment.length / 2
        else:
            load = total(each.value for each in self.bar.held.actions if each.rank == segment.number - 1)
        return load * (source - target)

    def _reached_from(self, side: int, index: int) -> Expression:
        """From the nearest ordinate on that side that is another step, or else from the bar's end."""
        step = 1 if side == RIGHT else -1
        while 0 <= index + step < len(self.cuts):
            if self.forces[index + step] != self.forces[index]:
                return self.forces[index + step] + self._change(index + step, index)
            index += step
        return self.sums[side][index]

    def write_forces(self, shows_parts: bool) -> None:
        writing, peaks = self.writing, {}
        writing.heading = FORCE
        explanations = (
            wording(
                "Go from the left end, and balance the part to the left of each cut. "
                "A load to the left pulls on the cut, and adds to the normal force."
            ),
            wording(
                "Go from the right end, and balance the part to the right of each cut. "
                "A load to the right pulls on the cut, and adds to the normal force."
            ),
        )
        writing.explain(explanations[self.side])
        for index in self.order:
            self._write_force(index)
            segment, end = self.cuts[index]
            if end != self.side and segment in self.peaked:
                writing.explain(
                    wording("The normal force has an extremum where the load changes its direction.")
                )
                formula, route = (_peak(self.forces, segment, each) for each in (LEFT, RIGHT))
                peaks[segment] = writing.answer(f"N{segment.number}_ext", formula, routes=[route])
        for number, part in enumerate(self.bar.parts, 1):
            inside = [each for each in self.bar.segments if each.part is part]
            values = [
                *(x for each in inside for x in at(self.forces, each)),
                *(peaks.get(x, ZERO) for x in inside),
            ]
            writing.answer(f"N_max{number}", largest_magnitude(values), hidden=not shows_parts)
        writing.answer(
            "N_max",
            largest_magnitude([*self.forces, *peaks.values()]),
            routes=[largest_magnitude(x for _, x in self._critical(way)) for way in self._ways],
            mistakes={"extremum-missed": [largest_magnitude(self.forces)]},
        )
        writing.diagrams["N"] = {
            "pieces": [_piece(self.forces, each, _fall(each)) for each in self.bar.segments],
            "extrema": list(peaks.values()),
        }

    def _write_force(self, index: int) -> None:
        (segment, end), forces, side = self.cuts[index], self.forces, self.side
        id, keys = f"N{segment.number}_{_ENDS[end]}", _level_keys("N", segment, end)
        if forces[index] != named(id):
            self.writing.repeat(id, forces[index], **keys)
            return
        if segment.is_level:
            keys["label"] = wording("Normal force in segment {0}", segment.number)
        body, sign = self.bodies[side][index], 1 if side == RIGHT else -1
        mistakes = {mistake: [summed * sign] for mistake, summed in body.mistaken()}
        applied = [x for x in body.actions if x.load is not None and x.rank == segment.number - 1 + side]
        if applied and segment.is_level:
            mistakes["applied-for-normal-force"] = [total(each.value for each in applied) * sign]
        self.writing.answer(
            id,
            self._reached_from(side, index),
            routes=[sums[index] for sums in self.sums],
            backwards=self._reached_from(1 - side, index),
            mistakes=mistakes,
            may_be_zero=self._is_idle[index],
            **keys,
        )

    @property
    def _ways(self) -> list[Ordinates]:
        """To all the forces. Summed from a wrong reaction, a free end may be taken as loaded, or as free."""
        freed = [
            [x if known else ZERO for x, known in zip(sums, self.forces, strict=True)] for sums in self.sums
        ]
        return [self.forces, *self.sums, *freed]

    def _critical(self, forces: Ordinates) -> Iterator[tuple[Segment, Expression]]:
        """Wherever the force may be largest."""
        yield from zip((segment for segment, _ in self.cuts), forces, strict=True)
        yield from ((each, _peak(forces, each, LEFT)) for each in self.peaked)

    def write_stresses(self) -> None:
        writing, peaks = self.writing, []
        writing.heading = STRESS
        writing.explain(wording("The stress is the normal force over the area of the section."))
        for index, (segment, end) in enumerate(self.cuts):
            n, area, force = segment.number, segment.part.area, self.forces[index]
            id, keys = f"sigma{n}_{_ENDS[end]}", _level_keys("σ", segment, end)
            if self.stresses[index] != named(id):
                writing.repeat(id, self.stresses[index], **keys)
            else:
                if segment.is_level:
                    keys["label"] = wording("Stress in segment {0}", n)
                neighbours = self.bar.segments[max(n - 2, 0) : n + 1]
                writing.answer(
                    id,
                    force / area,
                    routes=[sums[index] / area for sums in self.sums],
                    mistakes={"area-of-another-segment": [force / each.part.area for each in neighbours]},
                    may_be_zero=self._is_idle[index],
                    **keys,
                )
            if end == RIGHT and segment in self.peaked:
                peaks.append(writing.answer(f"sigma{n}_ext", named(f"N{n}_ext") / area))
        writing.answer(
            "sigma_max",
            largest_magnitude([*self.stresses, *peaks]),
            routes=[
                largest_magnitude(force / segment.part.area for segment, force in self._critical(forces))
                for forces in self._ways
            ],
            mistakes={"extremum-missed": [largest_magnitude(self.stresses)]},
            may_be_zero=all(self._is_idle),
        )
        writing.diagrams["sigma"] = {
            "pieces": [_piece(self.stresses, x, _fall(x) / x.part.area) for x in self.bar.segments],
            "extrema": peaks,
        }


def _level_keys(letter: str, segment: Segment, end: int) -> dict[str, object]:
    """A level segment has one ordinate."""
    return {"symbol": f"{letter}_{{{segment.number}}}", "hidden": end == RIGHT} if segment.is_level else {}


def _peak(forces: Ordinates, segment: Segment, end: int) -> Expression:
    load = (segment.first, segment.last)[end]
    return at(forces, segment)[end] - load**2 * segment.length / (segment.first - segment.last) / 2


def _fall(segment: Segment) -> Expression:
    """Of the force, from the segment's left end to z."""
    x = named(Z) - segment.left
    return segment.first * x + (segment.last - segment.first) / segment.length * x**2 / 2


def _piece(ordinates: Ordinates, segment: Segment, fall: Expression) -> dict[str, Expression | None]:
    start, end = at(ordinates, segment)
    return {"from": start, "to": end, "curve": None if segment.first == segment.last else start - fall}
