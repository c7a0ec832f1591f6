import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import click

from grader.marking import Marks, key_for
from grader.marking.copying import Resemblance, VariantMatcher, mark_in_class
from grader.messages import Message, Refusal
from grader.reading.numbers import LANGUAGES
from grader.solving import Variant
from grader.topics import TopicSettings
from sheets.reports import paper_report
from sheets.spreadsheets import as_csv, as_xlsx
from sheets.translation import _, format_percent, use_language
from twistmark.console import (
    json_option,
    named_problem,
    paper_option,
    print_json,
    print_table,
    read_file,
    warn,
    write_file,
)
from twistmark.rule_options import Assigning, rule_options
from twistmark.sign_options import sign_options
from twistmark.table_options import correction_options
from variants.assigning.rules import Candidate
from variants.assigning.source_table import SourceTable
from variants.importing.answer_table import FindVariant, HandedInRow, read_answer_table
from variants.importing.corrections import Corrections
from variants.importing.rosters.student_ids import Register, loose_id, several_fit
from variants.vetting import solved

_Listed = Sequence[tuple[str, Candidate]]  # the roster's students, each with their name


@dataclass(frozen=True)
class _Result:
    row: HandedInRow
    marks: Marks
    matches: Resemblance | None


@click.command()
@click.argument("problem_id", metavar="PROBLEM")
@click.option("--table", type=Path, required=True, metavar="FILE", help="A table of variants.")
@click.option(
    "--answers", type=Path, required=True, metavar="FILE", help="Columns: student, variant, each step."
)
@click.option("--language", type=click.Choice(LANGUAGES), default="en", show_default=True)
@click.option("--report", type=Path, metavar="FILE", help="Write a grade report, .csv or .xlsx.")
@click.option("--semicolons", is_flag=True, help="Use semicolons and decimal commas in a CSV report.")
@click.option("--sheets", type=Path, metavar="DIR", help="Write a feedback PDF for each row.")
@click.option("--solutions", is_flag=True, help="Put the key and the worked solution in those PDFs.")
@paper_option
@sign_options
@rule_options
@click.option("--seed", metavar="TEXT", help="The one that the table was shuffled with.")
@correction_options("table")
@correction_options("answers")
@json_option
def grade(
    problem_id: str,
    table: Path,
    answers: Path,
    language: str,
    report: Path | None,
    semicolons: bool,
    sheets: Path | None,
    solutions: bool,
    paper: str,
    signs: TopicSettings,
    assigning: Assigning,
    seed: str | None,
    table_corrections: Corrections,
    answers_corrections: Corrections,
    as_json: bool,
) -> None:
    """Mark answers collected on paper or in a spreadsheet."""
    if report:
        _check_report_name(report, inputs=(table, answers, assigning.roster or table))
    problem = named_problem(problem_id)
    stock = assigning.stock(table, problem, signs, table_corrections)
    has_rule = assigning.rule or assigning.roster or stock.needs_combining
    listed = assigning.listed()
    register = Register(range(len(listed)), lambda at: (listed[at][0], listed[at][1].code))
    find = _finder(stock, assigning, seed, listed, register) if has_rule else None
    identify = partial(_as_listed, listed, register)
    collected = read_answer_table(
        read_file(answers), str(answers), stock.rows, language, answers_corrections, find, identify
    )
    warn(collected.warnings)

    known = () if stock.needs_combining else stock.rows
    by_label = {variant.label: variant for variant in (*known, *(row.variant for row in collected.rows))}
    matcher = VariantMatcher(lambda: list(by_label.values()))
    results = [
        _Result(row, *mark_in_class(row.variant, row.sheet, matcher.resemblance)) for row in collected.rows
    ]
    with use_language(language):
        if report:
            grades = paper_report(
                problem.as_in(each.layout for each in by_label.values()),
                [(each.row.student, each.row.variant.label, each.marks) for each in results],
            )
            write_file(
                report, as_csv(grades, semicolons) if report.suffix.lower() == ".csv" else as_xlsx(grades)
            )
        if sheets:
            codes = {name: candidate.code for name, candidate in listed if len(register.fitting(name)) == 1}
            _write_sheets(sheets, results, codes, language, solutions, paper)
        if as_json:
            print_json({"results": [_as_json(result) for result in results]})
        else:
            header = [_("Student"), _("Variant"), _("Score"), _("Fits variant"), _("Points lost on")]
            print_table([header, *map(_as_row, results)])


def _as_listed(listed: _Listed, register: Register[int], student: str) -> str:
    """The roster's spelling of an id that a spreadsheet may have changed."""
    codes = [listed[at][1].code for at in register.fitting(student)]
    codes = [code for code in codes if loose_id(code) == loose_id(student)]
    if len(codes) > 1:
        raise Refusal(several_fit(student, codes))
    return codes[0] if codes else student


def _finder(
    stock: SourceTable, assigning: Assigning, seed: str | None, listed: _Listed, register: Register[int]
) -> FindVariant:
    """A variant that the row names wins over the rule."""
    outcomes = assigning.allot(stock, [candidate for _name, candidate in listed], seed) if listed else []

    def find(student: str, label: str) -> Variant:
        if label:
            return solved(stock.named(label))[0].variant
        found = (
            [outcomes[at] for at in register.fitting(student)]
            if listed
            else assigning.allot(stock, [Candidate(student)], seed)
        )
        if len(found) != 1:
            raise Refusal("“{student}” is not on the roster, or is on it twice.", student=student)
        if isinstance(found[0], Message):
            raise Refusal(found[0])
        return found[0]

    return find


def _check_report_name(report: Path, inputs: Sequence[Path]) -> None:
    if report.suffix.lower() not in (".csv", ".xlsx"):
        raise Refusal("A report's name ends in .csv or .xlsx.").at(str(report))
    if any(report.resolve() == path.resolve() for path in inputs):
        raise Refusal("The report would overwrite a file that is being read.").at(str(report))


def _as_json(result: _Result) -> dict[str, object]:
    return {
        "student": result.row.student,
        "variant": result.row.variant.label,
        "score": result.marks.score,
        "matches_variant": result.matches.variant if result.matches else None,
        "steps": {
            id: {
                "verdict": step.verdict,
                "mistakes": step.mistakes,
                "slip_in": step.slip_in,
                "remark": step.remark,
            }
            for id, step in result.marks.steps.items()
        },
    }


def _as_row(result: _Result) -> list[str]:
    missed = [
        f"{id} ({', '.join(filter(None, (*step.mistakes, step.slip_in)))})" if step.mistakes else id
        for id, step in result.marks.steps.items()
        if step.verdict.is_fault
    ]
    matches = result.matches.variant if result.matches else ""
    return [
        result.row.student,
        result.row.variant.label,
        format_percent(result.marks.score),
        matches,
        " ".join(missed),
    ]


def _write_sheets(
    folder: Path,
    results: Sequence[_Result],
    codes: Mapping[str, str],
    language: str,
    solutions: bool,
    paper: str,
) -> None:
    """`codes` are the roster's ids, by name."""
    from sheets.feedback import answer_rows
    from sheets.pdf.blocks import Addressee
    from sheets.pdf.feedback_sheet import feedback_pdf
    from sheets.pdf.names import is_printable, printable

    taken: set[str] = set()
    for result in results:
        row, marks = result.row, result.marks
        key = key_for(row.variant, row.sheet, marks.convention) if solutions else None
        rows = answer_rows(row.variant, row.typed, language, marks, key)
        shown = printable(row.student) or printable(codes.get(row.student, ""))
        shown = shown or _("Row {number} of the answers", number=row.number)
        addressee = Addressee("", "", "", shown, paper=paper)
        pdf = feedback_pdf(addressee, row.variant, rows, marks, key)
        path = folder / _unused_file_name(row.student, taken)
        write_file(path, pdf)
        if not is_printable(row.student):
            cause = Message("A PDF cannot print this name, so the sheet says “{shown}”.", shown=shown)
            warn([cause.at(str(path))])


def _unused_file_name(student: str, taken: set[str]) -> str:
    # Thai and Indian scripts write vowels as marks, which are no word characters.
    kept = (
        char if re.match(r"[\w-]", char) or unicodedata.category(char)[0] == "M" else " " for char in student
    )
    stem = "_".join("".join(kept).split())[:60].strip("_-") or "student"
    if re.fullmatch(r"con|prn|aux|nul|com\d|lpt\d", stem, re.IGNORECASE):  # devices, on Windows
        stem += "_"
    name, copy = stem, 1
    while name.casefold() in taken:
        copy += 1
        name = f"{stem}-{copy}"
    taken.add(name.casefold())
    return f"{name}.pdf"
