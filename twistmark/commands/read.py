import click

from grader.messages import Refusal, located
from grader.reading.numbers import LANGUAGES, read_number
from grader.reading.typed_units import typed_unit
from grader.units import Unit, parse_unit
from twistmark.console import json_option, print_json


# So that a negative answer is not taken for an option; -h is left out because "-2 hp" holds it.
@click.command(context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})
@click.argument("text")
@click.option("--unit", "unit_name", required=True, help='The unit of the field, or "" for a plain number.')
@click.option("--language", type=click.Choice(LANGUAGES), default="en", show_default=True)
@json_option
def read(text: str, unit_name: str, language: str, as_json: bool) -> None:
    """Show how a typed answer is read."""
    with located("--unit"):
        unit = _unit(unit_name)
    value = read_number(text, unit, language)
    if as_json:
        print_json({"value": value})
    else:
        click.echo(f"{value:.13g} {unit.printed}".strip())


def _unit(name: str) -> Unit:
    try:
        return parse_unit("" if name == "1" else name)
    except Refusal:
        return typed_unit(name)
