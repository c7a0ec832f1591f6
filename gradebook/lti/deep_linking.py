"""The assignments that a teacher picks, as activities for the LMS."""

from collections.abc import Collection, Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook.database import Database
from gradebook.entries import new_stamp
from gradebook.lti.claims import ASSIGNMENT, CLAIM, DEEP_LINKING, VERSION
from gradebook.lti.columns import Search, line_item_of, look_for_column, switch
from gradebook.lti.keys import signed
from gradebook.lti.launches import Arrival
from gradebook.lti.links import staff_link
from gradebook.tables import Assignment, LmsCourse


def _offered(session: Session, link: LmsCourse) -> Sequence[Assignment]:
    listed = select(Assignment).filter_by(course_id=link.course_id, withdrawn_at=None)
    return session.scalars(listed.order_by(Assignment.id)).all()


def offered_assignments(database: Database, account_id: int, link_id: int) -> Sequence[Assignment]:
    with database.reading() as session:
        return _offered(session, staff_link(session, account_id, link_id, instructor=True))


def expect_columns(database: Database, account_id: int, link_id: int, picked: Collection[int]) -> None:
    with database.writing() as session:
        database.lock_installation(session)  # as a launch does
        link = staff_link(session, account_id, link_id, instructor=True)
        for assignment in (each for each in _offered(session, link) if each.id in picked):
            switch(session, link, assignment, is_on=True)
            look_for_column(session, link, assignment.id, Search.PICKED)


def picked_message(
    database: Database,
    account_id: int,
    link_id: int,
    arrival: Arrival,
    picked: Collection[int],
    launch_url: str,
) -> str:
    """Signed, for the teacher's browser to take to the LMS."""
    with database.reading() as session:
        items = [
            {
                "type": "ltiResourceLink",
                "title": each.title,
                "url": launch_url,
                "custom": {ASSIGNMENT: each.link_key},
                "lineItem": line_item_of(session, each),
                "window": {"targetName": "_blank"},
            }
            for each in _offered(session, staff_link(session, account_id, link_id, instructor=True))
            if each.id in picked
        ]
    launch = arrival.launch
    claims = {
        "iss": arrival.platform.client_id,
        "aud": arrival.platform.issuer,
        "nonce": new_stamp(),
        CLAIM + "message_type": "LtiDeepLinkingResponse",
        CLAIM + "version": VERSION,
        CLAIM + "deployment_id": launch.deployment_id,
        DEEP_LINKING + "content_items": items,
    }
    return signed(
        database, claims | ({} if launch.return_data is None else {DEEP_LINKING + "data": launch.return_data})
    )
