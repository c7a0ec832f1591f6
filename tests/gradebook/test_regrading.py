"""Regrading. The sample's first variant has M1 = 2.3, and `RIGHT` is its key, worked by hand."""

import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from sqlalchemy import select

from gradebook.course_lifecycle.personal_data import rows_about
from gradebook.marking import marking_jobs
from gradebook.marking.replay import fresh_marking, replay
from gradebook.regrading import applying, correcting_rows, proposing
from gradebook.regrading.describing import regrade_report
from gradebook.regrading.planning import Planner
from gradebook.reports.documents import correction_text, feedback_sheet
from gradebook.tables import Manual, ManualMark, Part, RegradeEffect, Submission
from gradebook.teaching.marking_rules import MarkingRules, PartPoints, set_marking_rules
from gradebook.teaching.parts import append_rows
from grader.messages import Refusal
from grader.rules import Rules
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.visitors import pdf_text
from tests.validation.textbook_student import TextbookStudent

# 3% above the key of 0.03726, in a step on which only a yes or no depends.
NEARLY = {**RIGHT, "theta": "0.0384"}


def rules(course, tolerance=0.01, drawing=0, **points):
    wanted = MarkingRules(Rules(tolerance), {course.work().part_id: PartPoints(points, drawing)})
    return set_marking_rules(*course.as_instructor, course.assignment.id, wanted)


def row(course, **typed):
    return correcting_rows.propose_row(*course.as_instructor, course.work().part_id, "1", typed, "en")


def preview(course, regrade):
    applying.preview_regrade(*course.as_instructor, regrade.id)
    return regrade_report(*course.as_instructor, regrade.id)


def apply(course, report, may_fall, counting=iter):
    stamp = report.regrade.previewed_at.isoformat()
    applying.apply_regrade(*course.as_instructor, report.regrade.id, may_fall, stamp, counting)
    return report.regrade


def regrade(course, proposal, may_fall=True):
    return apply(course, preview(course, proposal), may_fall)


def undo(course, applied, may_fall=True):
    return regrade(course, proposing.propose_undo(*course.as_instructor, applied.id), may_fall)


def score(course, student=0):
    standing = course.results.standings[student]
    return standing.points, standing.max_points


def by_hand(course, kind, points, **where):
    work_id = course.work().id
    with course.database.writing() as session:
        session.add(
            ManualMark(
                issued_variant_id=work_id,
                kind=kind,
                points=points,
                reason="Seen",
                account_id=course.ta.id,
                **where,
            )
        )


def test_a_wider_tolerance_is_previewed_applied_and_undone_also_for_later_work(course):
    course.submit(NEARLY)
    before = score(course)
    report = preview(course, rules(course, 0.05))
    assert [(each.student.code, each.before, each.free) for each in report.effects] == [
        ("007", before, (20, 20))
    ]
    assert score(course) == before < (20, 20)

    applied = apply(course, report, may_fall=True)
    course.submit(NEARLY, student=2)
    assert score(course) == score(course, 2) == (20, 20)
    undo(course, applied)
    assert score(course) == score(course, 2) == before
    with pytest.raises(Refusal, match="Only the latest"):
        undo(course, applied)


def test_whoever_solved_the_typo_is_protected_even_if_they_submit_later(course):
    course.submit(RIGHT)
    version = course.results.parts[0].id, course.work(1).variant.givens
    with course.database.reading() as session:
        table_version = session.get(Part, version[0]).table_version
    report = preview(course, row(course, M1="3.2"))
    assert report.counts(may_fall=True) == (0, 1) and report.counts(may_fall=False) == (0, 0)
    apply(course, report, may_fall=False)
    course.submit(RIGHT, student=2)

    for student in (0, 2):
        work = course.work(student)
        assert (work.points, work.variant.givens["M1"], work.corrected.former["M1"]) == (20, 3.2, 2.3)
        assert work.attempts[0].kept_variant.givens["M1"] == 2.3
    assert course.work(1).corrected is None and course.work(1).variant.givens == version[1]
    with course.database.reading() as session:
        assert session.get(Part, version[0]).table_version != table_version
        assert replay(session, session.get(Submission, course.work().attempts[0].submission_id)).points == 20
    regrade(course, rules(course, 0.02))
    assert score(course) == (20, 20)


def test_a_corrected_typo_raises_whoever_solved_what_was_meant(course):
    assert regrade(course, row(course, M1="3.2")).id
    course.submit(RIGHT)
    assert score(course)[0] < 20
    regrade(course, row(course, M1="2.3"), may_fall=False)
    assert score(course) == (20, 20) and course.work().attempts[0].kept_variant is None


def test_an_undo_can_protect_work_submitted_since(course):
    course.submit(NEARLY)
    before = score(course)
    applied = regrade(course, rules(course, 0.05))
    course.submit(NEARLY, student=2)
    undo(course, applied, may_fall=False)
    assert (score(course), score(course, 2)) == (before, (20, 20))


def test_a_kept_marking_has_its_own_steps_and_points(course):
    course.submit(ONE_SLIP)
    course.submit(RIGHT, student=2)
    regrade(course, rules(course, phi4=6, phi3=0), may_fall=False)
    assert (score(course), score(course, 2)) == ((19, 20), (24, 24))
    course.release()
    sheet = " ".join(pdf_text(feedback_sheet(course.work(), 1)).split())
    assert "19 of 20 points" in sheet and "before a correction" in sheet and "0.011" in sheet


def test_a_formula_is_corrected_and_a_manual_step_survives(course):
    receipt = course.submit(RIGHT)
    part_id, lower = course.work().part_id, "0.95 * T_max / (G * J_strength)"
    regrade(course, proposing.propose_formula(*course.as_instructor, part_id, "theta", lower, []))
    assert score(course) == (19, 20)
    by_hand(course, Manual.STEP, 0.5, submission_id=receipt.submission_id, step="theta")
    regrade(course, rules(course, 0.02))
    assert score(course) == (19.5, 20)


def test_a_manual_total_keeps_its_share_when_no_mark_may_fall(course):
    course.submit(RIGHT)
    by_hand(course, Manual.TOTAL, 18)
    report = preview(course, rules(course, phi4=6))
    assert (report.effects[0].free, report.effects[0].protected) == ((18, 25), (18, 20))
    apply(course, report, may_fall=False)
    assert score(course) == (18, 20)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (", default = 80 }\nsizes", " }\nsizes", "missing: G"),
        ("[steps.W]", '[steps.T1]\nformula = "M_R * m1 / (m1 - m1)"\n[steps.W]', "cannot be solved"),
        ("format = 1", "format = 1", "Nothing was changed"),
    ],
)
def test_a_text_that_leaves_a_variant_without_a_key_is_refused(course, old, new, cause):
    work = course.work()
    with pytest.raises(Refusal, match=cause):
        proposing.propose_text(
            *course.as_instructor, work.part_id, work.variant.problem.source.replace(old, new)
        )


def test_a_stale_preview_is_refused(course):
    course.submit(RIGHT)
    stale = preview(course, rules(course, 0.05))
    regrade(course, rules(course, 0.02))
    with pytest.raises(Refusal, match="has changed since"):
        apply(course, stale, may_fall=True)

    report = preview(course, row(course, M1="3.2"))
    course.submit(RIGHT, student=2)
    with pytest.raises(Refusal, match="preview did not show"):
        apply(course, report, may_fall=True)
    assert course.work().variant.givens["M1"] == 2.3 and score(course) == (20, 20)
    preview(course, report.regrade)
    with pytest.raises(Refusal, match="not the latest preview"):
        apply(course, report, may_fall=True)


@pytest.mark.parametrize("latecomers", [0, 25])
def test_work_that_arrives_during_a_regrade_is_regraded(course, monkeypatch, latecomers):
    monkeypatch.setattr(applying, "LATECOMERS", latecomers)
    course.submit(NEARLY)

    def meanwhile(items):
        course.submit(NEARLY, student=2)  # a repeat, the second time
        return items

    apply(course, preview(course, rules(course, 0.05)), True, meanwhile)
    assert score(course) == score(course, 2) == (20, 20)


def test_only_those_whose_work_changed_meanwhile_are_marked_under_the_lock(course, monkeypatch):
    for place in range(3):
        course.submit(NEARLY, student=place)
    report, erased = preview(course, rules(course, 0.05)), course.students[1]
    planned, plan = [], Planner.plan

    def noting(self, session, students, *counting):
        planned.append((set(students), "writes" in session.info))
        rows = plan(self, session, students, *counting)
        if len(planned) == 1:
            by_hand(course, "total", 7)
            with course.database.writing() as other:
                for table, own in reversed(rows_about(erased.id).items()):
                    other.execute(table.delete().where(own))
        return rows

    first, _, last = everyone = [each.id for each in course.students]
    monkeypatch.setattr(Planner, "plan", noting)
    applied = apply(course, report, True)
    assert planned == [(set(everyone), False), ({first, erased.id}, True)]
    assert [score(course, place) for place in (0, 1)] == [(7, 20), (20, 20)]
    with course.database.reading() as session:
        assert session.scalars(select(RegradeEffect.student_id).filter_by(regrade_id=applied.id)).all() == [
            last
        ]


def test_a_regrade_that_fails_at_its_last_step_changes_nothing(course, monkeypatch):
    course.submit(RIGHT)
    report = preview(course, row(course, M1="3.2"))
    with monkeypatch.context() as broken, pytest.raises(ZeroDivisionError):
        broken.setattr(applying, "_record", lambda *_: 1 / 0)
        apply(course, report, True)
    assert score(course) == (20, 20) and course.work().variant.givens["M1"] == 2.3
    apply(course, report, True)
    assert course.work().variant.givens["M1"] == 3.2


def test_a_variant_that_is_added_later_makes_no_earlier_sheet_a_copy(course):
    work = course.work()
    later = replace(work.variant, label="3", givens={**work.variant.givens, "a": 1.1})
    course.submit(TextbookStudent().sheet(later.givens))
    assert score(course) == (19, 20)  # one given misread
    with course.database.writing() as session:
        append_rows(session, session.get_one(Part, work.part_id), [later])
    regrade(course, rules(course, 0.02))
    assert score(course) == (19, 20)
    course.submit(TextbookStudent().sheet(later.givens), student=2)
    assert course.results.standings[2].attempts[0].resemblance.variant == "3" and score(course, 2)[0] == 16


def test_a_worker_cannot_store_a_marking_from_before_the_regrade(course, monkeypatch):
    receipt = course.submit(NEARLY, marked=False)

    def overtaken(*arguments):
        marking = fresh_marking(*arguments)
        regrade(course, rules(course, 0.05))
        return marking

    monkeypatch.setattr(marking_jobs, "fresh_marking", overtaken)
    marking_jobs.mark_submission(course.database, receipt.submission_id)
    assert score(course) == (20, 20)


def test_applying_twice_at_once_applies_once(course):
    course.submit(NEARLY)
    report = preview(course, rules(course, 0.05))
    with ThreadPoolExecutor(3) as pool:
        jobs = [pool.submit(apply, course, report, True) for _ in range(2)]
        jobs.append(pool.submit(course.submit, NEARLY, 2))
    assert all(job.result() for job in jobs)
    assert score(course) == score(course, 2) == (20, 20)


@pytest.mark.parametrize("seed", range(3))
def test_every_preview_comes_true_and_undoing_all_restores_every_mark(course, seed):
    chance = random.Random(seed)
    for student in (0, 0, 1, 2, 2):
        course.submit({id: chance.choice([text, text, text, ""]) for id, text in NEARLY.items()}, student)
    history = []
    for turn in range(1, 5):
        before, may_fall = [score(course, student) for student in range(3)], chance.random() < 0.5
        proposal = chance.choice([row, rules])
        changes = (
            {"M4": f"0.{turn}"}
            if proposal is row
            else {"tolerance": 0.011 * turn, "T1": chance.randint(0, 4)}
        )
        report = preview(course, proposal(course, **changes))
        history.append((before, apply(course, report, may_fall)))
        promised = {each.student.id: each.after(may_fall) for each in report.effects}
        for place, student in enumerate(course.students):
            assert score(course, place) == promised.get(student.id, before[place])
        assert may_fall or report.counts(False)[1] == 0
    for before, applied in reversed(history):
        undo(course, applied)
        assert [score(course, student) for student in range(3)] == before


def test_a_printed_handout_still_counts_after_a_second_correction(course):
    regrade(course, row(course, c="1.2"), may_fall=False)
    second = regrade(course, row(course, M1="3.2"), may_fall=False)
    course.submit(RIGHT)
    # With c = 1.2, φ3 = -0.0006877 + 0.7 × 1.2/101.79.
    course.submit(RIGHT | {"phi3": "0.007565", "phi4": "-0.001768"})
    assert [attempt.points for attempt in course.work().attempts] == [20, 20]
    assert "was 1.7 m, now 1.2 m" in " ".join(pdf_text(feedback_sheet(course.work(), 1)).split())
    undo(course, second)
    course.submit(RIGHT)
    assert [attempt.points for attempt in course.work().attempts] == [20, 20, 20]


def with_unit(course, given, old, new):
    work = course.work()
    text = work.variant.problem.source.replace(f'{given} = {{ unit = "{old}"', f'{given} = {{ unit = "{new}"')
    return proposing.propose_text(*course.as_instructor, work.part_id, text)


def test_a_corrected_unit_is_a_corrected_given(course):
    course.submit(RIGHT)
    report = preview(course, with_unit(course, "c", "m", "cm"))
    assert "Unit of c: was m, now cm. The variants keep their numbers." in map(str, report.changes)
    applied = apply(course, report, may_fall=False)
    course.submit(RIGHT, student=2)  # from the handout
    # With c = 1.7 cm, φ3 = -0.0006877 + 0.7 × 0.017/101.79.
    course.submit(RIGHT | {"phi3": "-0.0005708", "phi4": "-0.009904"})
    assert [attempt.points for attempt in course.work().attempts] == [20, 20]
    assert score(course, 2) == (20, 20)
    assert "was 170 cm, now 1.7 cm" in " ".join(correction_text(course.work(2)).split())

    undo(course, applied, may_fall=False)
    assert "was 0.017 m, now 1.7 m" in " ".join(correction_text(course.work()).split())
    assert [attempt.points for attempt in course.work().attempts] == [20, 20]


def test_givens_that_counted_keep_their_size_when_their_unit_is_corrected(course):
    regrade(course, row(course, c="1.2"), may_fall=False)
    regrade(course, with_unit(course, "c", "m", "cm"), may_fall=False)
    course.submit(RIGHT)
    assert score(course) == (20, 20)
    assert [each["c"] for each in course.work().corrected.counting] == [170, 120]


def test_a_constant_in_another_unit_is_no_correction_and_an_old_handout_still_counts(course):
    regrade(course, row(course, c="1.2"), may_fall=False)
    work = course.work()
    text = work.variant.problem.source.replace(
        'unit = "GPa", above = 0, default = 80', 'unit = "MPa", above = 0, default = 80000'
    )
    regrade(course, proposing.propose_text(*course.as_instructor, work.part_id, text), may_fall=False)
    course.submit(RIGHT)
    assert score(course) == (20, 20)
    assert correction_text(course.work()) == correction_text(work) and course.work(1).corrected is None
