"""An archived course can be read and exported, but not changed. `gradebook.access` sees to that."""

from gradebook import audit
from gradebook.access import membership
from gradebook.database import Database
from gradebook.tables import now
from grader.messages import Message


def set_archived(database: Database, account_id: int, course_id: int, is_archived: bool) -> None:
    with database.writing() as session:
        course = membership(session, account_id, course_id, instructor=True, even_archived=True).course
        if is_archived != bool(course.archived_at):
            course.archived_at = now() if is_archived else None
            what = Message("Archived the course.") if is_archived else Message("Reopened the course.")
            audit.record(session, account_id, course, what)
