"""A roster from an LMS. It waits in a preview, as a file does."""

import json
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from gradebook.database import Database
from gradebook.importing.recognising import Answers, IdentityDoubt, IdentityQuestion
from gradebook.importing.roster_changes import Details, RosterChanges, RosterStudent
from gradebook.importing.uploads import UploadKind, add_upload
from gradebook.lti.claims import Person
from gradebook.lti.known_people import KnownPeople, known_people, noted, put_aside, tie
from gradebook.lti.links import staff_link
from gradebook.lti.matching import Matcher
from gradebook.outbox import cause_of, new_errand
from gradebook.people.students import Enrolment, apply_changes, locked_course, roster
from gradebook.tables import Errand, LmsCall, LmsCourse, LmsScore, LmsStudent, Student, Upload
from grader.messages import Message, Refusal
from variants.importing.rosters.reading import RosterEntry


def ask_for_roster(database: Database, account_id: int, link_id: int) -> Upload:
    with database.writing() as session:
        link = staff_link(session, account_id, link_id, instructor=True)
        if not link.members_url:
            raise Refusal("This LMS does not share its list of students. Its administrator can allow that.")
        session.execute(delete(Upload).filter_by(account_id=account_id, lms_course_id=link.id))
        upload = add_upload(
            session,
            account_id,
            link.course_id,
            UploadKind.ROSTER,
            (b"", link.title or link.platform.name),
            {},
        )
        upload.lms_course_id = link.id
        session.flush()
        session.add(
            new_errand(
                LmsCall.ROSTER, platform_id=link.platform_id, lms_course_id=link.id, upload_id=upload.id
            )
        )
        return upload


def why_not_fetched(database: Database, upload: Upload) -> Message | None:
    return next(map(cause_of, database.scalars(select(Errand).filter_by(upload_id=upload.id))), None)


def people_in(upload: Upload) -> list[Person]:
    return [Person(**each) for each in json.loads(upload.content)["people"]]


def _known(session: Session, link: LmsCourse) -> dict[str, LmsStudent]:
    return {
        each.subject: each for each in session.scalars(select(LmsStudent).filter_by(lms_course_id=link.id))
    }


def _link(session: Session, upload: Upload) -> LmsCourse:
    assert upload.lms_course_id
    return staff_link(session, upload.account_id, upload.lms_course_id, instructor=True)


@dataclass(frozen=True)
class Comparison:
    changes: RosterChanges
    listed: Sequence[Person]  # one for each of the changes' listed students
    left_out: Sequence[Person]  # staff, and those whom an instructor has put aside


def compare_with_lms(database: Database, upload: Upload, answers: Answers, group: str) -> Comparison:
    with database.reading() as session:
        link = _link(session, upload)
        return _compare(session, link, roster(session, link.course_id), people_in(upload), answers, group)


def enrol_from_lms(
    database: Database,
    upload: Upload,
    answers: Answers,
    group: str,
    leaving: Collection[int],
    not_ours: Collection[int],
) -> Enrolment:
    """`not_ours` are places among the new students."""
    people = people_in(upload)
    with database.writing() as session:
        database.lock_installation(session)  # as a launch does
        link = _link(session, upload)
        course = locked_course(session, upload.account_id, link.course_id)
        students, known = roster(session, course.id), _known(session, link)
        found = _compare(session, link, students, people, answers, group)
        if not_ours:
            new = [
                person
                for person, each in zip(found.listed, found.changes.listed, strict=True)
                if not each.student
            ]
            for person in (new[place] for place in set(not_ours)):
                session.add(each := noted(known.get(person.subject), link, person))
                put_aside(each)
            found = _compare(session, link, students, people, answers, group)
        done = apply_changes(session, upload.account_id, course, students, found.changes, leaving)
        added = iter(roster(session, course.id)[len(students) :])
        for person, listed in zip(found.listed, found.changes.listed, strict=True):
            session.add(each := noted(known.get(person.subject), link, person))
            tie(each, (listed.student or next(added)).id)
        _note_who_is_gone(session, known, json.loads(upload.content)["gone"])
        return done


def _note_who_is_gone(session: Session, known: dict[str, LmsStudent], gone: Iterable[str]) -> None:
    """The LMS would refuse their scores for ever."""
    for subject in known.keys() & gone:
        known[subject].is_gone = True
    cells = select(LmsScore.id).join(LmsStudent).where(LmsStudent.is_gone)
    session.execute(delete(Errand).where(Errand.lms_score_id.in_(cells)))


def _compare(
    session: Session,
    link: LmsCourse,
    students: Sequence[Student],
    people: Sequence[Person],
    answers: Answers,
    group: str,
) -> Comparison:
    known = known_people(session, link)
    aside = select(LmsStudent.subject).filter_by(lms_course_id=link.id, is_doubted=True, is_waiting=False)
    left_out = (known.staff | set(session.scalars(aside))) - known.students.keys()
    rows = {row: each for row, each in enumerate(people) if each.subject not in left_out}
    matches, questions = _recognise(students, known, rows, answers)
    found = {each.id for each in matches.values()}
    for question in (each for each in questions if each.is_open):
        del rows[question.row]
        found.update(student.id for student in question.candidates)
    elsewhere = (
        select(LmsStudent.student_id)
        .join(LmsCourse)
        .where(LmsCourse.course_id == link.course_id, LmsCourse.id != link.id, ~LmsStudent.is_gone)
    )
    found.update(filter(None, session.scalars(elsewhere)))
    listed = _as_they_will_be(students, [(person, matches.get(row)) for row, person in rows.items()], group)
    gone = [each for each in students if each.id not in found and not each.left_at]
    return Comparison(
        RosterChanges(listed, gone, questions),
        list(rows.values()),
        [each for each in people if each.subject in left_out],
    )


def _as_they_will_be(
    students: Sequence[Student], matched: Sequence[tuple[Person, Student | None]], group: str
) -> list[RosterStudent]:
    holders, listed = {each.code.casefold(): each for each in students}, []
    codes = set(holders)
    last = max(
        (each.list_number for each in students if each.group_name.casefold() == group.casefold()), default=0
    )
    for person, student in matched:
        code = "" if person.code.casefold() in codes else person.code
        if student:
            # The department's list has the name for the dean's sheet, and the number that a rule goes by.
            old = Details.of(student)
            listed.append(
                RosterStudent(replace(old, code=old.code or code, email=old.email or person.email), student)
            )
        else:
            last += 1
            details = Details(code, person.name, group, last, person.email)
            listed.append(RosterStudent(details, None, id_holder=holders.get(person.code.casefold())))
        codes.add(listed[-1].details.code.casefold())
    return listed


def _recognise(
    students: Sequence[Student], known: KnownPeople, people: dict[int, Person], answers: Answers
) -> tuple[dict[int, Student], list[IdentityQuestion]]:
    by_id, matcher = {each.id: each for each in students}, Matcher(students, known.taken)
    matches = {
        row: by_id[known.students[each.subject]]
        for row, each in people.items()
        if each.subject in known.students
    }
    found = {row: matcher.match(each) for row, each in people.items() if row not in matches}
    claims = Counter(each.certain for each in found.values())
    for row, each in found.items():
        if each.certain and claims[each.certain] == 1 and people[row].subject not in known.doubted:
            matches[row] = each.certain
    certain, questions = set(matches.values()), []
    taken = set(certain)
    for row, each in found.items():
        candidates = [student for student in each.candidates if student not in certain]
        if row in matches or not candidates:
            continue
        chosen = next((one for one in candidates if one.id == answers.get(row) and one not in taken), None)
        if chosen:
            matches[row] = chosen
            taken.add(chosen)
        person, doubt = people[row], IdentityDoubt.NAME if each.is_by_name else IdentityDoubt.ID
        is_open = chosen is None and answers.get(row, 0) is not None
        questions.append(
            IdentityQuestion(
                row, RosterEntry(person.code, person.name, person.email), doubt, candidates, is_open
            )
        )
    return matches, questions
