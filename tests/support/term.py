"""A course with several assignments, in which every student has variant 1, and time that can pass."""

from dataclasses import replace
from datetime import timedelta

from sqlalchemy import select, update

from gradebook.acceptance import decisions
from gradebook.answering import attachments, submitting
from gradebook.answering.drafts import Edit, save_draft
from gradebook.importing.roster_changes import Details
from gradebook.marking.marking_jobs import mark_submission
from gradebook.people.students import correct_student
from gradebook.records.loading import load_standing
from gradebook.records.terms import NEVER
from gradebook.tables import Assignment, Record, now
from gradebook.tables.acceptance import Stage as Stage
from gradebook.tables.assignments import Dates as Dates
from gradebook.tables.base import UtcTime
from gradebook.teaching import issuing
from gradebook.teaching.assignments import AssignmentSettings, outline_of, update_assignment
from gradebook.teaching.groups import set_groups
from gradebook.teaching.marking_rules import MarkingRules, PartPoints, set_marking_rules
from gradebook.teaching.parts import add_part, part_table
from gradebook.timed.sitting import collect_drafts, start_test
from grader.rules import Rules
from tests.support.answering import picture
from tests.support.courses import RIGHT, TABLE

ONE_ROW = b"".join(TABLE.splitlines(keepends=True)[:2])


def first_answers(count):
    """So many right answers, each worth one of the twenty points."""
    return dict(list(RIGHT.items())[:count])


def hours(count):
    return now().replace(second=0, microsecond=0) + timedelta(hours=count)


def let_pass(database, **duration):
    """The clock cannot go forward, so every stored time goes back."""
    gone = timedelta(**duration)
    with database.writing() as session:
        for assignment in session.scalars(select(Assignment)):
            earlier = {
                group: Dates(*(each and each - gone for each in own))
                for group, own in assignment.own_dates.items()
            }
            session.execute(
                update(Assignment)
                .filter_by(id=assignment.id)
                .values(group_dates=Assignment(own_dates=earlier).group_dates)
            )
        for table in Record.metadata.sorted_tables:
            times = [column for column in table.columns if isinstance(column.type, UtcTime)]
            if not times or table.name in ("sent_forms", "ended_sessions", "upkeep_notes", "accounts"):
                continue
            for row in session.execute(select(*table.primary_key, *times)).mappings().all():
                moved = {
                    column.name: row[column] and row[column] - gone
                    for column in times
                    if row[column] != NEVER
                }
                session.execute(
                    update(table).where(*(key == row[key] for key in table.primary_key)).values(moved)
                )


class Homework:
    """One more assignment of a sample course. Students are given by their places on the roster."""

    def __init__(
        self, course, title="Homework", *, problems=1, groups=None, dates=None, issued=True, **settings
    ):
        self.course, self.database, self.staff = course, course.database, course.as_instructor
        self.id, self.title = course.new_assignment(title, table=ONE_ROW).id, title
        self.key, self.url = f"a{self.id}", f"/assignments/{self.id}"
        for _ in range(problems - 1):
            add_part(*self.staff, self.id, part_table(*self.staff, self.parts[0]).variants)
        self.change(**settings)
        if groups or dates:
            set_groups(*self.staff, self.id, groups, dates or {})
        if issued:
            self.issue()

    @property
    def parts(self):
        return [part.id for part in outline_of(*self.staff, self.id).parts]

    def issue(self):
        return issuing.issue(*self.staff, self.id)

    def change(self, **settings):
        self.settings = getattr(self, "settings", {}) | settings
        update_assignment(*self.staff, self.id, AssignmentSettings(self.title, **self.settings))

    def standing(self, student=0):
        with self.database.reading() as session:
            return load_standing(session, self.id, self.course.students[student].id)

    def work(self, student=0, problem=0):
        """As staff see it."""
        return self.standing(student).current[problem]

    def submit(self, answers, student=0, problem=0, *, marked=True):
        work = self.work(student, problem)
        answers = first_answers(answers) if isinstance(answers, int) else answers
        receipt = submitting.submit(self.database, work.student.id, work.id, answers, "en")
        if marked:
            mark_submission(self.database, receipt.submission_id)
        return receipt

    def draft(self, count, student=0, problem=0):
        work = self.work(student, problem)
        return save_draft(self.database, work.student.id, work.id, first_answers(count), "en", Edit())

    def start(self, student=0, code=""):
        work = self.work(student)
        start_test(self.database, work.student.id, work.id, code)

    def decide(self, stage, student=0, comment="See the second segment."):
        decisions.decide(*self.staff, self.work(student).id, Stage(stage), comment)

    def attach(self, student=0, shade=0):
        work = self.work(student)
        attachments.attach(self.database, work.student.id, work.id, picture(shade=shade), "diagrams.png")

    def allow_drawing(self, points=4):
        set_marking_rules(
            *self.staff, self.id, MarkingRules(Rules(), {self.parts[0]: PartPoints({}, points)})
        )
        return self


def timed_test(course, **settings):
    return Homework(course, "Test", **{"minutes": 30, "due_at": hours(2)} | settings)


def collect(database):
    """As the sweeper and a worker do."""
    collected = collect_drafts(database)
    for submission_id in collected:
        mark_submission(database, submission_id)
    return len(collected)


def move(course, student, group):
    moved = course.students[student]
    correct_student(*course.as_instructor, moved.id, replace(Details.of(moved), group=group))
