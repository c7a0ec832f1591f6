"""The problems that a course can assign: its own, and the built-in ones."""

from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook.access import membership
from gradebook.database import Database
from gradebook.tables import Assignment, OwnProblem
from grader.messages import Message, Refusal, excerpt
from grader.problem import Problem
from variants.adapting.schemes import turns_arrows, with_arrows_kept
from variants.catalogue import CHAPTERS, built_in_paths, built_in_problem, by_topic
from variants.problem_files.loading import trusted_problem

OWN_CHAPTER = "own"


@dataclass(frozen=True)
class Offer:
    value: str  # names it in a form or an address
    problem: Problem
    own_id: int | None = None


@dataclass(frozen=True)
class Chapter:
    title: Message
    topics: dict[str, list[Offer]]  # by their names in English

    @property
    def size(self) -> int:
        return sum(map(len, self.topics.values()))


def own_value(own_id: int) -> str:
    """No built-in id has an underscore."""
    return f"own_{own_id}"


def problems_on_offer(database: Database, account_id: int, course_id: int) -> dict[str, Chapter]:
    """The course's own come first, as a chapter of their own."""
    with database.reading() as session:
        membership(session, account_id, course_id)
        own = _own_offers(session, course_id)
    chapters = {OWN_CHAPTER: Chapter(Message("This course's own problems"), {"": own})}
    for id, title in CHAPTERS.items():
        topics = {
            topic: [Offer(each.id, each) for each in listed]
            for topic, listed in by_topic(id, with_banks=True).items()
        }
        chapters[id] = Chapter(title, topics)
    return {id: chapter for id, chapter in chapters.items() if chapter.size}


def offer_named(database: Database, account_id: int, course_id: int, value: str) -> Offer | None:
    with database.reading() as session:
        membership(session, account_id, course_id)
        if value in built_in_paths():
            return Offer(value, built_in_problem(value))
        return next((offer for offer in _own_offers(session, course_id) if offer.value == value), None)


def offered_problem(
    database: Database, account_id: int, course_id: int, value: str, draft: Assignment | None = None
) -> Problem:
    """For a draft whose sign rule is not the course's, an instructor's schemes keep their arrows."""
    offer = offer_named(database, account_id, course_id, value)
    if offer is None:
        raise Refusal("There is no problem “{id}”. Choose one from the list.", id=excerpt(value))
    is_turned = draft is not None and turns_arrows(draft.course.signs, draft.signs)
    return with_arrows_kept(offer.problem) if is_turned else offer.problem


def _own_offers(session: Session, course_id: int) -> list[Offer]:
    rows = session.scalars(
        select(OwnProblem).where(OwnProblem.course_id == course_id).order_by(OwnProblem.id)
    )
    return [Offer(own_value(row.id), trusted_problem(row.definition), row.id) for row in rows]
