"""Attempts that staff enter come out of order, and some are mistakes."""

from datetime import timedelta

from gradebook.answering import appeals, drafts, unsent
from gradebook.answering.paper import enter_answers, withdraw_attempt
from gradebook.marking.marking_jobs import mark_submission
from gradebook.tables import Counted, now
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.grading import change_terms, csv_rows


def enter(course, answers, hours_ago):
    handed_in = now() - timedelta(hours=hours_ago)
    receipt = enter_answers(course.database, course.ta.id, course.work().id, answers, "en", handed_in)
    mark_submission(course.database, receipt.submission_id)
    return receipt


def test_the_last_attempt_is_the_last_received(course):
    change_terms(course, counted=Counted.LAST)
    course.submit(ONE_SLIP)
    enter(course, RIGHT, hours_ago=24)
    assert course.work().points == 19
    assert course.submit(ONE_SLIP).is_repeat
    assert not course.submit(RIGHT).is_repeat
    assert course.work().points == 20


def test_a_withdrawn_attempt_counts_for_nothing_and_is_given_back(course, ta, student):
    change_terms(course, attempt_limit=1)
    enter(course, RIGHT, hours_ago=1)
    work = course.work()
    appeals.ask(course.database, work.student.id, work.id, 1, "T1", "This is not my sheet.")
    withdraw = f"/review/{work.id}/attempts/1/withdraw"
    assert ta.post(withdraw).status == 422
    for _ in range(2):
        page = ta.post(withdraw, {"withdrawal-reason": "Another's sheet"})
        assert page.text.count("Staff withdrew attempt 1: Another's sheet") == 1
    assert csv_rows(ta.get(f"/assignments/{course.assignment.id}/report.csv"))[0]["Points"] == ""
    assert "This is not my sheet." in ta.get(f"/courses/{course.id}/queries").text
    assert "Another's sheet" in ta.get(f"/courses/{course.id}/log").text

    page = student.get(f"/work/{work.id}")
    assert "Another's sheet" in page.text
    assert page.fields("#answers")["T1"] == ""
    assert student.get(f"/work/{work.id}/attempts/1/feedback.pdf").status == 404
    assert "Attempt 2 of 2" in student.post(page.path, ONE_SLIP).text
    refused = ta.post(f"/review/{work.id}/attempts/2/withdraw", {"withdrawal-reason": "No"})
    assert "Only an attempt that staff entered" in refused.text
    assert (course.work().points, course.work().attempts_left) == (19, 0)


def test_a_withdrawn_draft_can_be_accepted_again(course, monkeypatch):
    work, due = course.work(), now() - timedelta(days=1)
    monkeypatch.setattr(drafts, "now", lambda: due - timedelta(hours=1))
    drafts.save_draft(course.database, work.student.id, work.id, RIGHT, "en", drafts.Edit())
    change_terms(course, due_at=due)
    of_assignment = (*course.as_instructor, course.assignment.id)
    for number in (1, 2):
        [left] = unsent.unsent_drafts(*of_assignment).drafts
        assert unsent.accept_drafts(*of_assignment, [left.draft.id])
        withdraw_attempt(*course.as_instructor, work.id, number, "Too soon")
    assert course.work().has_unsent_draft
