"""A feedback sheet beside a bare ReportLab one, and the handouts of a large class."""

import io
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from pypdf import PdfReader
from reportlab.graphics.shapes import Drawing, Line, Polygon, String
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable, PageBreak, Paragraph, SimpleDocTemplate, Table

from benchmarks.figures import cpu_seconds, report
from benchmarks.large_class import submit_for_all
from gradebook.database import Database
from gradebook.teaching.releasing import release_solutions
from sheets.pdf.fonts import font
from tests.support.crowd import LargeCourse
from worker.documents import feedback_sheet
from worker.jobs import RunningJob, handouts

HANDOUTS = 1000
SHEETS = 30


def bare_sheet() -> bytes:
    """Two pages in the same fonts: a statement, a table of 20 answers, 20 lines of working and three diagrams."""
    text, bold = (ParagraphStyle(face, fontName=font(face).fontName, fontSize=9) for face in ("text", "bold"))
    rows = [[f"Step {n}", f"{n * 1.37:.2f}", f"{n * 1.37:.2f} MPa", "correct", "1 / 1"] for n in range(20)]
    story: list[Flowable] = [
        Paragraph("Feedback sheet", bold),
        Paragraph("A steel shaft is fixed at one end and carries four torques. " * 6, text),
        Table(rows, style=[("FONTNAME", (0, 0), (-1, -1), "text"), ("GRID", (0, 0), (-1, -1), 0.3, "grey")]),
        PageBreak(),
        *(
            Paragraph(f"τ<sub>{n}</sub> = T<sub>{n}</sub> / W = 1.1 / 42.41 = 25.94 MPa", text)
            for n in range(20)
        ),
        *(bare_diagram() for _ in range(3)),
    ]
    output = io.BytesIO()
    SimpleDocTemplate(output, invariant=1).build(story)
    return output.getvalue()


def bare_diagram() -> Drawing:
    drawing = Drawing(400, 110)
    for left, height in zip(range(0, 400, 100), (40, -45, 25, -20), strict=True):
        top = 55 + height
        drawing.add(Polygon([left, 55, left, top, left + 100, top, left + 100, 55], fillColor=None))
        drawing.add(String(left + 40, top + 2, f"{height / 37:.2f}", fontName="text"))
        for x in range(left, left + 100, 5):
            drawing.add(Line(x, 55, x, top, strokeWidth=0.3))
    return drawing


def main() -> None:
    with TemporaryDirectory() as folder:
        database = Database(Path(folder, "twistmark.db"))
        database.migrate()
        course = LargeCourse(database, SHEETS, "sheets").issue()
        submit_for_all(course)
        release_solutions(database, course.instructor.id, course.assignment.id)
        all_work = course.all_work
        pairs = [
            (cpu_seconds(partial(feedback_sheet, work, 1)), cpu_seconds(bare_sheet)) for work in all_work
        ]
        own, bare = map(median, zip(*pairs, strict=True))
        own_pages, bare_pages = (
            len(PdfReader(io.BytesIO(pdf)).pages) for pdf in (feedback_sheet(all_work[0], 1), bare_sheet())
        )
        report(
            "A feedback sheet with its solution",
            f"{own * 1000:.0f} ms for {own_pages} pages; "
            f"floor {bare * 1000:.0f} ms for {bare_pages}; ratio {own / bare:.1f}",
            own <= 3 * bare,
        )

        course = LargeCourse(database, HANDOUTS, "handouts").issue()
        job = RunningJob(database, course.instructor.id, course.assignment.id)
        took = cpu_seconds(partial(handouts.run, job, "https://twistmark.example.edu/s/"))
        report(f"{HANDOUTS:,} handouts in one PDF", f"{took:.1f} s", took < 30)
