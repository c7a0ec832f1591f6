"""What is printed for a whole class: its handouts, and its feedback sheets."""

import io
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from gradebook.access import NotFound
from gradebook.database import Database
from gradebook.jobs import JobFile
from gradebook.records.results import ClassResults
from gradebook.records.searching import natural
from gradebook.records.selection import ClassSummary, group_order, unprintable_names
from gradebook.records.student_problem import StudentProblem
from gradebook.reports.documents import feedback_sheet, handout
from grader.messages import Message, Refusal
from grader.solving import Variant
from sheets.pdf.handouts import handouts_pdf
from sheets.pdf.key_booklet import key_booklet_pdf
from sheets.pdf.names import printing_warnings
from sheets.safe_names import Names
from sheets.translation import _, use_language

MAX_BYTES = 500_000_000  # the archive is held in memory, and stored in one row


def latest_work(shown: ClassResults) -> list[StudentProblem]:
    """Group by group, to be handed out in piles."""
    ordered = sorted(shown.standings, key=lambda each: group_order(each.student.group_name))
    return [work for standing in ordered for work in standing.current]


def handouts_file(
    title: str,
    work: Sequence[StudentProblem],
    link_start: str | None,
    on_page: Callable[[int], None] = lambda done: None,
) -> JobFile:
    with use_language(work[0].assignment.course.language):
        handouts = [
            handout(each, link_start + each.student.link_token if link_start else "") for each in work
        ]
        return JobFile(handouts_pdf(title, handouts, on_page), _("handouts {title}", title=title) + ".pdf")


def keys_file(shown: ClassResults) -> JobFile:
    """For marking papers: each problem's variants that these students have."""
    course, title = shown.assignment.course, shown.assignment.title
    by_part: dict[int, dict[str, Variant]] = {part.id: {} for part in shown.parts}
    for work in latest_work(shown):
        by_part[work.part_id][work.variant.label] = work.variant
    tables = [[each[label] for label in sorted(each, key=natural)] for each in by_part.values() if each]
    if not tables:
        raise NotFound
    with use_language(course.language):
        content = key_booklet_pdf(f"{course.title}  ·  {title}", *tables, paper=course.paper)
        return JobFile(content, _("keys {title}", title=title) + ".pdf")


def printing_notes(database: Database, summary: ClassSummary) -> list[Message]:
    """What this class's handouts, feedback sheets and grade sheet will leave out."""
    titles = [summary.assignment.course.title, summary.assignment.title, *summary.tally.groups]
    return printing_warnings(unprintable_names(database, summary.member, summary.assignment), titles)


def feedback_archive(
    shown: ClassResults, group: str | None, counting: Callable[[Sequence[Any]], Iterable[Any]] = iter
) -> JobFile:
    """The attempt that counts of each student and problem, in a folder for each group."""
    sheets = [
        (number, work, attempt)
        for standing in shown.standings
        if group in (None, standing.student.group_name)
        for number, work in enumerate(standing.work, 1)
        if work and (attempt := work.counted)
    ]
    if not sheets:
        raise Refusal("Nothing is marked yet, so there are no feedback sheets.")
    folder_names = Names()
    groups = dict.fromkeys(work.student.group_name for _number, work, _attempt in sheets)
    folders = {name: folder_names.file(name) + "/" if name else "" for name in groups}
    names: dict[str, Names] = defaultdict(Names)
    output = io.BytesIO()
    with ZipFile(output, "w", ZIP_DEFLATED) as archive, use_language(shown.assignment.course.language):
        for number, work, attempt in counting(sheets):
            student, folder = work.student, folders[work.student.group_name]
            problem = f" ({number})" if len(shown.parts) > 1 else ""
            name = names[folder].file(f"{student.code}{problem} {student.name}")
            archive.writestr(f"{folder}{name}.pdf", feedback_sheet(work, attempt.number))
            if output.tell() > MAX_BYTES:
                raise Refusal("The ZIP would be too large. Make it for one group at a time.")
    return JobFile(
        output.getvalue(), _("feedback {title}", title=f"{shown.assignment.title} {group or ''}") + ".zip"
    )
