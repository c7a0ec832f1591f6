"""Notes for the storage checks, and for clearing erased students out of the files."""

from datetime import UTC, datetime

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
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
