"""What a regrade leaves on a student's work: corrected givens, and markings kept from before."""

from dataclasses import dataclass, replace
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook.records.grading_snapshot import KEPT, Givens, GradingSnapshot, givens_from
from gradebook.tables import IssuedVariant, Marking, Regrade
from grader.solving import Variant


@dataclass(frozen=True)
class CorrectedGivens:
    at: datetime
    former: Givens
    counting: tuple[Givens, ...]  # earlier givens: answers that fit them better are marked by them


def corrected_givens(issued: IssuedVariant) -> CorrectedGivens | None:
    if issued.corrected_at is None or issued.former_givens is None:
        return None
    counting = tuple(map(givens_from, issued.counting_givens))
    return CorrectedGivens(issued.corrected_at, givens_from(issued.former_givens), counting)


class KeptVariants:
    """The variants that markings rest on. Each regrade's former basis is read once."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._bases: dict[int, GradingSnapshot] = {}

    def of(self, part_id: int, present: Variant, marking: Marking | None) -> Variant | None:
        """None if that is the present one."""
        kept = marking.details.get(KEPT) if marking else None
        if kept is None:
            return None
        if regrade_id := kept["regrade"]:
            if regrade_id not in self._bases:
                before = self._session.execute(select(Regrade.before).filter_by(id=regrade_id))
                self._bases[regrade_id] = GradingSnapshot.from_stored(before.scalar_one())
            present = self._bases[regrade_id].variant(part_id, present)
        return replace(present, givens=givens_from(kept["givens"]))
