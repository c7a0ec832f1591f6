from collections.abc import Sequence
from pathlib import Path

import click

from grader.conventions import SignRule
from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.solving import Variant
from sheets.text import GIVEN_DIGITS, value_text
from sheets.translation import _, say
from twistmark.console import json_option, named_problem, print_json, print_table, read_file, warn, write_file
from twistmark.table_options import correction_options
from variants.tables.corrections import Corrections
from variants.tables.variant_table import read_variant_table
from variants.vetting import vet_all


@click.command()
@click.argument("problem_id", metavar="PROBLEM")
@click.option("--table", type=Path, metavar="FILE", help="A table of variants to check.")
@click.option("--count", type=int, metavar="N", help="Draw this many variants from the problem's ranges.")
@click.option("--seed", metavar="TEXT", help="The same seed gives the same variants.  [default: a new one]")
@click.option("--output", type=Path, metavar="FILE", help="Write the variants and their keys, .xlsx or .pdf.")
@correction_options("table")
@json_option
def variants(
    problem_id: str,
    table: Path | None,
    count: int | None,
    seed: str | None,
    output: Path | None,
    table_corrections: Corrections,
    as_json: bool,
) -> None:
    """Check a table of variants, or draw one, and print it."""
    problem = named_problem(problem_id)
    if (table is None) == (count is None) or (table and seed is not None):
        raise Refusal(Message("Give either --table, or --count with or without --seed."))
    if output and output.suffix.lower() not in (".xlsx", ".pdf"):
        raise Refusal(Message("The name must end in .xlsx or .pdf.").at(str(output)))
    if output and table and output.resolve() == table.resolve():
        raise Refusal(Message("The output would overwrite a file that is being read.").at(str(output)))

    listed: Sequence[Variant]
    if table:
        understood = read_variant_table(read_file(table), str(table), problem, SignRule(), table_corrections)
        warn(understood.warnings)
        listed, warnings = understood.variants, vet_all(understood.variants)
    else:
        listed, seed = _drawn(problem, count or 0, seed)
        warnings = [[] for variant in listed]
    if output:
        _write(output, listed)

    vetted = list(zip(listed, warnings, strict=True))
    if as_json:
        described = [
            {"variant": variant.label, "givens": variant.givens, "warnings": list(map(say, doubts))}
            for variant, doubts in vetted
        ]
        print_json({"variants": described} | ({} if seed is None else {"seed": seed}))
        return
    _print(listed)
    for variant, doubts in vetted:
        warn(doubt.at(Message("Variant {label}", label=variant.label)) for doubt in doubts)


def _drawn(problem: Problem, count: int, seed: str | None) -> tuple[list[Variant], str]:
    from variants.drawing import draw_variants, new_seed

    taken = new_seed() if seed is None else seed
    drawn = draw_variants(problem, count, taken)
    if seed is None:
        click.echo(_("To draw these again, add --seed {seed}", seed=taken), err=True)
    return drawn, taken


def _write(output: Path, listed: Sequence[Variant]) -> None:
    from sheets.key_tables import key_tables
    from sheets.pdf.key_booklet import key_booklet_pdf
    from sheets.spreadsheets import as_xlsx

    is_pdf = output.suffix.lower() == ".pdf"
    write_file(output, key_booklet_pdf("", listed) if is_pdf else as_xlsx(*key_tables(listed)))


def _print(listed: Sequence[Variant]) -> None:
    from sheets.key_tables import givens_table

    sheet = givens_table(listed)
    rows = [
        [value_text(cell, GIVEN_DIGITS) if isinstance(cell, str | float | int) else "" for cell in row]
        for row in sheet.rows
    ]
    print_table([sheet.header, *rows])
