"""Which language each person reads: their own choice, or else their course's."""

from sqlalchemy import select, update

from gradebook.database import Database
from gradebook.tables import Account, Course, Membership, Student
from grader.messages import Message, Refusal
from grader.reading.numbers import LANGUAGES


def language_of(database: Database, person: Account | Student) -> str | None:
    """Staff who have not chosen get that of their newest course, and None if they have no course."""
    if isinstance(person, Student):
        return person.reading_language
    if person.language:
        return person.language
    with database.reading() as session:
        courses = select(Course.language).join(Membership).where(Membership.account_id == person.id)
        return session.scalar(courses.order_by(Course.id.desc()).limit(1))


def check_language(language: str) -> None:
    if language not in LANGUAGES:
        raise Refusal("Choose one from the list.").at(Message("Language"))


def choose_language(database: Database, person: Account | Student, language: str) -> None:
    check_language(language)
    table = type(person)
    with database.writing() as session:
        session.execute(update(table).where(table.id == person.id).values(language=language))
