"""Times as staff type them, in the course's zone."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from grader.messages import Refusal, excerpt


def read_local_time(text: str, time_zone: str) -> datetime | None:
    """None for a blank. A time that a clock change skips or repeats is refused."""
    if not text.strip():
        return None
    try:
        wall = datetime.fromisoformat(text.strip())
    except ValueError:
        wall = None
    if wall is None or wall.tzinfo or ":" not in text or not 2000 <= wall.year < 2200:
        raise Refusal("“{text}” is not a date and a time, such as 2030-03-21 23:59.", text=excerpt(text))
    zone = ZoneInfo(time_zone)
    first, second = (wall.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
    if first > second:
        raise Refusal("The clocks in {zone} skip this time. Choose another hour.", zone=time_zone)
    if first < second:
        raise Refusal("The clocks in {zone} show this time twice. Choose another hour.", zone=time_zone)
    return first


def local(moment: datetime, time_zone: str) -> datetime:
    return moment.astimezone(ZoneInfo(time_zone))


def days_later(moment: datetime, days: timedelta, time_zone: str) -> datetime:
    """It keeps its clock time, across a clock change too."""
    return (local(moment, time_zone) + days).astimezone(UTC)


def local_field(moment: datetime | None, time_zone: str) -> str:
    """As a form's datetime-local field takes it."""
    return f"{local(moment, time_zone):%Y-%m-%dT%H:%M}" if moment else ""
