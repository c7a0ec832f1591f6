"""The gradebook in words, and as the one report that each of its files is made from."""

from gradebook.grades.reading import CourseGrades
from gradebook.grades.scales import Grade, Scale
from gradebook.grades.totals import Entry, EntryStatus, Item, Term
from gradebook.reports.class_report import acceptance_name
from gradebook.tables import Student
from sheets.feedback import rounded_points
from sheets.reports import StudentResult
from sheets.term_report import ReportColumn, TermReport, TermRow
from sheets.translation import _, format_number, percent, pgettext


def grade_text(grade: Grade) -> str:
    if grade.scale is Scale.PASS:
        return pgettext("grade", "Pass") if grade.is_pass else pgettext("grade", "Fail")
    if grade.scale is Scale.FIVE:
        words = (_("unsatisfactory"), _("satisfactory"), _("good"), _("excellent"))
        return _("{place} ({detail})", place=grade.value, detail=words[int(grade.value) - 2])
    return grade.value if isinstance(grade.value, str) else format_number(grade.value)


def outcome_text(term: Term) -> str:
    """The grade, or why there is none."""
    if term.grade:
        return grade_text(term.grade)
    return _("Not admitted") if term.is_admitted is False else _("No grade yet")


def figure_of(item: Item, entry: Entry) -> float | None:
    """An assignment's percentage, as in its own report, or a column's points."""
    if entry.points is None or entry.share is None:
        return None
    return rounded_points(entry.points) if item.is_typed else percent(entry.share)


def status_text(item: Item, entry: Entry) -> str:
    """Empty for a score that stands."""
    if entry.is_being_marked and entry.status is not EntryStatus.EXCUSED:
        return _("Being marked")
    return {
        EntryStatus.MISSING: _("Absent") if item.is_typed else _("Missing"),
        EntryStatus.BLANK: _("Not entered"),
        EntryStatus.NOT_ISSUED: _("Not issued"),
        EntryStatus.NOT_THEIRS: _("For other groups"),
        EntryStatus.EXCUSED: _("Excused"),
    }.get(entry.status, "")


def owed_texts(term: Term) -> list[str]:
    def cause(item: Item) -> str:
        entry = term.entries[item]
        return (
            acceptance_name(entry.acceptance)
            if entry.acceptance
            else status_text(item, entry) or _("Not accepted")
        )

    owed = [_("{place} ({detail})", place=item.title, detail=cause(item).lower()) for item in term.owed]
    return owed + [_("The total is below the pass mark")] * (
        term.grade is not None and not term.grade.is_pass
    )


def term_report(grades: CourseGrades) -> TermReport:
    syllabus = grades.syllabus
    columns = [
        ReportColumn(item.title, item.max_points if item.is_typed else None) for item in syllabus.items
    ]
    columns += [ReportColumn(f"{name}, %") for name in syllabus.categories]
    rows = [_row(each.student, each.term) for each in grades.lines]
    loose = [place for place, item in enumerate(syllabus.items) if item.weight and not item.category]
    on_paper = [*range(len(syllabus.items), len(columns)), *loose]
    has_admission = any(item.admits_to_exam for item in syllabus.items)
    return TermReport(
        syllabus.course.title, syllabus.course.time_zone, columns, rows, has_admission, on_paper
    )


def _grade_cell(grade: Grade) -> float | str:
    return grade_text(grade) if grade.scale is Scale.PASS else grade.value


def _row(student: Student, term: Term) -> TermRow:
    signs = {EntryStatus.MISSING: "–", EntryStatus.EXCUSED: pgettext("excused, in a narrow cell", "exc.")}
    *categories, total = (
        None if share is None else percent(share) for share in (*term.categories.values(), term.total)
    )
    return TermRow(
        code=student.code,
        name=student.name,
        group=student.group_name,
        has_left=student.left_at is not None,
        figures=[*(figure_of(*each) for each in term.entries.items()), *categories],
        signs=[*(signs.get(entry.status, "") for entry in term.entries.values()), *[""] * len(categories)],
        total=total,
        is_admitted=term.is_admitted,
        grade=_grade_cell(term.grade) if term.grade else None,
        grade_in_words=outcome_text(term),
        missing=[item.title for item in term.having(EntryStatus.MISSING)],
        excused=[item.title for item in term.having(EntryStatus.EXCUSED)],
        dropped=[item.title for item in term.dropped],
        owed=[] if student.left_at else owed_texts(term),
    )


def lms_results(grades: CourseGrades, item: Item | None) -> list[StudentResult]:
    """Of one item, or of the total. One who is excused has no score, and gets no zero either."""

    def result(student: Student, term: Term) -> StudentResult:
        entry = (
            term.entries[item]
            if item
            else Entry(EntryStatus.SCORED, term.total, 1 if term.total is not None else None)
        )
        points, most = (
            (None, None) if entry.is_left_out else (entry.points, entry.max_points if entry.counts else None)
        )
        is_settled = entry.is_left_out or not entry.is_being_marked
        return StudentResult(
            student.code,
            student.name,
            student.email,
            student.group_name,
            "",
            is_settled,
            points,
            most,
            (),
            (),
        )

    return [result(each.student, each.term) for each in grades.lines]
