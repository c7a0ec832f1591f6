"""Each student's score, the text that a student is searched by, and one column for the settings of all topics."""

import sqlalchemy as sa
from alembic import op

from gradebook.entries import bare

revision = "0004"
down_revision = "0003"

_FORMER = ("positive_sense", "cut_side")


def upgrade() -> None:
    op.create_table(
        "scores",
        sa.Column("assignment_id", sa.Integer(), nullable=False),
        sa.Column("student_id", sa.Integer(), nullable=False),
        sa.Column("points", sa.Double(), nullable=True),
        sa.Column("max_points", sa.Double(), nullable=True),
        sa.Column("band", sa.Integer(), nullable=True),
        sa.Column("status", sa.Text(), nullable=True),
        sa.Column("states", sa.Integer(), nullable=True),
        sa.Column("findings", sa.Text(), nullable=True),
        sa.Column("stale_stamp", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("assignment_id", "student_id", name=op.f("pk_scores")),
        *(
            sa.ForeignKeyConstraint(
                [f"{each}_id"], [f"{each}s.id"], op.f(f"fk_scores_{each}_id"), ondelete="CASCADE"
            )
            for each in ("assignment", "student")
        ),
    )
    for column in ("student_id", "stale_stamp"):
        op.create_index(op.f(f"ix_scores_{column}"), "scores", [column])
    # Stale rows are filled as soon as the migrations end, by the one function that computes a score.
    op.execute(
        "INSERT INTO scores (assignment_id, student_id, stale_stamp) SELECT DISTINCT assignment_id, student_id, "
        "'migrated' FROM issued_variants JOIN parts ON parts.id = part_id"
    )

    op.add_column("students", sa.Column("search_text", sa.Text(), nullable=False, server_default=""))
    connection = op.get_bind()
    students = connection.execute(
        sa.text("SELECT id, name || ' ' || code || ' ' || email FROM students")
    ).all()
    if rows := [{"id": id, "text": bare(text)} for id, text in students]:
        connection.execute(sa.text("UPDATE students SET search_text = :text WHERE id = :id"), rows)

    for name in ("courses", "assignments"):
        op.add_column(name, sa.Column("topic_settings", sa.JSON(), nullable=False, server_default="{}"))
        table = sa.table(name, sa.column("topic_settings", sa.JSON()), *map(sa.column, _FORMER))
        rules = sa.select(*(table.c[column] for column in _FORMER)).distinct()
        for rule in op.get_bind().execute(rules).mappings().all():
            op.get_bind().execute(table.update().filter_by(**rule).values(topic_settings=dict(rule)))
        for column in _FORMER:
            op.drop_column(name, column)
