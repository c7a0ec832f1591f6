from pathlib import Path

import click

from grader.messages import Refusal, located
from twistmark.console import json_option, print_json, print_table, read_file, write_file


@click.command()
@click.argument("model_file", metavar="MODEL.json", type=click.Path(path_type=Path))
@click.option(
    "--diagrams",
    type=click.Path(path_type=Path),
    metavar="FILE.pdf|svg",
    help="Also draw the shaft and its diagrams.",
)
@click.option(
    "--at",
    "places",
    type=float,
    multiple=True,
    metavar="Z",
    help="Also give the values at Z metres from the left end. May be repeated.",
)
@json_option
def shaft(model_file: Path, diagrams: Path | None, places: tuple[float, ...], as_json: bool) -> None:
    """Solve any straight shaft, described in a JSON file."""
    # These bring in NumPy, which the other commands start without.
    from grader.mechanics.shafts.design import check
    from grader.mechanics.shafts.division import require_on_shaft
    from grader.mechanics.shafts.solver import solve_shaft
    from sheets import shaft_results
    from sheets.figures.svg import as_svg
    from sheets.shaft_picture import diagrams_pdf, draw_solved_shaft
    from variants.shaft_models import read_shaft_model

    if diagrams and diagrams.suffix.lower() not in (".pdf", ".svg"):
        raise Refusal("The name must end in .pdf or .svg.").at(f"--diagrams {diagrams}")
    content = read_file(model_file)
    with located(str(model_file)):
        model = read_shaft_model(content)
        solved = solve_shaft(model.shaft)
    for z in places:
        with located("--at"):
            require_on_shaft("z", z, model.shaft.length)
    verdict = check(solved, model.allowable) if model.allowable else None

    if diagrams and diagrams.suffix.lower() == ".pdf":
        write_file(diagrams, diagrams_pdf(draw_solved_shaft(solved), model_file.name))
    elif diagrams:
        write_file(diagrams, as_svg(draw_solved_shaft(solved)).encode())
    if as_json:
        print_json(shaft_results.as_data(solved, verdict, places))
        return
    for index, table in enumerate(shaft_results.as_tables(solved, verdict, places)):
        if index:
            click.echo()
        print_table(table)
