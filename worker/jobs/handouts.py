"""The handouts of a large class."""

from gradebook.jobs import File
from gradebook.records.results import ClassResults, class_results
from gradebook.records.work import Work
from grader.messages import Message, Refusal
from sheets.pdf.handouts import handouts_pdf
from sheets.translation import _, speaking
from worker.documents import handout
from worker.jobs import RunningJob


def latest_work(shown: ClassResults) -> list[Work]:
    return [rounds[-1] for standing in shown.standings for rounds in standing.rounds if rounds]


def run(job: RunningJob, link_start: str) -> File:
    shown = class_results(job.database, job.account_id, job.assignment_id, instructor=True)
    title, work = shown.assignment.title, latest_work(shown)
    if not work:
        raise Refusal(Message("Issue the assignment first."))

    def on_page(done: int) -> None:
        job.progress = done / len(work)

    with speaking(shown.assignment.course.language):
        handouts = [handout(each, link_start + each.student.link_token) for each in work]
        return File(handouts_pdf(title, handouts, on_page), _("handouts {title}", title=title) + ".pdf")
