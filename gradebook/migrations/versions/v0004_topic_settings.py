"""One column holds the settings of all topics, in place of a column for each sign rule."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_FORMER = ("positive_sense", "cut_side")


def upgrade() -> None:
    for name in ("courses", "assignments"):
        op.add_column(name, sa.Column("topic_settings", sa.JSON(), nullable=False, server_default="{}"))
        table = sa.table(name, sa.column("topic_settings", sa.JSON()), *map(sa.column, _FORMER))
        for row in op.get_bind().execute(sa.select(table.c[_FORMER]).distinct()).mappings().all():
            op.get_bind().execute(table.update().filter_by(**row).values(topic_settings=dict(row)))
        for column in _FORMER:
            op.drop_column(name, column)
