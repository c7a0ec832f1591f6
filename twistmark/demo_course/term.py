"""The demo's term, about half-way through. The first student has only the torsion homework open."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

from gradebook.acceptance.decisions import decide
from gradebook.answering.attachments import attach
from gradebook.answering.submitting import own_work
from gradebook.database import Database
from gradebook.grades.columns import add_column, enter_points
from gradebook.grades.scales import USUAL_THRESHOLDS, Scale
from gradebook.grades.scheme import Weighting, assignment_key, column_key, set_scheme
from gradebook.grades.totals import Category, Grading
from gradebook.marking.by_hand import mark_drawing
from gradebook.marking.rubrics import set_rubric
from gradebook.people.students import students_of
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import LateWork, Student, now
from gradebook.tables.acceptance import Stage as Stage
from gradebook.tables.assignments import Dates as Dates
from gradebook.teaching.assignments import (
    AssignmentSettings,
    create_assignment,
    outline_of,
    update_assignment,
)
from gradebook.teaching.groups import set_groups
from gradebook.teaching.issuing import issue
from gradebook.teaching.marking_rules import MarkingRules, PartPoints, set_marking_rules
from gradebook.teaching.parts import add_part, set_worths
from gradebook.teaching.releasing import release_solutions
from gradebook.timed.sitting import finish_test, start_test
from grader.problem import Problem
from grader.rules import Rules
from grader.solving import Variant
from grader.topics import TopicSettings
from twistmark.demo_course.classmates import submit_as_a_class
from twistmark.demo_course.sketches import sketch_of
from variants.adapting.asking import asked_of, with_asked
from variants.catalogue import built_in_problem
from variants.importing.variant_table import read_variant_table
from variants.sampling import draw_variants

ISSUED = 4
_FIRST_GROUP, _SECOND_GROUP = "ME-21", "ME-22"
_HOMEWORK = "Homework"


class DemoTerm:
    def __init__(self, database: Database, instructor_id: int, course_id: int) -> None:
        self.database, self.staff, self.course_id = database, (database, instructor_id), course_id
        self.students = students_of(*self.staff, course_id)
        self.weights: dict[str, Weighting] = {}

    def play(self) -> None:
        self._tubes()
        self._beam()
        self._torsion()
        test = self._create(
            AssignmentSettings("Test: a stepped bar", minutes=45, room_code="4721"), "axial-bar"
        )
        self.weights[assignment_key(test)] = Weighting(20)
        self._gradebook()
        self._sit(test)

    def _create(self, settings: AssignmentSettings, *problems: str | Problem | Sequence[Variant]) -> int:
        first, *others = [
            (draw_variants(each, 12, "demo"), "demo") if isinstance(each, Problem) else (each, None)
            for each in (built_in_problem(each) if isinstance(each, str) else each for each in problems)
        ]
        id = create_assignment(*self.staff, self.course_id, settings.title, settings.attempt_limit, *first).id
        for drawn in others:
            add_part(*self.staff, id, *drawn)
        update_assignment(*self.staff, id, settings)
        self.weights[assignment_key(id)] = Weighting(1, _HOMEWORK, settings.needs_acceptance)
        return id

    def _work_in(self, assignment_id: int, student: Student) -> StudentProblem:
        return next(
            each for each in own_work(self.database, student.id) if each.assignment.id == assignment_id
        )

    def _tubes(self) -> None:
        """Several problems, each with its own points."""
        title = "Homework 1: tubes, springs and joints"
        id = self._create(
            AssignmentSettings(title), "hollow-shaft-check", "helical-spring", "flange-coupling"
        )
        set_worths(*self.staff, id, {part.id: 10 for part in outline_of(*self.staff, id).parts})
        issue(*self.staff, id)
        submit_as_a_class(self.database, id, self.students[:-1])
        release_solutions(*self.staff, id)

    def _beam(self) -> None:
        """Its diagrams are drawn on the page."""
        whole = built_in_problem("supported-beam")
        asked = replace(asked_of(whole), diagrams={"Q": "draw", "M": "draw"}, critical=frozenset("M"))
        drawn, _ = with_asked(whole, asked)
        id = self._create(AssignmentSettings("Homework 2: a steel beam", allows_practice=True), drawn)
        issue(*self.staff, id)
        submit_as_a_class(self.database, id, self.students[::-1])
        release_solutions(*self.staff, id)

    def _torsion(self) -> None:
        """From the department's table, with drawings to mark, and works at every stage of acceptance."""
        content = (Path(__file__).parent / "variants.csv").read_bytes()
        table = read_variant_table(content, "variants.csv", built_in_problem("shaft-design"), TopicSettings())
        # Late work is taken, so that a demo which is kept stays open.
        settings = AssignmentSettings(
            "Homework 3: torsion", late_work=LateWork.FLAT, late_penalty=0.2, needs_acceptance=True
        )
        id = self._create(settings, table.variants)
        (part,) = outline_of(*self.staff, id).parts
        set_marking_rules(*self.staff, id, MarkingRules(Rules(), {part.id: PartPoints({}, drawing=4)}))
        faults = [
            ("A jump is missing or reversed", 2.0),
            ("Ordinates are not labelled", 1.0),
            ("No signs or hatching", 0.5),
        ]
        set_rubric(
            *self.staff, part.id, faults, ["Neat and clear.", "Draw the diagram under the shaft, to scale."]
        )
        dates = {_FIRST_GROUP: Dates(None, _day(10, 23, 59)), _SECOND_GROUP: Dates(None, _day(12, 23, 59))}
        set_groups(*self.staff, id, None, dates)
        issue(*self.staff, id)
        submit_as_a_class(self.database, id, self.students[1:-2])
        works = [self._work_in(id, student) for student in self.students[1:7]]
        for work in works:
            attach(self.database, work.student.id, work.id, sketch_of(work), "diagram.png")
        for work, stage, comment in zip(
            works,
            (Stage.ACCEPTED, Stage.RETURNED, Stage.TO_DEFEND),
            (
                "",
                "Check the signs of the torques, then correct the steps that follow from them.",
                "Thursday, room 214.",
            ),
            strict=False,
        ):
            mark_drawing(*self.staff, work.id, 3, "", [faults[1][0]])
            decide(*self.staff, work.id, stage, comment)

    def _gradebook(self) -> None:
        lab, exam = (
            add_column(*self.staff, self.course_id, *each) for each in (("Laboratory", 10), ("Exam", 40))
        )
        enter_points(
            *self.staff, lab, {each.id: 10 - place * 3 % 5 for place, each in enumerate(self.students)}
        )
        self.weights |= {column_key(lab): Weighting(10), column_key(exam): Weighting(40)}
        grading = Grading(False, Scale.FIVE, USUAL_THRESHOLDS[Scale.FIVE], {_HOMEWORK: Category(30)})
        set_scheme(*self.staff, self.course_id, grading, self.weights)

    def _sit(self, test: int) -> None:
        """The second group is in the room now, and the first sits it next week."""
        sitting_now = now().replace(second=0, microsecond=0)
        dates = {
            _FIRST_GROUP: Dates(_day(7, 10), _day(7, 11, 30)),
            _SECOND_GROUP: Dates(sitting_now - timedelta(minutes=10), sitting_now + timedelta(minutes=80)),
        }
        set_groups(*self.staff, test, list(dates), dates)
        issue(*self.staff, test)
        sitters = self.students[6:11]
        for student in sitters:
            start_test(self.database, student.id, self._work_in(test, student).id, "4721")
        submit_as_a_class(self.database, test, sitters[:3])
        for student in sitters[:2]:
            finish_test(self.database, student.id, self._work_in(test, student).id)


def _day(days: int, hour: int, minute: int = 0) -> datetime:
    return (now() + timedelta(days=days)).replace(hour=hour, minute=minute, second=0, microsecond=0)
