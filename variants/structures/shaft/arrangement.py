"""A shaft with its joints and loads in one order."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from variants.structures.algebra import Expression, named, total
from variants.structures.shaft.cross_sections import CrossSection

CUT_SIGN = named("cut_sign")
REACTIONS = {"left": ("M_R", None), "right": (None, "M_R"), "both": ("M_A", "M_B"), "none": (None, None)}


@dataclass(frozen=True)
class Segment:
    """Between two neighbouring joints or loads, whose ranks are `number` − 1 and `number`."""

    number: int
    left: Expression
    right: Expression
    first: Expression  # the intensities of the distributed torque at its ends
    last: Expression
    has_extremum: bool
    section: CrossSection
    G: Expression | None

    @cached_property
    def length(self) -> Expression:
        return self.right - self.left

    @property
    def is_loaded(self) -> bool:
        return bool(self.first or self.last)

    @property
    def resultant_id(self) -> str:
        return f"shaft_R{self.number}"


@dataclass(frozen=True)
class Load:
    value: Expression
    rank: float  # a resultant's is halfway between those of its segment's ends
    is_reaction: bool = False

    @property
    def is_concentrated(self) -> bool:
        return not (self.is_reaction or self.rank % 1)


@dataclass(frozen=True, eq=False)
class Arrangement:
    fixed: str
    segments: Sequence[Segment]
    torques: Sequence[Load]
    from_free_end: bool

    @cached_property
    def applied(self) -> list[Load]:
        resultants = (Load(named(x.resultant_id), x.number - 0.5) for x in self.segments if x.is_loaded)
        return sorted((*self.torques, *resultants), key=lambda load: load.rank)

    @cached_property
    def loads(self) -> list[Load]:
        """With the reactions, from the left."""
        left, right = (
            [Load(named(id), rank, is_reaction=True)] if id else []
            for id, rank in zip(REACTIONS[self.fixed], (0, len(self.segments)), strict=True)
        )
        return [*left, *self.applied, *right]

    def loads_before(self, rank: float) -> int:
        return sum(load.rank < rank for load in self.loads)

    @cached_property
    def section_numbers(self) -> Mapping[CrossSection, str]:
        return section_numbers([each.section for each in self.segments])

    def section_step(self, stem: str, segment: Segment) -> Expression:
        """Its J or W."""
        return named(stem + self.section_numbers[segment.section])


def section_numbers(sections: Sequence[CrossSection]) -> dict[CrossSection, str]:
    """Each cross-section bears the number of the first segment that has it. An only one has none."""
    if len(set(sections)) == 1 and not sections[0].d_end:
        return {sections[0]: ""}
    return {each: str(sections.index(each) + 1) for each in sections}


def sum_of(loads: Iterable[Load]) -> Expression:
    return total(load.value for load in loads)
