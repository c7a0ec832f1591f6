"""The log of who changed what. An entry is written in the transaction of its change."""

import re
from contextlib import suppress
from datetime import datetime
from typing import Any

from sqlalchemy.orm import Session

from gradebook.clock import local
from gradebook.tables import Assignment, AuditEntry, Course
from grader.messages import Message
from grader.units import Unit

_STORED_TIME = re.compile(r"2[01]\d\d-\d\d-\d\d \d\d:\d\d[+-]\d\d:\d\d")


def record(
    session: Session,
    account_id: int | None,
    about: Course | Assignment,
    what: Message,
    student_id: int | None = None,
) -> None:
    course_id, assignment_id = (
        (about.course_id, about.id) if isinstance(about, Assignment) else (about.id, None)
    )
    session.add(
        AuditEntry(
            course_id=course_id,
            account_id=account_id,
            assignment_id=assignment_id,
            student_id=student_id,
            message=stored_message(what),
        )
    )


def change(setting: Message, old: object, new: object) -> Message:
    def worded(value: object) -> object:
        if isinstance(value, bool):
            return Message("yes") if value else Message("no")
        return Message("none") if value in (None, "") else value

    return Message("{setting}: was {old}, now {new}.", setting=setting, old=worded(old), new=worded(new))


def stored_message(message: Message) -> dict[str, Any]:
    """As its key and values, so that it can be shown in any language."""

    def stored(value: object) -> object:
        if isinstance(value, Message):
            return stored_message(value)
        if isinstance(value, Unit):
            return value.printed
        return value.isoformat(" ", "minutes") if isinstance(value, datetime) else value

    return {"key": message.key, "values": {name: stored(value) for name, value in message.values.items()}}


def message_from(stored: dict[str, Any], time_zone: str) -> Message:
    def restored(value: Any) -> object:
        if isinstance(value, dict):
            return message_from(value, time_zone)
        if isinstance(value, str) and _STORED_TIME.fullmatch(value):
            with suppress(ValueError):  # a title may look like a time
                return local(datetime.fromisoformat(value), time_zone)
        return value

    return Message(stored["key"], **{name: restored(value) for name, value in stored["values"].items()})
