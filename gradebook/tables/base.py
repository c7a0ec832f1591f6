"""What all records share."""

from datetime import UTC, datetime
from typing import Any, ClassVar

from sqlalchemy import JSON, DateTime, Dialect, Double, MetaData, Text, TypeDecorator
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

from grader.topics import TopicSettings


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


class HasTopicSettings:
    topic_settings: Mapped[dict[str, Any]]

    @property
    def signs(self) -> TopicSettings:
        return TopicSettings(**self.topic_settings)

    @signs.setter
    def signs(self, settings: TopicSettings) -> None:
        self.topic_settings = dict(settings)
