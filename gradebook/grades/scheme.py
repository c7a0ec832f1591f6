"""What counts in a course's total, and for how much."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.access import membership
from gradebook.database import Database
from gradebook.entries import one_line, required_line
from gradebook.grades.scales import SCALE_NAMES, USUAL_THRESHOLDS, Scale
from gradebook.grades.totals import Category, Grading, Item
from gradebook.tables import Assignment, Course, Score
from gradebook.tables.grades import GradeColumn as GradeColumn
from gradebook.tables.grades import GradingScheme as GradingScheme
from grader.messages import Message, Refusal, require_whole, require_within

MAX_WEIGHT = 1000
MAX_DROPS = 20


@dataclass(frozen=True)
class Weighting:
    """Of one assignment or column."""

    weight: float = 1
    category: str = ""
    admits_to_exam: bool = False


@dataclass(frozen=True)
class Syllabus:
    course: Course
    scheme: Grading
    items: Sequence[Item]

    @property
    def categories(self) -> list[str]:
        return list(dict.fromkeys(item.category for item in self.items if item.category))


def syllabus_in(session: Session, course: Course, *, with_drafts: bool = False) -> Syllabus:
    stored, scheme = session.get(GradingScheme, course.id), Grading()
    if stored:
        categories = {name: Category(*each) for name, each in stored.categories.items()}
        scheme = Grading(stored.by_points, Scale(stored.scale), stored.thresholds, categories)
    listed = select(Assignment).filter_by(course_id=course.id, withdrawn_at=None).order_by(Assignment.id)
    assignments = [each for each in session.scalars(listed) if with_drafts or each.issued_at]
    most: dict[int, float | None] = {}
    if scheme.by_points:
        # A structure's variants differ in their steps, but an assignment must weigh the same for all.
        largest = (
            select(func.max(Score.max_points)).where(Score.assignment_id == Assignment.id).scalar_subquery()
        )
        most = dict(session.execute(select(Assignment.id, largest).filter_by(course_id=course.id)).all())

    def item(record: Assignment | GradeColumn, key: str, points: float | None, admits: bool = False) -> Item:
        weight = record.weight * ((points or 0) if scheme.by_points else 1)
        return Item(record, key, record.title, record.category, weight, points, admits)

    columns = session.scalars(select(GradeColumn).filter_by(course_id=course.id).order_by(GradeColumn.id))
    items = [
        item(each, assignment_key(each.id), most.get(each.id), each.admits_to_exam and each.needs_acceptance)
        for each in assignments
    ]
    return Syllabus(
        course, scheme, items + [item(each, column_key(each.id), each.max_points) for each in columns]
    )


def assignment_key(id: int) -> str:
    return f"a{id}"


def column_key(id: int) -> str:
    return f"c{id}"


def syllabus_of(database: Database, account_id: int, course_id: int) -> Syllabus:
    """For instructors, with the drafts."""
    with database.reading() as session:
        return syllabus_in(
            session, membership(session, account_id, course_id, instructor=True).course, with_drafts=True
        )


def set_scheme(
    database: Database, account_id: int, course_id: int, scheme: Grading, weightings: Mapping[str, Weighting]
) -> None:
    """`weightings` is by the items' keys. Those that it lacks stay as they are."""
    _check(scheme)
    with database.writing() as session:
        course = membership(session, account_id, course_id, instructor=True).course
        before = syllabus_in(session, course, with_drafts=True)
        for item in before.items:
            if wanted := weightings.get(item.key):
                _set_weighting(session, account_id, course, item.record, wanted)
        used = {item.record.category for item in before.items}
        scheme = replace(scheme, categories={**_renamed(scheme, before.items), **scheme.categories})
        categories = {
            name: each for name, each in scheme.categories.items() if name in used and each != Category()
        }
        if replace(scheme, categories=categories, thresholds=list(scheme.thresholds)) != replace(
            before.scheme, thresholds=list(before.scheme.thresholds)
        ):
            stored = session.get(GradingScheme, course_id) or GradingScheme(course_id=course_id)
            stored.by_points, stored.scale, stored.thresholds = (
                scheme.by_points,
                scheme.scale,
                list(scheme.thresholds),
            )
            stored.categories = {name: list(each) for name, each in categories.items()}
            session.add(stored)
            audit.record(session, account_id, course, Message("Changed the gradebook's categories or scale."))


def _renamed(scheme: Grading, items: Sequence[Item]) -> dict[str, Category]:
    """A category keeps its settings when all its works go to one new name. The items' records have the new names."""
    names = defaultdict(set)
    for item in items:
        names[item.category].add(item.record.category)
    return {
        new: scheme.category(old)
        for old, (new, *more) in names.items()
        if old and new and not more and new not in names
    }


def _check(scheme: Grading) -> None:
    thresholds, place = list(scheme.thresholds), SCALE_NAMES[scheme.scale]
    for each in thresholds:
        require_within(each, 0, 100, place)
    if (
        len(thresholds) != len(USUAL_THRESHOLDS[scheme.scale])
        or sorted(set(thresholds), reverse=True) != thresholds
    ):
        raise Refusal("Each grade must begin lower than the one above it.").at(place)
    for name, category in scheme.categories.items():
        require_within(category.weight or 0, 0, MAX_WEIGHT, name)
        require_whole(category.drops, 0, MAX_DROPS, name)


def _set_weighting(
    session: Session, account_id: int, course: Course, record: Assignment | GradeColumn, wanted: Weighting
) -> None:
    require_within(wanted.weight, 0, MAX_WEIGHT, record.title)
    category = one_line(wanted.category) and required_line(wanted.category, Message("Category"))
    settings: dict[str, tuple[Message, object]] = {
        "weight": (Message("Relative weight"), float(wanted.weight)),
        "category": (Message("Category"), category),
    }
    if isinstance(record, Assignment) and record.needs_acceptance:
        settings["admits_to_exam"] = (Message("Needed for admission"), wanted.admits_to_exam)
    for name, (setting, value) in settings.items():
        if (old := getattr(record, name)) != value:
            setattr(record, name, value)
            audit.record(session, account_id, course, audit.change(setting, old, value).at(record.title))
