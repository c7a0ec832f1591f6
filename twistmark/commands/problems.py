"""Commands that list the problems, and check a file."""

from collections.abc import Sequence
from pathlib import Path

import click

from grader import solving
from grader.messages import Refusal
from grader.problem import Problem
from grader.topics import TopicSettings
from sheets.translation import _, format_percent, translate, translated
from twistmark.console import json_option, named_problem, print_json, print_table, read_file, warn
from twistmark.table_options import correction_options
from variants.catalogue import CHAPTERS, bank_paths, by_topic, chapter_of, problem_ids
from variants.importing.corrections import Corrections
from variants.importing.variant_table import read_variant_table


@click.command()
@click.argument("problem_id", metavar="[PROBLEM]", required=False)
@click.option("--chapter", type=click.Choice(list(CHAPTERS)), help="List only this chapter's problems.")
@json_option
def problems(problem_id: str | None, chapter: str | None, as_json: bool) -> None:
    """List the built-in problems by chapter, or print the file of one."""
    if problem_id and chapter:
        raise Refusal("Give either a problem or --chapter.")
    if not as_json:
        if problem_id:
            click.echo(named_problem(problem_id).source, nl=False)
        else:
            _print_chapters([chapter] if chapter else list(CHAPTERS))
        return
    ids = [problem_id] if problem_id else [id for id in problem_ids() if chapter in (None, chapter_of(id))]
    described = [
        {
            "id": problem.id,
            "title": problem.title,
            "chapter": chapter_of(id),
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
        for id, problem in zip(ids, map(named_problem, ids), strict=True)
    ]
    banks = [id for id in bank_paths() if chapter in (None, chapter_of(id))]
    print_json({"problems": described} | ({} if problem_id else {"concept_questions": banks}))


def _print_chapters(chapters: Sequence[str]) -> None:
    rows = [[_("Chapter"), _("Problem"), _("Title")]]
    for chapter in chapters:
        listed = (problem for problems in by_topic(chapter, with_banks=True).values() for problem in problems)
        for at, problem in enumerate(listed):
            rows.append(["" if at else translate(CHAPTERS[chapter]), problem.id, translated(problem.title)])
    print_table(rows)


@click.command()
@click.argument("file", type=Path)
@click.option("--table", type=Path, metavar="FILE", help="Try it with these variants, not with its ranges.")
@correction_options("table")
@json_option
def check(file: Path, table: Path | None, table_corrections: Corrections, as_json: bool) -> None:
    """Check a problem file: load it, draw variants, figures and PDFs, and mark made-up sheets."""
    from sheets.problem_check import Findings, check_problem

    try:
        problem = named_problem(str(file))
        findings = check_problem(problem, _tabulated(problem, table, table_corrections) if table else ())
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
        if rows:
            print_table([[_("Made-up sheet"), _("Score")], *rows])
        warn(findings.warnings)
        click.echo(_("The problem can be assigned."))


def _tabulated(problem: Problem, table: Path, corrections: Corrections) -> Sequence[solving.Variant]:
    read = read_variant_table(read_file(table), str(table), problem, TopicSettings(), corrections)
    warn(read.warnings)
    return read.stock.samples
