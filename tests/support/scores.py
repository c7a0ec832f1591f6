"""The stored scores beside those computed afresh from all the records."""

from sqlalchemy import select

from gradebook.records.loading import load_work
from gradebook.records.scores import score_columns
from gradebook.records.standing import standings_of
from gradebook.tables import Part, Score


def assert_scores_are_fresh(database):
    with database.reading() as session:
        work, computed = load_work(session), {}
        for assignment_id in {each.assignment.id for each in work}:
            parts = session.scalars(
                select(Part.id).filter_by(assignment_id=assignment_id).order_by(Part.id)
            ).all()
            students = {each.student for each in work if each.part_id in parts}
            for standing in standings_of(students, work, parts):
                computed[assignment_id, standing.student.id] = score_columns(standing)
        rows = session.execute(select(Score.__table__)).mappings()
        stored = {(row.pop("assignment_id"), row.pop("student_id")): row for row in map(dict, rows)}
    assert stored == computed
