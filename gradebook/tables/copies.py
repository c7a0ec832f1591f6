"""Records read without the ORM, whose loading costs several times what the query does."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, TypeVar

from sqlalchemy import Column, Connection, inspect
from sqlalchemy.orm import Session

from gradebook.tables.base import Record

Copied = TypeVar("Copied", bound=Record)


def columns_of(*kinds: type[Record]) -> list[Column[Any]]:
    """What to select for `copy_of`."""
    return [column for kind in kinds for column in inspect(kind).columns]


def copy_of(kind: type[Copied], values: Iterator[Any], **related: Record) -> Copied:
    """Takes its columns, and leaves the rest of the row. A copy is in no session: changing it stores nothing."""
    blank, names = _pattern(kind)
    copy: Copied = blank()
    copy.__dict__.update(zip(names, values, strict=False), **related)
    return copy


@cache
def _pattern(kind: type[Record]) -> tuple[Callable[[], Any], list[str]]:
    Record.registry.configure()
    mapper = inspect(kind)
    return mapper.class_manager.new_instance, mapper.columns.keys()


def direct(source: Session | Connection) -> Connection:
    """For statements that bypass the ORM. They see what a session has changed so far."""
    if isinstance(source, Connection):
        return source
    source.flush()
    return source.connection()
