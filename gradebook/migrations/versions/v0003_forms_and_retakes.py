"""Forms that were sent, who made a password link, withdrawn assignments, and retakes with terms of their own."""

from datetime import timedelta

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "sent_forms",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("reply", sa.Text(), nullable=True),
        sa.Column("forget_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_sent_forms")),
    )
    op.create_index(op.f("ix_sent_forms_forget_at"), "sent_forms", ["forget_at"])
    op.add_column("accounts", sa.Column("invited_by", sa.Integer(), nullable=True))
    op.add_column("assignments", sa.Column("withdrawn_at", sa.DateTime(), nullable=True))
    op.add_column("issued_variants", sa.Column("attempt_limit", sa.Integer(), nullable=True))
    op.add_column("allowances", sa.Column("newest_variant", sa.Integer(), nullable=False, server_default="0"))
    _never_reuse_problem_ids()
    _let_answers_be_held()
    _end_leftover_access()
    _keep_terms_of_retakes()
    _keep_reach_of_marks()
    _note_accepted_drafts()
    op.execute(
        "UPDATE assignments SET solutions_released_at = NULL WHERE id IN (SELECT assignment_id FROM parts "
        "JOIN issued_variants ON part_id = parts.id WHERE released_at IS NULL)"
    )


def _never_reuse_problem_ids() -> None:
    if op.get_bind().dialect.name == "sqlite":
        with op.batch_alter_table(
            "own_problems", recreate="always", table_kwargs={"sqlite_autoincrement": True}
        ):
            pass


def _let_answers_be_held() -> None:
    op.add_column("drafts", sa.Column("is_held", sa.Boolean(), nullable=False, server_default=sa.false()))


def _end_leftover_access() -> None:
    # Instructors may create courses while they are instructors. Only whoever set the service up always may.
    op.execute(
        "UPDATE accounts SET may_create_courses = FALSE "
        "WHERE id > (SELECT min(id) FROM accounts WHERE may_create_courses)"
    )
    op.execute(
        "UPDATE accounts SET invitation_hash = NULL, invited_at = NULL WHERE NOT may_create_courses "
        "AND id NOT IN (SELECT account_id FROM memberships)"
    )
    # Who made a link was not stored, so one from before a removal in its course may be the removed person's.
    op.execute(
        "UPDATE accounts SET invitation_hash = NULL, invited_at = NULL WHERE EXISTS ("
        "SELECT 1 FROM memberships JOIN audit_entries ON audit_entries.course_id = memberships.course_id "
        "WHERE memberships.account_id = accounts.id AND made_at > accounts.invited_at "
        "AND CAST(message AS TEXT) LIKE '%Removed {name} from the staff.%')"
    )


def _keep_terms_of_retakes() -> None:
    """Each retake gets as its own the deadline and the attempts that it had, so that no score changes."""
    connection, time = op.get_bind(), sa.DateTime()
    retakes = sa.text(
        "SELECT v.id, v.issued_at, coalesce(v.due_at, a.due_at) AS due_at, a.attempt_limit, "
        "max(g.due_at) AS extended_to, coalesce(sum(g.extra_attempts), 0) AS extra_attempts "
        "FROM issued_variants v JOIN students s ON s.id = v.student_id JOIN parts p ON p.id = v.part_id "
        "JOIN assignments a ON a.id = p.assignment_id LEFT JOIN allowances g ON g.assignment_id = a.id "
        "AND (g.student_id = s.id OR g.group_name = s.group_name) "
        "WHERE v.round > 1 GROUP BY v.id, v.issued_at, v.due_at, a.due_at, a.attempt_limit"
    ).columns(issued_at=time, due_at=time, extended_to=time)
    variants = sa.table(
        "issued_variants", sa.column("id"), sa.column("due_at", time), sa.column("attempt_limit")
    )
    for row in connection.execute(retakes).all():
        due_at = row.due_at and max(row.due_at, row.extended_to or row.due_at)
        if due_at and due_at + timedelta(minutes=1) <= row.issued_at:
            due_at = None
        limit = row.attempt_limit + row.extra_attempts if row.extra_attempts else None
        connection.execute(
            variants.update().where(variants.c.id == row.id).values(due_at=due_at, attempt_limit=limit)
        )


def _keep_reach_of_marks() -> None:
    """Marks by hand pass to no attempt that is stored already. Where that matters, staff are asked."""
    op.add_column("manual_marks", sa.Column("passes_after", sa.Integer(), nullable=False, server_default="0"))
    op.execute(
        "UPDATE manual_marks SET passes_after = (SELECT coalesce(max(id), 0) FROM submissions "
        "WHERE submissions.issued_variant_id = manual_marks.issued_variant_id)"
    )


def _note_accepted_drafts() -> None:
    """An accepted draft has the instant at which it was saved. Paper has a time that staff typed."""
    connection = op.get_bind()
    entered = sa.text(
        "SELECT id, issued_variant_id, entered_by, received_at FROM submissions WHERE entered_by IS NOT NULL"
    ).columns(received_at=sa.DateTime())
    noting = sa.text(
        "INSERT INTO manual_marks (issued_variant_id, kind, submission_id, points, reason, account_id, made_at) "
        "SELECT issued_variant_id, 'accepted_draft', id, 0, '', entered_by, received_at FROM submissions "
        "WHERE id = :id"
    )
    for row in connection.execute(entered).all():
        if row.received_at.microsecond:
            connection.execute(noting, {"id": row.id})
