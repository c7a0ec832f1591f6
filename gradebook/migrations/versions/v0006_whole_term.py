"""The course's gradebook, groups' dates, acceptance and defences, the marking desk and timed tests."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def _needed(name: str, kind: Any, default: Any = None) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False, server_default=default)


def _create(table: str, key: list[str], *columns: sa.Column[Any], indexed: list[str], **options: Any) -> None:
    """A column named after another table refers to it, and goes with it unless that is an account."""
    targets = {"column_id": "grade_columns"}
    references = [
        sa.ForeignKeyConstraint(
            [each.name],
            [targets.get(each.name, each.name.removesuffix("_id") + "s") + ".id"],
            op.f(f"fk_{table}_{each.name}"),
            ondelete=None if each.name == "account_id" else "CASCADE",
        )
        for each in columns
        if each.name.endswith("_id")
    ]
    op.create_table(
        table, *columns, sa.PrimaryKeyConstraint(*key, name=op.f(f"pk_{table}")), *references, **options
    )
    for name in indexed:
        op.create_index(op.f(f"ix_{table}_{name}"), table, [name])


def _ids(*names: str) -> list[sa.Column[Any]]:
    return [_needed(name, sa.Integer()) for name in names]


def _counting() -> list[sa.Column[Any]]:
    return [_needed("weight", sa.Double(), "1"), _needed("category", sa.Text(), "")]


def upgrade() -> None:
    added: dict[str, list[sa.Column[Any]]] = {
        "assignments": [
            *_counting(),
            sa.Column("groups", sa.JSON()),
            sa.Column("group_dates", sa.JSON()),
            _needed("needs_acceptance", sa.Boolean(), sa.false()),
            _needed("admits_to_exam", sa.Boolean(), sa.false()),
            sa.Column("minutes", sa.Integer()),
            _needed("room_code", sa.Text(), ""),
        ],
        "parts": [
            _needed("position", sa.Integer(), "0"),
            sa.Column("worth", sa.Double()),
            sa.Column("rubric", sa.JSON()),
        ],
        "issued_variants": [
            *(sa.Column(name, sa.DateTime()) for name in ("opens_at", "started_at", "finished_at")),
            sa.Column("former_group", sa.Text()),
        ],
        "allowances": [_needed("extra_minutes", sa.Integer(), "0")],
        "drafts": [sa.Column("collect_at", sa.DateTime())],
        "manual_marks": [sa.Column("rubric", sa.JSON())],
        "memberships": [sa.Column("groups", sa.JSON())],
        "scores": [sa.Column("late_from", sa.DateTime())],
    }
    for table, columns in added.items():
        for column in columns:
            op.add_column(table, column)
    op.create_index(op.f("ix_drafts_collect_at"), "drafts", ["collect_at"])
    op.create_index(op.f("ix_scores_assignment_id_max_points"), "scores", ["assignment_id", "max_points"])
    # Stale rows get their new column as soon as the migrations end.
    op.execute("UPDATE scores SET stale_stamp = 'migrated'")

    _create(
        "grading_schemes",
        ["course_id"],
        *_ids("course_id"),
        _needed("by_points", sa.Boolean()),
        _needed("scale", sa.Text()),
        _needed("thresholds", sa.JSON()),
        _needed("categories", sa.JSON()),
        indexed=[],
    )
    _create(
        "grade_columns",
        ["id"],
        *_ids("id", "course_id"),
        _needed("title", sa.Text()),
        _needed("max_points", sa.Double()),
        _needed("is_shown", sa.Boolean()),
        *_counting(),
        indexed=["course_id"],
        sqlite_autoincrement=True,
    )
    _create(
        "column_grades",
        ["column_id", "student_id"],
        *_ids("column_id", "student_id"),
        sa.Column("points", sa.Double()),
        indexed=["student_id"],
    )
    _create(
        "excusals",
        ["id"],
        *_ids("id", "student_id"),
        sa.Column("assignment_id", sa.Integer()),
        sa.Column("column_id", sa.Integer()),
        indexed=["student_id"],
    )
    _create(
        "decisions",
        ["id"],
        *_ids("id", "assignment_id", "student_id"),
        _needed("stage", sa.Text()),
        _needed("comment", sa.Text()),
        sa.Column("account_id", sa.Integer()),
        _needed("made_at", sa.DateTime()),
        indexed=["assignment_id", "student_id"],
        sqlite_autoincrement=True,
    )
    _create(
        "defences",
        ["id"],
        *_ids("id", "issued_variant_id", "account_id"),
        _needed("given_at", sa.DateTime()),
        *(_needed(name, sa.JSON()) for name in ("givens", "steps", "typed")),
        _needed("language", sa.Text()),
        sa.Column("answered_at", sa.DateTime()),
        sa.Column("marking", sa.JSON()),
        indexed=["issued_variant_id"],
        sqlite_autoincrement=True,
    )
    _create(
        "desk_claims",
        ["issued_variant_id"],
        *_ids("issued_variant_id", "account_id"),
        _needed("until", sa.DateTime()),
        indexed=[],
    )
    _create(
        "saved_comments", ["id"], *_ids("id", "course_id"), _needed("text", sa.Text()), indexed=["course_id"]
    )
