"""The ordinates of Q and M at each cut, and the ways in which one follows from another."""

from variants.structures.algebra import ZERO, Expression, named, total
from variants.structures.beam.arrangement import Arrangement, Segment, sides

ENDS = ("start", "end")


class Ordinates:
    def __init__(self, beam: Arrangement) -> None:
        self.beam = beam
        self.cuts = [(segment, end) for segment in beam.segments for end in ENDS]
        held = beam.held
        self.sides = [
            sides(held, held.beside(segment.start, 1) if end == "start" else held.beside(segment.end, -1))
            for segment, end in self.cuts
        ]
        self.sums = {letter: [[side.sum(letter) for side in pair] for pair in self.sides] for letter in "QM"}
        self.ordinates = {"Q": self._ordinates("Q")}
        self.ordinates["M"] = self._ordinates("M")

    def _ordinates(self, letter: str) -> list[Expression]:
        """For each cut: zero, or the first step that has its value."""
        ordinates: list[Expression] = []
        for index, ((segment, end), sums) in enumerate(zip(self.cuts, self.sums[letter], strict=True)):
            if not all(sums) or (letter == "M" and getattr(segment, end) in self.beam.hinges):
                ordinates.append(ZERO)
            elif (
                index
                and not self._change(letter, index)
                and (end == "start" or not (segment.first or segment.last))
            ):
                ordinates.append(ordinates[-1])
            else:
                ordinates.append(named(f"{letter}{segment.number}_{end}"))
        return ordinates

    def _change(self, letter: str, index: int) -> Expression:
        """From the cut before: a jump at a place, or the area of the load or of Q along a segment."""
        segment, end = self.cuts[index]
        if end == "start":
            here = (
                x
                for x in self.beam.held.actions
                if x.rank == segment.start and x.is_couple == (letter == "M")
            )
            return total(each.value if letter == "Q" else -each.value for each in here)
        if letter == "Q":
            return (segment.first + segment.last) * segment.length / 2
        area = total(self.at("Q", segment)) * segment.length / 2
        return area - (segment.last - segment.first) * segment.length**2 / 12

    def _chained(self, letter: str, index: int) -> list[Expression]:
        """From the cut before. If that is zero, as at a hinge, a slip may have been carried through it."""
        if not index:
            return []
        return [
            self.ordinates[letter][index - 1] + self._change(letter, index),
            self._carried_to(letter, index, 0),
        ]

    def _carried_to(self, letter: str, index: int, source: int) -> Expression:
        """From the nearest ordinate that is not zero, on its left (0) or on its right (1)."""
        ordinates = self.ordinates[letter]
        beside = range(index, len(ordinates)) if source else range(index, -1, -1)
        start = next((at for at in beside[1:] if ordinates[at]), beside[-1])
        passed = range(min(start, index) + 1, max(start, index) + 1)
        return ordinates[start] + total(self._change(letter, at) for at in passed) * (1 - 2 * source)

    def _from_other_end(self, index: int) -> list[Expression]:
        """A moment by the segment's other end alone, where this end's shear force is zero and so never given."""
        segment, end = self.cuts[index]
        way = 1 if end == "end" else -1
        (shear, own_shear), (near, far) = self.at("Q", segment)[::way], (segment.first, segment.last)[::way]
        gain = shear * segment.length * way + (near * 2 + far) * segment.length**2 / 6
        return [] if own_shear else [self.ordinates["M"][index - way] + gain]

    def at(self, letter: str, segment: Segment) -> tuple[Expression, Expression]:
        start, end = self.ordinates[letter][2 * segment.number - 2 :][:2]
        return start, end

    def _carried(self, letter: str, index: int) -> list[Expression]:
        """What a wrong reaction or ordinate makes of one that is known beforehand, such as a zero at a free end."""
        ordinates, (segment, end) = self.ordinates[letter], self.cuts[index]
        if ordinates[index] == named(f"{letter}{segment.number}_{end}"):
            return []
        routes = list(self.sums[letter][index])
        routes += self._chained(letter, index)
        routes += [x - self._change(letter, index + 1) for x in ordinates[index + 1 : index + 2]]
        routes += self._from_other_end(index) if letter == "M" else []
        return [each for each in dict.fromkeys(routes) if each != ordinates[index]]
