"""Commands about one problem: listing, checking and solving it."""

from pathlib import Path

import click

from grader import solving
from grader.messages import Refusal
from grader.topics import NAMED_CONVENTIONS, TopicSettings
from sheets.text import as_plain, label_of, unit_text, value_text
from sheets.translation import _, format_percent, translate, translated
from twistmark.console import cut_side_option, json_option, named_problem, print_json, print_table, warn
from variants.catalogue import built_in_problem, problem_ids
from variants.givens import read_assignments
from variants.vetting import solved


@click.command()
@click.argument("problem_id", metavar="[PROBLEM]", required=False)
@json_option
def problems(problem_id: str | None, as_json: bool) -> None:
    """List the built-in problems, or print the file of one."""
    if problem_id and not as_json:
        click.echo(built_in_problem(problem_id).source, nl=False)
        return
    listed = [built_in_problem(id) for id in ([problem_id] if problem_id else problem_ids())]
    if not as_json:
        rows = [[problem.id, translated(problem.title)] for problem in listed]
        print_table([[_("Problem"), _("Title")], *rows])
        return
    described = [
        {
            "id": problem.id,
            "title": problem.title,
            "topic": problem.topic,
            "summary": problem.summary,
            "schemes": problem.schemes,
            "givens": {id: given.unit.name for id, given in problem.givens.items()},
            "steps": {id: step.unit.name for id, step in problem.asked_steps.items()},
            "rows": {
                id: each.table.names
                for id, each in {**problem.givens, **problem.asked_steps}.items()
                if each.table
            },
        }
        for problem in listed
    ]
    print_json({"problems": described})


@click.command()
@click.argument("file", type=Path)
@json_option
def check(file: Path, as_json: bool) -> None:
    """Check a problem file: load it, draw variants, figures and PDFs, and mark made-up sheets."""
    from sheets.problem_check import Findings, check_problem

    try:
        findings = check_problem(named_problem(str(file)))
    except Refusal as refusal:
        findings = Findings(list(refusal.messages))
    if as_json:
        print_json(
            {
                "sound": not findings.faults,
                "faults": list(map(translate, findings.faults)),
                "warnings": list(map(translate, findings.warnings)),
                "self_test": [{"sheet": trial.id, "score": trial.score} for trial in findings.trials],
            }
        )
    findings.require_sound()
    if not as_json:
        rows = [[translate(trial.name), format_percent(trial.score)] for trial in findings.trials]
        print_table([[_("Made-up sheet"), _("Score")], *rows])
        warn(findings.warnings)
        click.echo(_("The problem can be assigned."))


@click.command()
@click.argument("problem_id", metavar="PROBLEM")
@click.argument("pairs", metavar="NAME=VALUE...", nargs=-1)
@click.option("--convention", type=click.Choice(list(NAMED_CONVENTIONS)), default="exact", show_default=True)
@cut_side_option
@json_option
def solve(problem_id: str, pairs: tuple[str, ...], convention: str, cut_side: str, as_json: bool) -> None:
    """Print the key for one set of givens."""
    problem = named_problem(problem_id)
    variant = solving.Variant(problem, "", read_assignments(problem, pairs), TopicSettings(cut_side=cut_side))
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
