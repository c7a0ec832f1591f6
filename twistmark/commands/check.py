from pathlib import Path

import click

from grader.messages import Refusal
from sheets.translation import _, format_percent, translate
from twistmark.console import json_option, named_problem, print_json, print_table, warn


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
