from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.solving import Variant
from grader.topics import TopicSettings
from sheets.text import GIVEN_DIGITS, value_text
from sheets.translation import _, translate
from twistmark.console import (
    json_option,
    named_problem,
    paper_option,
    print_json,
    print_table,
    warn,
    write_file,
)
from twistmark.rule_options import Assigning, rule_options
from twistmark.sign_options import sign_options
from twistmark.table_options import correction_options
from variants.assigning.rules import Candidate, Rule
from variants.assigning.source_table import SourceTable
from variants.importing.corrections import Corrections
from variants.vetting import vet_all


@click.command()
@click.argument("problem_id", metavar="PROBLEM")
@click.option("--table", type=Path, metavar="FILE", help="A table of variants to check.")
@click.option("--count", type=int, metavar="N", help="Draw this many variants from the problem's ranges.")
@click.option("--seed", metavar="TEXT", help="The same seed gives the same variants.  [default: a new one]")
@click.option("--output", type=Path, metavar="FILE", help="Write the variants and their keys, .xlsx or .pdf.")
@paper_option
@sign_options
@click.option("--student", multiple=True, metavar="ID", help="Print the variant that this id, or name, gets.")
@rule_options
@correction_options("table")
@json_option
def variants(
    problem_id: str,
    table: Path | None,
    count: int | None,
    seed: str | None,
    output: Path | None,
    paper: str,
    signs: TopicSettings,
    student: Sequence[str],
    assigning: Assigning,
    table_corrections: Corrections,
    as_json: bool,
) -> None:
    """Check a table of variants, or draw one, and print it."""
    problem = named_problem(problem_id)
    if (table is None) == (count is None) or (
        table and seed is not None and assigning.rule is not Rule.SHUFFLED
    ):
        raise Refusal("Give either --table, or --count with or without --seed.")
    if output and output.suffix.lower() not in (".xlsx", ".pdf"):
        raise Refusal("The name must end in .xlsx or .pdf.").at(str(output))
    if student and assigning.roster:
        raise Refusal("Give either --roster or --student.")
    if output and any(path and path.resolve() == output.resolve() for path in (table, assigning.roster)):
        raise Refusal("The output would overwrite a file that is being read.").at(str(output))

    people = [*assigning.listed(), *(("", Candidate(code)) for code in student)]
    listed: Sequence[Variant]
    if table:
        stock = assigning.stock(table, problem, TopicSettings(), table_corrections)
    else:
        listed, seed = _drawn(problem, count or 0, seed)
        stock = SourceTable(tuple(listed))
    if stock.name_letters and not people:
        raise Refusal(
            "In this table the letters of a student's name pick the values. Give --roster FILE or --student NAME."
        ).at(str(table))
    if stock.places and not people:
        raise Refusal(
            "In this table the digits of a student's id pick the values. Give --roster FILE or --student ID."
        ).at(str(table))
    if assigning.rule and not people:
        raise Refusal("A rule needs students. Give --roster FILE or --student ID.")
    listed = _allotted(stock, assigning, people, seed) if people else stock.rows
    distinct = list({variant.label: variant for variant in listed}.values())
    # Drawn variants were vetted as they were drawn.
    doubts = (
        dict(zip((each.label for each in distinct), vet_all(distinct), strict=True))
        if table or people
        else {}
    )
    if output:
        _write(output, [replace(each, signs=signs) for each in distinct], paper)

    whose = [{"student": candidate.code, "name": name} for name, candidate in people] or [
        {} for _each in listed
    ]
    if as_json:
        described = [
            {
                **person,
                "variant": each.label,
                "givens": each.givens,
                "warnings": list(map(translate, doubts.get(each.label, ()))),
            }
            for person, each in zip(whose, listed, strict=True)
        ]
        print_json({"variants": described} | ({} if seed is None else {"seed": seed}))
        return
    _print(listed, [" ".join(person.values()).strip() for person in whose] if people else [])
    for label, found in doubts.items():
        warn(doubt.at(Message("Variant {label}", label=label)) for doubt in found)


def _allotted(
    stock: SourceTable, assigning: Assigning, people: Sequence[tuple[str, Candidate]], seed: str | None
) -> list[Variant]:
    outcomes = assigning.allot(stock, [candidate for _name, candidate in people], seed)
    faults = [
        outcome.at(f"{candidate.code} {name}".strip())
        for (name, candidate), outcome in zip(people, outcomes, strict=True)
        if isinstance(outcome, Message)
    ]
    if faults:
        raise Refusal(*faults)
    return [outcome for outcome in outcomes if isinstance(outcome, Variant)]


def _drawn(problem: Problem, count: int, seed: str | None) -> tuple[list[Variant], str]:
    from variants.sampling import draw_variants, new_seed

    taken = new_seed() if seed is None else seed
    drawn = draw_variants(problem, count, taken)
    if seed is None:
        click.echo(_("To draw these again, add --seed {seed}", seed=taken), err=True)
    return drawn, taken


def _write(output: Path, listed: Sequence[Variant], paper: str) -> None:
    from sheets.key_tables import key_tables
    from sheets.pdf.key_booklet import key_booklet_pdf
    from sheets.spreadsheets import as_xlsx

    is_pdf = output.suffix.lower() == ".pdf"
    write_file(output, key_booklet_pdf("", listed, paper=paper) if is_pdf else as_xlsx(*key_tables(listed)))


def _print(listed: Sequence[Variant], students: Sequence[str]) -> None:
    from sheets.key_tables import givens_table

    sheet = givens_table(listed)
    rows = [
        [value_text(cell, GIVEN_DIGITS) if isinstance(cell, str | float | int) else "" for cell in row]
        for row in sheet.rows
    ]
    lines = [list(sheet.header), *rows]
    if students:
        lines = [[student, *line] for student, line in zip(["student", *students], lines, strict=True)]
    print_table(lines)
