from pathlib import Path

import click

from grader.conventions import SignRule
from grader.messages import Message
from sheets.text import GIVEN_DIGITS, value_text
from sheets.translation import say
from twistmark.console import json_option, print_json, print_table, read_file, warn
from variants.catalogue import built_in_problem
from variants.tables.variant_table import read_variant_table
from variants.vetting import vet


@click.command()
@click.argument("problem_id", metavar="PROBLEM")
@click.option("--table", type=Path, required=True, metavar="FILE", help="A CSV table of variants.")
@json_option
def variants(problem_id: str, table: Path, as_json: bool) -> None:
    """Check a table of variants, and print it as understood."""
    problem = built_in_problem(problem_id)
    understood = read_variant_table(read_file(table), str(table), problem, SignRule())
    warn(understood.warnings)
    vetted = [(variant, vet(variant)) for variant in understood.variants]
    if as_json:
        listed = [
            {
                "variant": variant.label,
                "givens": variant.givens,
                "warnings": [say(warning) for warning in warnings],
            }
            for variant, warnings in vetted
        ]
        print_json({"variants": listed})
        return
    units = {id: given.unit.printed for id, given in problem.givens.items()}
    header = [f"{id}, {units[id]}" if units.get(id) else id for id in understood.variants[0].givens]
    rows = [
        [variant.label, *(value_text(value, GIVEN_DIGITS) for value in variant.givens.values())]
        for variant in understood.variants
    ]
    print_table([["variant", *header], *rows])
    for variant, warnings in vetted:
        warn(warning.at(Message("Variant {label}", label=variant.label)) for warning in warnings)
