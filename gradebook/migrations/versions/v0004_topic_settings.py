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
        rules = sa.select(*(table.c[column] for column in _FORMER)).distinct()
        for rule in op.get_bind().execute(rules).mappings().all():
            op.get_bind().execute(table.update().filter_by(**rule).values(topic_settings=dict(rule)))
        for column in _FORMER:
            op.drop_column(name, column)
