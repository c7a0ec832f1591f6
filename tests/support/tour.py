"""A walk through every kind of page, as a stranger, an instructor, a TA and students."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from urllib.parse import urlsplit

from gradebook import jobs
from gradebook.answering import drafts
from gradebook.authoring.offer import own_value
from gradebook.authoring.own_problems import add_problem
from gradebook.grades.columns import add_column, enter_points
from gradebook.grades.scheme import Weighting, set_scheme
from gradebook.grades.totals import Grading
from gradebook.importing.uploads import UploadKind, keep_upload
from gradebook.lti.platforms import invite_platform
from gradebook.marking.rubrics import set_rubric
from gradebook.tables import now
from gradebook.tables.assignments import Dates as Dates
from tests.support.answering import attach_and_query, change_assignment
from tests.support.beams import NO_EXTREMUM, assign_beam, beam_work
from tests.support.campus import LECTURER, PICKING, SAM, deliver, register
from tests.support.clicks.outside import fail_a_mail
from tests.support.courses import ONE_SLIP, PASSWORD, RIGHT, ROSTER, TABLE, SampleCourse
from tests.support.grading import allow_drawing, answers_file
from tests.support.lms import User
from tests.support.profiles import OWN_BEAMS, joist
from tests.support.screens import press
from tests.support.term import Homework, hours, timed_test


def tour(page, database, visit, monkeypatch, lms, language):
    """Yields a name each time that `page` shows something to look at."""
    yield from _open(page, "/setup")
    course = SampleCourse(database, course_title="Strength of Materials", language=language)
    change_assignment(course, allows_practice=True)
    allow_drawing(course, 2)
    yield from _open(page, "/sign-in", "/s/mistyped")
    yield from _answering(page, course)
    course.submit(RIGHT, student=1)  # another variant's answers
    with monkeypatch.context() as patch:
        patch.setattr(drafts, "now", lambda: now() - timedelta(days=2))
        visit().enter(course.students[2]).post(f"/work/{course.work(2).id}/draft", RIGHT)
    change_assignment(course, due_at=now() - timedelta(days=1))
    yield from _marking(page, course)
    _sign_in(page, course.instructor)
    yield from _correcting(page, course)
    yield from _running(page, course, monkeypatch)
    yield from _preparing(page, course)
    yield from _managing(page, course)
    course.release()
    page.goto(f"/s/{course.students[0].link_token}")
    yield from _open(page, f"/work/{course.work().id}/attempts/1", f"/work/{course.work().id}/solution")
    yield from _on_a_beam(page, course)
    yield from _through_a_term(page, course)
    yield from _from_an_lms(page, course, lms)


def _open(page, *paths):
    for path in paths:
        page.goto(path)
        yield path


def _sign_in(page, account):
    page.context.clear_cookies()
    page.goto("/sign-in")
    page.fill("#login", account.login)
    page.fill("#password", PASSWORD)
    press(page, "main .primary")


def _upload(page, content):
    page.set_input_files("#file", {"name": "file.csv", "mimeType": "text/csv", "buffer": content})
    press(page, "main .primary")


def _answering(page, course):
    work = f"/work/{course.work().id}"
    change_assignment(course, opens_at=now() + timedelta(days=1))
    page.goto(f"/s/{course.students[0].link_token}")
    yield from _open(page, work)
    change_assignment(course, opens_at=None)
    page.goto(work)
    for id, text in {"M_R": "-1.1", "T1": "1,100", "T2": "about two", "T3": "0.7"}.items():
        page.fill(f"[name={id}]", text)
    press(page, "#answers .primary")
    yield "unreadable answers"
    course.submit({**ONE_SLIP, "T4": "0.5", "tau4": "11.79", "tau1": ""})
    attach_and_query(course)
    yield from _open(page, "/work", f"{work}/attempts/1", work, f"{work}/practice")
    press(page, "main .primary")
    yield "practice"
    page.goto(work)
    drafts.save_draft(course.database, course.students[0].id, course.work().id, RIGHT, "en", drafts.Edit())
    page.fill("[name=T1]", "7")
    press(page, "#submit-answers")
    yield "answers from two devices"
    press(page, "form[action*=discard] button")


def _marking(page, course):
    work, assignment = course.work(), f"/assignments/{course.assignment.id}"
    _sign_in(page, course.ta)
    yield from _open(page, f"/courses/{course.id}", f"/courses/{course.id}/queries", assignment)
    yield from _open(page, f"/review/{course.work(1).id}/attempts/1", f"/review/{work.id}")
    page.fill("form[action*=queries] textarea", " ")
    press(page, "form[action*=queries] button")
    yield "an empty reply"
    yield from _open(page, f"/review/{work.id}/paper", f"/parts/{work.part_id}/paper")
    page.fill("#handed-in", "2020-03-02T10:15")
    _upload(page, answers_file({"id": "009", **RIGHT}, {"id": "404", **RIGHT}))
    yield "answers from a spreadsheet"
    yield from _open(page, f"{assignment}/reports", f"{assignment}/insights", f"{assignment}/lms")
    _upload(page, b"id,grade\n007,\nx1,\n")
    yield "an LMS's gradebook"


def _correcting(page, course):
    part = f"/parts/{course.work().part_id}"
    yield from _open(page, f"/assignments/{course.assignment.id}/regrades")
    yield from _open(page, *(f"{part}/correct/{what}" for what in ("text", "formula", "variant")))
    page.fill("[name=given-M1]", "2.5")
    press(page, "main .primary")
    yield "a regrade's preview"


def _running(page, course, monkeypatch):
    assignment, part = f"/assignments/{course.assignment.id}", f"/parts/{course.work().part_id}"
    monkeypatch.setattr("web.downloads.LARGEST_CLASS_AT_ONCE", 2)
    tails = ("", "/settings", "/marking", "/extensions", "/drafts", "/release", "/handouts.pdf")
    yield from _open(page, *(assignment + tail for tail in tails), f"{part}/variants", f"{part}/variants/1")
    yield from _open(page, f"{part}/rule", f"{assignment}/retakes?retake_whom=group:A")
    yield from _open(page, f"{assignment}/extensions/new?whom=group:A&extra_attempts=1")
    press(page, "main .primary")
    yield from _open(page, page.get_attribute("a[href$=revoke]", "href"), f"{assignment}/settings")
    change_assignment(course, title="Renamed homework")
    press(page, "main .primary")
    yield "a stale form"
    job = jobs.create_job(
        *course.as_instructor, course.assignment.id, "handouts", {}, title="Handouts", language="en"
    )
    yield from _open(page, f"/jobs/{job}")


def _preparing(page, course):
    here, draft = f"/courses/{course.id}", course.new_assignment("Second homework")
    samples = ("problems", "problems/shaft-design", "problems/supported-beam")
    yield from _open(page, *(f"{here}/{each}" for each in samples), f"{here}/assignments/new")
    yield from _open(page, *(f"/assignments/{draft.id}{tail}" for tail in ("/parts/new", "/signs", "")))
    with page.expect_navigation():  # as a browser without JavaScript sends it
        page.eval_on_selector(
            "[name=confirm-question]", "ask => { ask.disabled = false; ask.form.submit(); }"
        )
    yield "a confirmation"
    for kind, folder, content in (
        (UploadKind.TABLE, "tables", TABLE),
        (UploadKind.ROSTER, "rosters", ROSTER.replace(b"007,Sam", b"010,Alex")),
    ):
        file, choices = (content, "file.csv"), {"problem": "shaft-design"}
        upload = keep_upload(*course.as_instructor, course.id, kind, file, choices)
        yield from _open(page, f"/imports/{folder}/{upload.id}")
    own = add_problem(*course.as_instructor, course.id, course.work().variant.problem)
    tails = ("", "/asked", "/schemes", "/schemes/1", "/picture", "/picture/0", "/text", "/delete")
    yield from _open(page, f"{here}/own-problems/new", *(f"/edit/problem/{own}{tail}" for tail in tails))
    yield from _open(page, *(f"/edit/new/{course.id}/sketch/{kind}" for kind in ("beam", "frame")))
    yield from _open(page, f"/edit/new/{course.id}")
    own = add_problem(*course.as_instructor, course.id, joist())
    yield from _open(page, *(f"/edit/problem/{own}/{tail}" for tail in ("languages/2", "try")))
    yield from _open(page, f"{here}/problems/shaft-design/try")
    yield from _open(page, f"{here}/problems/{own_value(own)}", f"/edit/problem/{own}/tables/1")
    page.fill("#pasted", OWN_BEAMS)
    press(page, "button[value=read]")
    yield "a table of profiles"


def _on_a_beam(page, course):
    assign_beam(course)
    page.goto(f"/work/{beam_work(course).id}")
    for id, text in NO_EXTREMUM.items():
        page.fill(f"[name={id}]", text)
    yield "a beam's form"
    _sign_in(page, course.instructor)
    yield from _open(page, f"/assignments/{course.assignment.id}/marking")


def _through_a_term(page, course):
    here, first = f"/courses/{course.id}", course.students[0]
    dates = {"A": Dates(hours(-1), hours(30)), "B": Dates(hours(-1), hours(50))}
    homework = Homework(
        course, "Defended homework", problems=2, dates=dates, needs_acceptance=True
    ).allow_drawing()
    test, work_id = timed_test(course, room_code="12", problems=2), homework.work().id
    set_rubric(*homework.staff, homework.parts[0], [("A jump is missing", 2)], ["Neat"])
    homework.submit(12)
    homework.attach()
    homework.decide("returned")
    column_id = add_column(*homework.staff, course.id, "Exam", 40)
    enter_points(*homework.staff, column_id, {first.id: 30, course.students[1].id: "absent"})
    set_scheme(*homework.staff, course.id, Grading(), {homework.key: Weighting(1, "Homework", True)})
    tails = ("", "/scheme", "/columns/new", f"/students/{first.id}", "/lms")
    yield from _open(page, *(f"{here}/gradebook{tail}" for tail in tails))
    _upload(page, b"id,Exam,Test\n007,1,\nx1,,\n")
    yield "an LMS's many columns"
    yield from _open(page, *(f"/columns/{column_id}{tail}" for tail in ("", "/settings", "/upload")))
    _upload(page, b"id,points\n007,31\nx1,2\n")
    yield "uploaded points"
    yield from _open(
        page, f"{here}/calendar", f"{here}/staff/{course.ta.id}/groups", f"/parts/{homework.parts[0]}/rubric"
    )
    yield from _open(page, *(homework.url + tail for tail in ("", "/groups", "/points", "/desk")))
    yield from _open(
        page, f"/parts/{homework.parts[1]}/paper", f"/review/{work_id}/desk", f"/review/{work_id}"
    )
    press(page, "#defence button")
    yield "a defence that waits"
    yield from _open(page, f"/s/{first.link_token}", f"/work/{test.work().id}")
    page.fill("#room-code", "12")
    press(page, "main .primary")
    yield "a test that runs"
    yield from _open(page, f"/work/{test.work().id}/finish", "/work")
    _sign_in(page, course.ta)
    yield from _open(page, f"{test.url}/test")


def _managing(page, course):
    here, student = f"/courses/{course.id}", f"/students/{course.students[0].id}"
    yield from _open(
        page, "/courses", "/password", "/name", "/status", student, f"{student}/erase", "/courses/new"
    )
    page.fill("#title", "Next term")
    press(page, "main .primary")
    yield "a new course"
    new = urlsplit(page.url).path
    page.goto(f"{new}/plan")
    page.check("[name=plan][value=torsion]")
    yield "a choice of plans"
    press(page, "main .primary")
    yield "a ready term without students"
    yield from _open(
        page, f"{new}/move-dates", f"{here}/issue", f"{new}/delete", f"{here}/staff/{course.ta.id}/name"
    )
    yield from _open(page, *(f"{here}/{tab}" for tab in ("students", "log", "settings", "copy", "staff")))
    page.fill("#name", "Some Assistant")
    page.fill("#login", "assistant")
    press(page, "main .primary")
    yield "an invited TA"
    invitation = page.inner_text(".secret")
    page.context.clear_cookies()
    page.goto(invitation)
    yield "an invitation"


def _from_an_lms(page, course, lms):
    database, here = course.database, f"/courses/{course.id}"
    lms.trust(page.evaluate("location.origin"))
    lms.members["course-1"] = [
        SAM,
        User("u2", "Анна Образцова"),
        User("u9", "Noor Newcomer", "2099", "noor@example.edu"),
    ]
    platform = register(database, course.instructor, lms)
    _deliver(database)
    token = invite_platform(*course.as_instructor, "Another LMS", [lms.address])
    yield from _open(page, lms.registration_address(f"/lti/register/{token}"), "/lti/launch", "/lost/link")
    # Their script would lead on at once.
    page.route("**/lti.js", lambda route: route.fulfill(content_type="text/javascript", body=""))
    as_in_a_frame = {"Sec-Fetch-Dest": "iframe"}
    page.route(
        "**/lti/login?*", lambda route: route.fulfill(response=route.fetch(headers=as_in_a_frame)), times=1
    )
    page.goto(lms.login_address(LECTURER))
    yield "a login in a frame"
    _launch(page, lms, LECTURER, PICKING)
    yield "a teacher's first launch"
    page.fill("#login", course.instructor.login)
    page.fill("#password", PASSWORD)
    press(page, "main .primary")
    yield "linking a course"
    page.check(f"[name=course][value='{course.id}']")
    press(page, "main .primary")
    yield "picking assignments"
    page.check(f"[name=assignments][value='{course.assignment.id}']")
    press(page, "main .primary")
    yield "the way back to an LMS"
    (activity,) = lms.take_picked(page.input_value("[name=JWT]"))
    _launch(page, lms, SAM, activity)
    _launch(page, lms, User("u2", "Анна Образцова"), activity)
    yield "a student who waits"
    lms.meddle = lambda request: (
        ({"error": "This assignment is still unpublished"}, 422) if "scores" in request.path else None
    )
    _deliver(database)
    _sign_in(page, course.instructor)
    fail_a_mail(course)
    yield from _open(
        page, here, f"{here}/mail", "/email", "/platforms", "/platforms/new", f"/platforms/{platform.id}"
    )
    yield from _open(page, f"/students/{course.students[0].id}", "/lms-students/2", f"{here}/lms")
    press(page, "form[action$=roster] button")
    yield "a roster on its way"
    _deliver(database)
    page.reload()
    yield "an LMS's roster"


def _launch(page, lms, user, activity):
    page.goto(lms.login_address(user, activity))
    page.wait_for_selector("main")


def _deliver(database):
    """Playwright has this thread's event loop."""
    with ThreadPoolExecutor() as pool:
        pool.submit(deliver, database).result()
