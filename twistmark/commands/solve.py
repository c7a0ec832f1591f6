import click

from grader import solving
from grader.topics import NAMED_CONVENTIONS, TopicSettings
from sheets.text import as_plain, label_of, unit_text, value_text
from sheets.translation import _
from twistmark.console import json_option, named_problem, print_json, print_table
from twistmark.sign_options import sign_options
from variants.givens import read_assignments
from variants.vetting import solved


@click.command()
@click.argument("problem_id", metavar="PROBLEM")
@click.argument("pairs", metavar="NAME=VALUE...", nargs=-1)
@click.option("--convention", type=click.Choice(list(NAMED_CONVENTIONS)), default="exact", show_default=True)
@sign_options
@json_option
def solve(
    problem_id: str, pairs: tuple[str, ...], convention: str, signs: TopicSettings, as_json: bool
) -> None:
    """Print the key for one set of givens."""
    problem = named_problem(problem_id)
    variant = solving.Variant(problem, "", read_assignments(problem, pairs), signs)
    solved(variant)
    answers = solving.solve(variant, NAMED_CONVENTIONS[convention]).answers
    steps = variant.layout.asked
    if as_json:
        print_json({"answers": answers, "units": {step.id: step.unit.name for step in steps}})
        return
    rows = [
        [step.id, value_text(answers[step.id], 6), unit_text(step.unit), as_plain(label_of(step))]
        for step in steps
    ]
    print_table([[_("Step"), _("Value"), _("Unit"), _("Meaning")], *rows])
