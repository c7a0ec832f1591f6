"""Launches from an LMS and scores back to it, mail, and the outbox of both."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def _needed(kind: Any, *names: str, default: Any = None) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False, server_default=default) for name in names]


def _optional(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names]


def _create(
    table: str,
    *columns: sa.Column[Any],
    goes_with: dict[str, str],
    key: tuple[str, ...] = ("id",),
    unique: tuple[tuple[str, ...], ...] = (),
    indexed: tuple[str, ...] = (),
    more: tuple[sa.Constraint, ...] = (),
) -> None:
    op.create_table(
        table,
        *columns,
        sa.PrimaryKeyConstraint(*key, name=op.f(f"pk_{table}")),
        *(
            sa.ForeignKeyConstraint([name], [f"{target}.id"], op.f(f"fk_{table}_{name}"), ondelete="CASCADE")
            for name, target in goes_with.items()
        ),
        *(sa.UniqueConstraint(*names, name=op.f("_".join(("uq", table, *names)))) for names in unique),
        *more,
        sqlite_autoincrement=key == ("id",),
    )
    for name in indexed:
        op.create_index(op.f(f"ix_{table}_{name}"), table, [name])


def upgrade() -> None:
    _create_lms_tables()
    added = {
        "accounts": [
            *_needed(sa.Boolean(), "is_admin", default=sa.false()),
            *_needed(sa.Text(), "email", default=""),
        ],
        "courses": _needed(sa.Integer(), "reminder_hours", default="0"),
        "memberships": _needed(sa.Boolean(), "is_from_lms", default=sa.false()),
        "assignments": _needed(sa.Text(), "link_key", default=""),
        "scores": _optional(sa.DateTime(), "hidden_until"),
    }
    for table, columns in added.items():
        for column in columns:
            op.add_column(table, column)
    with op.batch_alter_table("audit_entries") as entries:
        entries.alter_column("account_id", existing_type=sa.Integer(), nullable=True)
    with op.batch_alter_table("uploads", table_kwargs={"sqlite_autoincrement": True}) as uploads:
        uploads.add_column(sa.Column("lms_course_id", sa.Integer()))
        uploads.create_foreign_key(
            op.f("fk_uploads_lms_course_id"), "lms_courses", ["lms_course_id"], ["id"], ondelete="CASCADE"
        )
    about = {
        f"{name}_id": f"{name}s"
        for name in (
            "platform",
            "lms_course",
            "lms_score",
            "course",
            "assignment",
            "student",
            "account",
            "upload",
        )
    }
    _create(
        "outbox",
        *_needed(sa.Integer(), "id", "tries"),
        *_needed(sa.Text(), "kind", "lane"),
        *_needed(sa.Boolean(), "is_urgent"),
        *_needed(sa.JSON(), "details"),
        *_optional(sa.Integer(), *about),
        *_needed(sa.DateTime(), "created_at"),
        *_optional(sa.DateTime(), "due_at", "give_up_at", "done_at"),
        *_optional(sa.JSON(), "cause"),
        goes_with=about,
        unique=(("lms_score_id",),),
        indexed=("course_id", "student_id", "due_at"),
    )
    # Only whoever set the service up has this flag.
    op.execute("UPDATE accounts SET is_admin = may_create_courses")
    op.execute("UPDATE assignments SET link_key = 'a' || CAST(id AS TEXT)")
    op.execute("UPDATE scores SET stale_stamp = 'migrated'")
    op.execute("INSERT INTO upkeep_notes (name) VALUES ('mail')")


def _create_lms_tables() -> None:
    of_platform, of_course = {"platform_id": "platforms"}, {"lms_course_id": "lms_courses"}
    _create(
        "platforms",
        *_needed(sa.Integer(), "id"),
        *_needed(sa.Text(), "name", "client_id", "login_url", "token_url", "keys_url", "audience"),
        *_optional(sa.Text(), "issuer", "invitation_hash"),
        *_needed(sa.JSON(), "deployment_ids", "hosts"),
        *_needed(sa.DateTime(), "created_at"),
        goes_with={},
        unique=(("issuer", "client_id"), ("invitation_hash",)),
    )
    _create(
        "platform_keys",
        *_needed(sa.Integer(), "platform_id"),
        *_needed(sa.JSON(), "keys"),
        *_needed(sa.DateTime(), "fetched_at"),
        goes_with=of_platform,
        key=("platform_id",),
    )
    _create(
        "launches",
        *_needed(sa.Text(), "nonce"),
        *_needed(sa.Integer(), "platform_id"),
        *_needed(sa.JSON(), "claims"),
        *_needed(sa.Boolean(), "is_entered"),
        *_needed(sa.DateTime(), "forget_at"),
        goes_with=of_platform,
        key=("nonce",),
        indexed=("forget_at",),
    )
    _create(
        "lms_accounts",
        *_needed(sa.Integer(), "platform_id", "account_id"),
        *_needed(sa.Text(), "subject"),
        goes_with=of_platform,
        key=("platform_id", "subject"),
        indexed=("account_id",),
        more=(sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], op.f("fk_lms_accounts_account_id")),),
    )
    _create(
        "lms_courses",
        *_needed(sa.Integer(), "id", "platform_id", "course_id"),
        *_needed(sa.Text(), "deployment_id", "context_id", "title", "members_url", "line_items_url"),
        *_needed(sa.Boolean(), "may_add_columns", "sends_zeros"),
        *_needed(sa.JSON(), "stopped"),
        goes_with=of_platform | {"course_id": "courses"},
        unique=(("platform_id", "deployment_id", "context_id"),),
        indexed=("course_id",),
    )
    _create(
        "lms_students",
        *_needed(sa.Integer(), "id", "lms_course_id"),
        *_optional(sa.Integer(), "student_id"),
        *_needed(sa.Text(), "subject", "name", "code", "email"),
        *_needed(sa.Boolean(), "is_waiting", "is_doubted", "is_gone"),
        goes_with=of_course | {"student_id": "students"},
        unique=(("lms_course_id", "subject"), ("student_id", "lms_course_id")),
    )
    _create(
        "lms_columns",
        *_needed(sa.Integer(), "id", "lms_course_id", "assignment_id"),
        *_needed(sa.Text(), "url"),
        *_needed(sa.Boolean(), "is_on"),
        goes_with=of_course | {"assignment_id": "assignments"},
        unique=(("lms_course_id", "url"),),
        indexed=("assignment_id",),
    )
    _create(
        "lms_scores",
        *_needed(sa.Integer(), "id", "column_id", "lms_student_id"),
        *_optional(sa.Double(), "points", "max_points"),
        *_optional(sa.DateTime(), "stamped_at", "handed_in_at"),
        *_needed(sa.Boolean(), "has_arrived"),
        goes_with={"column_id": "lms_columns", "lms_student_id": "lms_students"},
        unique=(("column_id", "lms_student_id"),),
        indexed=("lms_student_id",),
    )
