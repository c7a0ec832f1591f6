"""A ZIP of feedback sheets: the attempt that counts of each student and problem, in a folder for each group."""

import io
from collections import defaultdict
from zipfile import ZIP_DEFLATED, ZipFile

from gradebook.jobs import File
from gradebook.records.results import class_results
from grader.messages import Message, Refusal
from sheets.safe_names import Names
from sheets.translation import _, speaking
from worker.documents import feedback_sheet
from worker.jobs import RunningJob

MAX_BYTES = 500_000_000  # the archive is held in memory, and stored in one row


def run(job: RunningJob, group: str | None = None) -> File:
    shown = class_results(job.database, job.account_id, job.assignment_id)
    sheets = [
        (number, work, attempt)
        for standing in shown.standings
        if group in (None, standing.student.group_name)
        for number, work in enumerate(standing.work, 1)
        if work and (attempt := work.counted)
    ]
    if not sheets:
        raise Refusal(Message("Nothing is marked yet, so there are no feedback sheets."))
    folder_names = Names()
    groups = dict.fromkeys(work.student.group_name for _number, work, _attempt in sheets)
    folders = {name: folder_names.file(name) + "/" if name else "" for name in groups}
    names: dict[str, Names] = defaultdict(Names)
    output = io.BytesIO()
    with ZipFile(output, "w", ZIP_DEFLATED) as archive, speaking(shown.assignment.course.language):
        for number, work, attempt in job.counting(sheets):
            student, folder = work.student, folders[work.student.group_name]
            problem = f" ({number})" if len(shown.parts) > 1 else ""
            name = names[folder].file(f"{student.code}{problem} {student.name}")
            archive.writestr(f"{folder}{name}.pdf", feedback_sheet(work, attempt.number))
            if output.tell() > MAX_BYTES:
                raise Refusal(Message("The ZIP would be too large. Make it for one group at a time."))
    return File(
        output.getvalue(), _("feedback {title}", title=f"{shown.assignment.title} {group or ''}") + ".zip"
    )
