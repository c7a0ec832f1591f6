"""Notes for the storage checks and for erasing, and the edition of the rules that each assignment was marked by."""

from datetime import UTC, datetime

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    _add_upkeep_notes()
    op.add_column(
        "assignments", sa.Column("marking_edition", sa.Integer(), nullable=False, server_default="2")
    )
    op.execute(
        "UPDATE assignments SET marking_edition = 1 WHERE id IN ("
        "SELECT assignment_id FROM parts JOIN issued_variants ON part_id = parts.id "
        "JOIN submissions ON issued_variant_id = issued_variants.id JOIN markings ON submission_id = submissions.id) "
        "OR id IN (SELECT assignment_id FROM regrades)"
    )
    # They showed what the earlier rules would have done.
    op.execute("UPDATE regrades SET previewed_at = NULL WHERE applied_at IS NULL")


def _add_upkeep_notes() -> None:
    notes = op.create_table(
        "upkeep_notes",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("noted_at", sa.DateTime(), nullable=True),
        sa.Column("filler", sa.LargeBinary(), nullable=True),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_upkeep_notes")),
    )
    # Students who were erased before now are still in the files.
    erasures = "SELECT count(*) FROM audit_entries WHERE CAST(message AS TEXT) LIKE '%Erased a student,%'"
    erased_at = datetime.now(UTC).replace(tzinfo=None) if op.get_bind().scalar(sa.text(erasures)) else None
    times = {"probed": None, "erased": erased_at, "scrubbed": None}
    op.bulk_insert(notes, [{"name": name, "noted_at": moment} for name, moment in times.items()])
