import click

from sheets.translation import _, translated
from twistmark.console import json_option, print_json, print_table
from variants.catalogue import built_in_problem, problem_ids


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
        }
        for problem in listed
    ]
    print_json({"problems": described})
