"""What an assignment's marks rest on, as a regrade stores it. The JSON shape is part of the data format."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from grader.messages import Refusal, located
from grader.problem import SCHEME
from grader.quantities import Stated
from grader.rules import Accepted, Rules
from grader.solving import Variant
from variants.problem_files.loading import trusted_problem
from variants.vetting import solved

Givens = Mapping[str, Stated]
# In the details of a marking that rests on an earlier basis: the givens, and the regrade that replaced the rest.
KEPT = "kept"


@dataclass(frozen=True)
class PartSnapshot:
    definition: str
    drawing_points: float
    rows: Mapping[str, Givens]  # by label: only those that the regrade corrects
    # Likewise, the rows that variants are combined from.
    sources: Mapping[str, Givens] = field(default_factory=dict)


@dataclass(frozen=True)
class GradingSnapshot:
    rules: Rules
    parts: Mapping[int, PartSnapshot]
    edition: int

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> "GradingSnapshot":
        rules = stored["rules"]
        parts = {
            int(id): PartSnapshot(
                part["definition"],
                part["drawing_points"],
                {label: givens_from(givens) for label, givens in part["rows"].items()},
                {label: givens_from(givens) for label, givens in part["sources"].items()},
            )
            for id, part in stored["parts"].items()
        }
        return cls(
            Rules(rules["tolerance"], Accepted(rules["conventions"]), rules["follow_through"]),
            parts,
            stored.get("edition", 1),
        )

    @property
    def stored(self) -> dict[str, Any]:
        return {
            "rules": asdict(self.rules),
            "edition": self.edition,
            "parts": {str(id): asdict(part) for id, part in self.parts.items()},
        }

    def with_part(self, part_id: int, **changes: Any) -> "GradingSnapshot":
        return replace(self, parts={**self.parts, part_id: replace(self.parts[part_id], **changes)})

    def variant(self, part_id: int, present: Variant) -> Variant:
        """The variant as it would be on this basis."""
        part = self.parts[part_id]
        givens = part.rows.get(present.label, present.givens)
        problem = trusted_problem(part.definition, present.problem.kept)
        return replace(present, problem=problem, givens=givens, rules=self.rules)


def givens_from(stored: Mapping[str, Any]) -> dict[str, Stated]:
    return {id: tuple(value) if isinstance(value, list) else value for id, value in stored.items()}


def printed_givens(variant: Variant) -> dict[str, Stated]:
    """All that the statement shows, with the defaults."""
    scheme = {} if variant.scheme is None else {SCHEME: variant.scheme}
    return scheme | {
        id: given.among(variant.givens)
        for id, given in variant.outline.givens.items()
        if id in variant.givens or given.stand_in is None
    }


def in_new_units(givens: Givens, present: Variant, corrected: Variant) -> dict[str, Stated]:
    """The same amounts, from the units of the one variant's problem into the other's."""
    stated = dict(givens)
    for id, old in present.outline.givens.items():
        new = corrected.outline.givens.get(id)
        is_rescaled = new and new.unit.dimension == old.unit.dimension and new.unit.factor != old.unit.factor
        if new and is_rescaled and id in stated:
            stated[id] = new.stated(old.to_si(stated[id]))
    return stated


def check_variant(variant: Variant) -> None:
    """Refuses givens that an edited problem can no longer take."""
    missing = [SCHEME] if variant.problem.schemes and SCHEME not in variant.givens else []
    if not missing:
        if variant.scheme is not None:
            variant.problem.check_scheme(variant.scheme)
        needed = [id for id, given in variant.outline.givens.items() if given.is_required]
        missing = [id for id in needed if id not in variant.givens]
    if missing:
        raise Refusal("These givens are missing: {missing}.", missing=", ".join(missing))
    for id, value in printed_givens(variant).items():
        if given := variant.layout.givens.get(id):
            with located(id):
                if isinstance(value, tuple) != given.is_list:
                    raise Refusal("A given cannot change between a list and a single number.")
                given.check(value)
    solved(variant)
