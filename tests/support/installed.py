"""A term, run by a copy of Twistmark that is installed outside the checkout."""

import io
import zipfile
from contextlib import ExitStack, closing
from functools import partial

from gradebook.answering.submitting import own_work
from gradebook.database import Database
from gradebook.people.students import students_of
from gradebook.tables import now
from tests.support.courses import PASSWORD, ROSTER
from tests.support.grading import csv_rows
from tests.support.processes import Twistmark, eventually, run
from tests.support.visitors import Visitor, pdf_text
from variants.catalogue.plans import plans
from variants.simulated_students import SimulatedStudent


def run_a_term(command, folder, plan, language, packages=""):
    """From an empty service to a restored backup. Returns how many sheets were marked.

    The checkout only reads the students' links and works out their answers. `packages` is the command's PYTHONPATH.
    """
    with ExitStack() as cleanup:
        start = partial(_start, cleanup, command, folder, packages)
        server = start("serve")
        instructor, planned = _issue(server, plan, language), plans()[plan].assignments
        database = Database(folder / "data" / "twistmark.db")
        cleanup.callback(database.engine.dispose)
        sam, anna, _ = students_of(database, 1, 1)

        for id in range(1, len(planned) + 1):
            opened = instructor.press(f"/assignments/{id}/settings", "Save", {"opens_at": ""})
            assert "The settings are saved." in opened.text, opened.text

        count = sum(len(each.problems) for each in planned)
        # Sam answers everything rightly, Anna only each problem's first step, and the third student nothing.
        for student, answered in ((sam, None), (anna, 1)):
            browser, problems = Visitor(server.address).enter(student), own_work(database, student.id)
            assert len(problems) == count
            browser.get("/work")
            browser.post("/language", {"language": "en"})
            for work in problems:
                sheet = SimulatedStudent(convention=work.variant.conventions[0]).sheet(work.variant)
                assert browser.get(f"/work/{work.id}").status == 200
                browser.post(f"/work/{work.id}", dict(list(sheet.items())[:answered]))
            eventually(lambda id=student.id: all(each.points is not None for each in own_work(database, id)))

        grades = _finish(instructor, len(planned))
        browser = Visitor(server.address).enter(sam)
        for work in own_work(database, sam.id):
            assert "Worked solution" in browser.get(f"/work/{work.id}/solution").text
        assert "Sam Sample" in browser.get(f"/work/{work.id}/attempts/1/feedback.pdf").text

        run(start, "backup", "term.backup")
        database.engine.dispose()
        assert server.stop() == 0 and "Traceback" not in server.output, server.output
        restored = run(start, "restore", "term.backup", data_dir="restored")
        assert f"Courses: 1. Students: 3. Submissions: {2 * count}." in restored
        address = start("serve", data_dir="restored").address
        assert csv_rows(instructor.twin(address).get("/courses/1/gradebook.csv")) == grades
        assert "Sam Sample" in Visitor(address).enter(sam).get("/work").text
    return 2 * count


def _start(cleanup, command, folder, packages, *arguments, **settings):
    log = folder / f"{len(list(folder.glob('*.log')))}.log"
    settings = {"data_dir": "data", "port": 0, "environment": {"PYTHONPATH": str(packages)}} | settings
    process = Twistmark(arguments, log, settings, installed=command)
    cleanup.callback(process.kill)
    return process


def _issue(server, plan, language):
    instructor = Visitor(server.address)
    account = {"name": "First Sample", "login": "first", "password": PASSWORD, "password_again": PASSWORD}
    instructor.press(server.link("Set up"), "Create account", account)
    instructor.post("/language", {"language": "en"})
    course = {"title": "Strength", "plan": plan, "language": language, "first-day-0": f"{now():%Y-%m-%d}"}
    instructor.press("/courses/new", "Create course", course)
    preview = instructor.press("/courses/1/students", "Upload roster", {"pasted": ROSTER.decode()})
    instructor.press(preview, "Save the roster")
    _done(instructor, instructor.press("/courses/1/issue", "Issue the ticked"))
    return instructor


def _done(instructor, page):
    """A job's last page."""

    def ended():
        latest = instructor.get(page.address)
        return not latest.html.select("progress") and latest

    return eventually(ended, seconds=300)


def _finish(instructor, count):
    """Releases the solutions and takes every kind of file. Returns the gradebook's rows."""
    for id in range(1, count + 1):
        handouts = instructor.get(f"/assignments/{id}/handouts.pdf").text
        assert all(name in handouts for name in ("Sam Sample", "Образцова Анна", "Nguyễn Văn Mẫu"))
        instructor.press(f"/assignments/{id}/release", "Release")
    job = _done(instructor, instructor.press("/assignments/1/reports", "Make the ZIP"))
    with closing(zipfile.ZipFile(io.BytesIO(instructor.get(job.link("Download")).content))) as sheets:
        assert any("Sam Sample" in pdf_text(sheets.read(name)) for name in sheets.namelist())

    grades = csv_rows(instructor.get("/courses/1/gradebook.csv"))
    full, part, nothing = (float(row["Grade"]) for row in grades)
    assert full == 100 and 0 < part < 50 and nothing == 0, grades
    assert "Sam Sample 007" in instructor.get("/courses/1/gradebook.pdf").text
    resits = instructor.get("/courses/1/resits.pdf").text
    assert "Nguyễn Văn Mẫu" in resits and "Sam Sample" not in resits
    assert zipfile.is_zipfile(io.BytesIO(instructor.get("/courses/1/gradebook.xlsx").content))
    return grades
