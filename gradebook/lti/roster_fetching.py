"""Fetches an LMS's students, page by page, into the upload that waits for them."""

import json
from dataclasses import asdict
from typing import Any

from sqlalchemy import select, update

from gradebook import outbox
from gradebook.database import Database
from gradebook.entries import bare
from gradebook.lti.calls import NOT_UNDERSTOOD, pages_of, tried_once
from gradebook.lti.claims import LmsRole, Scope, found_in, id_in, person_in, role_of, text_in, texts_in
from gradebook.outbox import Undelivered
from gradebook.tables import Errand, LmsCourse, LmsStudent, Upload
from grader.messages import Message

MAX_MEMBERS = 20_000


def fetch_roster(database: Database, errand: Errand) -> None:
    with database.reading() as session:
        link = session.get_one(LmsCourse, errand.lms_course_id)
        known = set(session.scalars(select(LmsStudent.subject).filter_by(lms_course_id=link.id)))
    media_type = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
    students: dict[str, Any] = {}
    with tried_once():
        for page in pages_of(database, link.platform, Scope.ROSTER, link.members_url, media_type):
            members = found_in(page, "members")
            if not isinstance(members, list) or not all(id_in(each, "user_id") for each in members):
                raise Undelivered(NOT_UNDERSTOOD)
            students |= {id_in(each, "user_id"): each for each in members if _studies(each)}
            if len(students) > MAX_MEMBERS:
                raise Undelivered(Message("The LMS's answer is too long."))
    # As a group's list goes, since a rule may give variants by the place in it.
    ordered = sorted(
        students.items(), key=lambda each: [bare(text_in(each[1], name)) for name in ("family_name", "name")]
    )
    people = [asdict(person_in(each, id, text_in(each, "lis_person_sourcedid"))) for id, each in ordered]
    # Noted now: whoever joins while the preview waits is not in the list either.
    content = json.dumps({"people": people, "gone": sorted(known - students.keys())}).encode()
    with database.writing() as session:
        session.execute(update(Upload).filter_by(id=errand.upload_id).values(content=content))
        outbox.drop(session, errand)


def _studies(member: Any) -> bool:
    is_active = text_in(member, "status").lower() in ("", "active")
    return is_active and role_of(texts_in(member, "roles")) is LmsRole.STUDENT
