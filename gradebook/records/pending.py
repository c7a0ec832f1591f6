"""Which issued variants have something waiting, in one query for a whole class."""

from collections.abc import Collection

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from gradebook.tables import Draft, IssuedVariant, Manual, ManualMark, MarkQuery, Submission

_WITHDRAWN = select(ManualMark.submission_id).where(ManualMark.kind == Manual.WITHDRAWAL)
_IS_OVERTAKEN = exists().where(
    Submission.issued_variant_id == Draft.issued_variant_id,
    Submission.received_at > Draft.saved_at,
    Submission.id.not_in(_WITHDRAWN),
)


def with_unsent_draft(session: Session, part_ids: Collection[int]) -> set[int]:
    drafts = select(Draft.issued_variant_id).join(IssuedVariant).where(Draft.is_unsent, ~_IS_OVERTAKEN)
    return set(session.scalars(drafts.where(IssuedVariant.part_id.in_(part_ids))))


def with_open_query(session: Session, part_ids: Collection[int]) -> set[int]:
    queries = select(MarkQuery.issued_variant_id).join(IssuedVariant).where(MarkQuery.reply.is_(None))
    return set(session.scalars(queries.where(IssuedVariant.part_id.in_(part_ids))))
