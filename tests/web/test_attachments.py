from datetime import timedelta

import pytest

from gradebook.answering.attachments import attachments_of
from gradebook.marking.by_hand import mark_drawing
from gradebook.tables import now
from tests.support.answering import close_in, give_drawing_points, picture
from tests.support.courses import RIGHT
from web.server.app_processes import RECEIVED_AT

PDF = picture("PDF")
HEIC = b"\0\0\0\x18ftypheic\0\0\0\0mif1heic" + bytes(64)


@pytest.fixture
def attach(student, course):
    form = f"/work/{course.work().id}"

    def attach(content, name="photo.jpg"):
        fields = {**student.get(form).fields("#answers"), "T1": "1.1", "attached-file": (content, name)}
        return student.post(f"{form}/attachments", fields)

    return attach


def files(course):
    return attachments_of(course.database, course.work())


@pytest.mark.parametrize(
    ("content", "media_type", "disposition"),
    [
        (picture("JPEG"), "image/jpeg", "inline"),
        (picture("PNG"), "image/png", "inline"),
        (picture("WEBP"), "image/webp", "inline"),
        (HEIC, "image/heic", "attachment"),
        (PDF, "application/pdf", "attachment"),
    ],
    ids=["jpeg", "png", "webp", "heic", "pdf"],
)
def test_a_file_is_served_as_what_it_holds_whatever_its_name(
    attach, student, ta, course, content, media_type, disposition
):
    page = attach(content, "<b>Эпюры.html")
    assert page.fields("#answers")["T1"] == "1.1"
    for visitor, listing in ((student, page), (ta, ta.get(f"/review/{course.work().id}"))):
        file = visitor.get(listing.link("<b>Эпюры.html"))
        assert (file.content, file.headers["Content-Type"]) == (content, media_type)
        assert file.headers["Content-Disposition"].startswith(disposition)
        assert "sandbox" in file.headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    "content",
    [b"", b"<svg><script/></svg>", picture("GIF"), picture()[:60], PDF[:20], PDF + bytes(10**7)],
    ids=["empty", "svg", "gif", "cut png", "cut pdf", "too large"],
)
def test_a_refused_file_loses_no_answer(attach, course, content):
    page = attach(content)
    assert (page.status, page.fields("#answers")["T1"], files(course)) == (422, "1.1", [])
    assert "photo.jpg" in page.html.select_one("#attachments .fault").text


def test_a_file_of_the_stated_size_is_taken(attach):
    assert attach(PDF.ljust(10**7)).status == 200


def test_a_repeat_is_kept_once_and_the_sixth_file_is_refused(attach, course):
    assert [attach(picture(shade=shade)).status for shade in (0, 0, 1, 2, 3, 4, 5)] == [200] * 6 + [422]
    assert len(files(course)) == 5


def test_files_change_only_while_the_work_is_open(attach, student, course):
    first, second = (attach(picture(shade=shade), f"{shade}.png").link(f"{shade}.png") for shade in (1, 2))
    student.post(f"{first}/remove")
    course.release()
    assert student.post(f"{second}/remove").status == attach(PDF).status == 422
    assert [file.name for file in files(course)] == ["2.png"]


def test_a_classmate_cannot_reach_a_file_through_their_own_work(attach, visit, course):
    attach(PDF)
    address = f"/work/{course.work(1).id}/attachments/{files(course)[0].id}"
    classmate = visit().enter(course.students[1])
    assert classmate.get(address).status == 404
    classmate.post(f"{address}/remove")
    assert len(files(course)) == 1


def test_submitting_says_when_a_chosen_file_was_not_attached(student, course):
    page = student.post(f"/work/{course.work().id}", {**RIGHT, "attached-file": "photo.jpg"})
    assert "20 of 20" in page.text
    assert "was not attached" in page.text


def test_after_the_last_attempt_files_are_attached_from_the_receipt_until_the_deadline(student, course):
    close_in(course, 3600)
    for value in "123":
        course.submit({"T1": value})
    receipt = f"/work/{course.work().id}/attempts/3"
    page = student.press(receipt, "Attach", {"attached-file": (PDF, "a.pdf")})
    assert (page.path, len(files(course))) == (receipt, 1)
    refused = student.press(page, "Attach", {"attached-file": (b"words", "b.txt")})
    assert "Attempt 3 of 3" in refused.text and "b.txt" in refused.html.select_one("#attachments .fault").text
    close_in(course, -1)
    assert not student.get(receipt).html.select("#attachments button")
    assert (
        "The deadline has passed"
        in student.press(page, "Attach", {"attached-file": (picture(), "c.png")}).text
    )


@pytest.mark.parametrize(("minutes", "status"), [(9, 200), (11, 422)])
def test_a_file_that_follows_timely_answers_is_taken_and_shown_as_late(
    attach, student, ta, course, minutes, status
):
    close_in(course, -60)
    student.post(
        f"/work/{course.work().id}",
        RIGHT,
        environ_overrides={RECEIVED_AT: now() - timedelta(minutes=minutes)},
    )
    fields = {"attached-file": (PDF, "a.pdf")}
    assert student.post(f"/work/{course.work().id}/attachments", fields).status == status
    tags = ta.get(f"/review/{course.work().id}").html.select("#attachments .tag")
    assert [each.text for each in tags] == (["late"] if status == 200 else [])


def test_a_marked_file_stays_and_staff_see_which_came_later(attach, student, ta, course):
    give_drawing_points(course, 4)
    unmarked = attach(picture(shade=1), "first.png")
    mark_drawing(course.database, course.ta.id, course.work().id, 4, "")
    assert student.press(unmarked, "Remove").status == 422
    page = attach(picture(shade=2), "second.png")
    listed = ta.get(f"/review/{course.work().id}").html.select(".files li")
    assert ["Added after the mark" in each.text for each in listed] == [False, True]
    student.press(page, "Remove")
    assert [file.name for file in files(course)] == ["first.png"]
