"""The steps of a frame's diagrams: their ordinates, their extrema and their largest values."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from grader.messages import wording
from grader.problem import Z
from variants.structures.algebra import Expression, call, largest_magnitude, named
from variants.structures.beam import diagrams as beam
from variants.structures.frame.arrangement import Arrangement
from variants.structures.frame.ordinates import Ordinate, Ordinates, ordinate_id, simpler
from variants.structures.frame.topology import End
from variants.structures.writing import MAX_ALTERNATIVES, Question, Writing

HEADINGS = {"N": wording("Normal force"), **beam.HEADINGS}
UNITS = {"N": "kN", **beam.UNITS}


def diagram_questions(count: int, loaded: Collection[int], asked: Collection[str]) -> Iterator[Question]:
    """Their labels name no nodes, since a report's column serves every scheme."""
    for letter, heading in HEADINGS.items():
        for n in range(1, count + 1):
            labels = {
                f"{letter}{n}_start": wording("At the start of member {0}", n),
                f"{letter}{n}_end": wording("At the end of member {0}", n),
            }
            if letter == "M" and n in loaded:
                labels[f"z{n}_ext"] = wording("Place of the extremum in member {0}", n)
                labels[f"M{n}_ext"] = wording("Extremum in member {0}", n)
            for id, label in labels.items():
                symbol, unit = f"{id[0]}_{{{n},{id.partition('_')[2]}}}", UNITS.get(id[0], "m")
                yield Question(id, heading, label, symbol, unit, int(letter in asked))
        largest = {
            "N": wording("Largest normal force, as a magnitude"),
            "Q": wording("Largest shear force, as a magnitude"),
            "M": wording("Largest bending moment, as a magnitude"),
        }
        yield Question(
            f"{letter}_max", heading, largest[letter], f"{letter}_max", UNITS[letter], int(letter == "M")
        )


class Diagrams(Ordinates):
    def __init__(
        self, writing: Writing, frame: Arrangement, peaked: Collection[int], added: Mapping[End, Expression]
    ) -> None:
        """`peaked` members have an extremum of M. `added` is M as the force method adds it up."""
        super().__init__(frame)
        self.writing, self.peaked, self.added = writing, peaked, added
        self.carried = {way: self.through_hinges(way) for way in (1, -1)}
        self._explained: tuple[str, int, int] | None = None

    def write(self) -> None:
        writing = self.writing
        for letter, heading in HEADINGS.items():
            writing.heading, peaks = heading, []
            for number in self.frame.members:
                self._write_member(letter, number)
                peaks += [self._write_extremum(number)] if letter == "M" and number in self.peaked else []
            self._write_largest(letter, peaks)
            writing.diagrams[letter] = {
                "pieces": [self._piece(letter, number) for number in self.frame.members],
                "extrema": peaks,
                "upward": "moment_side_sign" if letter == "M" else None,
            }

    def _later(self, ordinate: Ordinate, way: int) -> set[str]:
        """Itself and what is found after it, going one way round the frame. Forces come before moments."""

        def turn(letter: str, end: End) -> tuple[bool, int, int]:
            return letter == "M", end[0] * way, end[1] * way

        return {ordinate_id(*each) for each in self.values if turn(*each) >= turn(*ordinate)}

    def _write_member(self, letter: str, number: int) -> None:
        topology, title = self.topology, self.topology.title(number)
        start, finish = self.ends(letter, number)
        is_level = start == finish and not self.bends(letter, (number, 0))
        for end in ((number, 0), (number, 1)):
            id, value = ordinate_id(letter, end), self.values[letter, end]
            symbol = f"{letter}_{{{topology.subscript(end)}}}"
            if value != named(id):
                self.writing.repeat(id, value, symbol=symbol, hidden=is_level and bool(end[1]))
                continue
            label = (
                wording("Member {0} ({1})", number, title)
                if is_level
                else wording("Member {0} ({1}), at {2}", number, title, topology.node_at(end))
            )
            main = simpler(self.sums[letter, end])
            self._explain(letter, number, self.sums[letter, end].index(main))
            repeats = [each for each, x in self.values.items() if x == value]
            added = [self.added[end]] if letter == "M" and self.added else []
            ahead, behind = self._later((letter, end), 1), self._later(repeats[-1], -1) | {id}
            self.writing.answer(
                id,
                main.value,
                label=label,
                symbol=symbol,
                routes=[*added, *self._routes_without(repeats, ahead, 1)],
                backwards=self._routes_without(repeats, behind, -1),
                mistakes=main.mistaken(),
            )

    def _routes_without(self, repeats: Sequence[Ordinate], unknown: set[str], way: int) -> list[Expression]:
        routes = (
            x for each in repeats[::way] for source in (self, self.carried[way]) for x in source.routes(*each)
        )
        return [each for each in dict.fromkeys(routes) if unknown.isdisjoint(each.names)][:MAX_ALTERNATIVES]

    def _explain(self, letter: str, number: int, side: int) -> None:
        if self._explained != (letter, number, side):
            title, node = self.topology.title(number), self.topology.members[number][side]
            self.writing.explain(wording("Cut {0}, and sum what acts on the side of {1}.", title, node))
        self._explained = (letter, number, side)

    def _write_extremum(self, number: int) -> Expression:
        writing, load, length = self.writing, self.loads[number], self.frame.members[number].length
        (shear, shear_end), (moment, moment_end) = self.ends("Q", number), self.ends("M", number)
        name, title = self.topology.subscript((number, 0)), self.topology.title(number)
        origin = self.topology.members[number][0]
        # Where Q is not asked, nothing tells which side the student summed it from.
        is_asked = writing.questions[f"Q{number}_start"].points
        summed = [] if is_asked else [[x.value for x in self.sums["Q", (number, side)]] for side in (0, 1)]
        pairs = list(zip(*summed, strict=True)) or [(shear, shear_end)]
        only_if = " and ".join(f"({start}) * ({end}) < 0" for start, end in pairs)
        writing.explain(wording("The moment has an extremum where the shear force passes through zero."))
        z = writing.answer(
            f"z{number}_ext",
            -shear / load,
            label=wording(
                "Member {0} ({1}): place of the extremum, from {2}",
                number,
                title,
                origin,
            ),
            symbol=f"z_{{{name}}}",
            routes=[
                length * shear / (shear - shear_end),
                *(x for a, b in pairs for x in (-a / load, length - b / load)),
            ],
            mistakes={"from-the-other-end": [length + shear / load]},
            only_if=only_if,
        )
        routes = []
        sides = ([self.sums[x, (number, side)][side].value for x in "MQ"] for side in (0, 1))
        for (at, q), x in zip(
            [(moment, shear), (moment_end, shear_end), *sides], (z, z - length) * 2, strict=True
        ):
            routes += [at + q * x + load * x**2 / 2, at + q * x / 2, at - q**2 / load / 2]
        for side, way in enumerate((1, -1)):
            at, x = self.carried[way].ends("M", number)[side], z - length * side
            routes.insert(3, at + self.ends("Q", number)[side] * x + load * x**2 / 2)
        return writing.answer(
            f"M{number}_ext",
            routes[0],
            label=wording("Member {0} ({1}): the extremum", number, title),
            symbol=f"M_{{{name},ext}}",
            routes=routes,
            mistakes={"resultant-at-end": [moment + shear * z + load * z**2]},
            only_if=only_if,
        )

    def _write_largest(self, letter: str, peaks: Sequence[Expression]) -> None:
        """A slip may move an extremum into another member, so the routes look for one in each."""
        ordinates = [self.values[letter, end] for end in self.topology.ends]
        routes = []
        for side in (0, 1) if letter == "M" else ():
            inner = [
                call(
                    "inner_moment",
                    self.values["M", (n, side)],
                    self.values["Q", (n, side)] * (1 - 2 * side),
                    load,
                    load,
                    self.frame.members[n].length,
                )
                for n, load in self.loads.items()
                if load
            ]
            routes.append(largest_magnitude([*ordinates, *inner]))
            # On a diagram that does not close, it may be at an end that should be zero.
            zeros = (end for end in self.topology.ends if end[1] != side and not self.values["M", end])
            routes.append(largest_magnitude([*ordinates, *inner, *(self.along("M", x)[0] for x in zeros)]))
        self.writing.answer(
            f"{letter}_max",
            largest_magnitude([*ordinates, *peaks]),
            routes=routes,
            mistakes={"extremum-missed": [largest_magnitude(ordinates)]},
            hidden=letter != "M",
        )

    def _piece(self, letter: str, number: int) -> dict[str, object]:
        (start, end), z, load = self.ends(letter, number), named(Z), self.loads[number]
        curve = start + self.ends("Q", number)[0] * z + load * z**2 / 2 if letter == "M" and load else None
        # A wrong reaction or ordinate also shifts an end that is known beforehand, such as a zero at a hinge.
        from_routes, to_routes = (
            [
                x
                for x in dict.fromkeys(self.routes(letter, at))
                if x != value and value != named(ordinate_id(letter, at))
            ]
            for at, value in (((number, 0), start), ((number, 1), end))
        )
        return {"from": start, "to": end, "curve": curve, "from_routes": from_routes, "to_routes": to_routes}
