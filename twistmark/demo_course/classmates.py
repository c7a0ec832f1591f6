"""The made-up class's submissions: some right, some with typical mistakes, one copied."""

import random
from collections.abc import Sequence
from dataclasses import replace

from gradebook.answering import submitting
from gradebook.database import Database
from gradebook.marking.marking_jobs import mark_submission
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Student
from variants import simulated_students


def submit_as_a_class(database: Database, assignment_id: int, students: Sequence[Student]) -> None:
    chance = random.Random(3)
    last_sheets: dict[int, dict[str, str]] = {}
    for position, student in enumerate(students):
        for work in submitting.own_work(database, student.id):
            if work.assignment.id != assignment_id:
                continue
            copied = last_sheets.get(work.part_id, {}) if position == 7 else {}
            is_usable = copied.keys() >= {step.id for step in work.variant.layout.asked}
            for sheet in [copied] if is_usable else _attempts(work, position, chance):
                receipt = submitting.submit(database, student.id, work.id, sheet, "en")
                mark_submission(database, receipt.submission_id)
                last_sheets[work.part_id] = sheet


def _attempts(work: StudentProblem, position: int, chance: random.Random) -> list[dict[str, str]]:
    variant = work.variant
    careful = simulated_students.SimulatedStudent(convention=chance.choice(variant.conventions[:2]))
    habits = dict(simulated_students.mistaken_students(variant.layout))
    mistaken = replace(habits[chance.choice(sorted(habits))], convention=careful.convention)
    numbers = [step.id for step in variant.layout.asked if step.kind.is_continuous]
    hasty = replace(careful, slips=dict.fromkeys(numbers[1:4], lambda value: value * 1.15))
    by_position = ([careful], [mistaken], [mistaken, careful], [hasty], [mistaken], [mistaken], [careful])
    return [student.sheet(variant) for student in by_position[position % len(by_position)]]
