"""What all records share."""

from datetime import UTC, datetime
from functools import cache
from typing import Any, ClassVar

from sqlalchemy import (
    JSON,
    DateTime,
    Dialect,
    Double,
    MetaData,
    Text,
    TypeDecorator,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

from grader.conventions import CutSide, Sense, SignRule


def now() -> datetime:
    return datetime.now(UTC)


def has_happened_since(moment: datetime, event: datetime) -> bool:
    """A time in the future is only a clock that was set back."""
    return moment < event <= now()


class UtcTime(TypeDecorator[datetime]):
    """SQLite keeps no zone, so both databases store plain UTC."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Record(DeclarativeBase):
    # Named constraints can be altered by later migrations, on SQLite too.
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar = {str: Text, float: Double, datetime: UtcTime, dict[str, Any]: JSON}


class Secret(Record):
    __tablename__ = "secrets"
    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]


@cache
def _sign_rule(sense: str, cut_side: str) -> SignRule:
    return SignRule(Sense(sense), CutSide(cut_side))


class Signed:
    positive_sense: Mapped[str]
    cut_side: Mapped[str]

    @property
    def signs(self) -> SignRule:
        return _sign_rule(self.positive_sense, self.cut_side)

    @signs.setter
    def signs(self, rule: SignRule) -> None:
        self.positive_sense, self.cut_side = rule.sense.value, rule.cut_side.value
