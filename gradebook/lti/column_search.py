"""Asks an LMS which columns its gradebook has for us, and makes one if staff want it."""

from datetime import timedelta
from typing import Any

from gradebook import outbox
from gradebook.database import Database
from gradebook.lti.calls import NOT_UNDERSTOOD, ask_service, pages_of
from gradebook.lti.claims import Scope, id_in, text_in
from gradebook.lti.columns import NO_COLUMN, Search, compare_columns, has_column, line_item_of
from gradebook.lti.hosts import MAX_URL, origin_of
from gradebook.outbox import Undelivered
from gradebook.tables import Assignment, Errand, LmsCourse, now

_SECOND_ACTIVITY_WITHIN = timedelta(hours=2)


def find_column(database: Database, errand: Errand) -> None:
    """So that scores go back even if nobody opens the assignment from the LMS."""
    with database.reading() as session:
        link = session.get_one(LmsCourse, errand.lms_course_id)
        assignment = session.get_one(Assignment, errand.assignment_id)
        wanted = line_item_of(session, assignment)
    of_service = (database, link.platform, Scope.COLUMNS if link.may_add_columns else Scope.READING_COLUMNS)
    why, listed = Search(errand.details["why"]), dict[str, str]()
    for page in pages_of(
        *of_service, link.line_items_url, "application/vnd.ims.lis.v2.lineitemcontainer+json"
    ):
        if not isinstance(page, list):
            raise Undelivered(NOT_UNDERSTOOD)
        listed |= {_column_url(each): text_in(each, "resourceId") for each in page}

    def take_in() -> bool:
        """Returns whether the search is over."""
        with database.writing() as session:
            database.lock_installation(session)
            if session.get(Errand, errand.id) is None:  # staff have stopped it meanwhile
                return True
            present = session.get_one(LmsCourse, link.id)
            is_new = compare_columns(session, present, assignment, listed, is_picked=why is Search.PICKED)
            # A pick may add a second activity, or only select the first one's content again.
            may_come = why is Search.PICKED and now() < errand.created_at + _SECOND_ACTIVITY_WITHIN
            if is_over := is_new or (has_column(session, link, assignment.id) and not may_come):
                outbox.drop(session, errand)
            return is_over

    if take_in():
        return
    if why is not Search.ASKED or not link.may_add_columns:
        raise Undelivered(NO_COLUMN)
    made = ask_service(*of_service, link.line_items_url, "application/vnd.ims.lis.v2.lineitem+json", wanted)
    listed[_column_url(made.content)] = assignment.link_key
    take_in()


def _column_url(line_item: Any) -> str:
    if not origin_of(url := id_in(line_item, "id", limit=MAX_URL)):
        raise Undelivered(NOT_UNDERSTOOD)
    return url
