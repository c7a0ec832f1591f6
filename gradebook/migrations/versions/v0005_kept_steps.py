"""The steps that a problem's structures wrote for the variants that were issued."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("parts", sa.Column("kept_steps", sa.LargeBinary(), nullable=True))
