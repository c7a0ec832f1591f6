"""Files in and text out, for the commands."""

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import click

from grader.messages import Message, Refusal
from grader.problem import Problem
from sheets.translation import translate
from variants.catalogue import built_in_paths, built_in_problem
from variants.importing.grid import MAX_BYTES
from variants.problem_files.saved_files import read_problem_file

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of a table.")
paper_option = click.option(
    "--paper", type=click.Choice(["a4", "letter"]), default="a4", show_default=True, help="The paper of PDFs."
)


@contextmanager
def naming_file(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Refusal("{place}: {cause}", place=str(path), cause=error.strerror) from None


def read_file(path: Path) -> bytes:
    """Reads one byte past the limit: enough for the reader to refuse it."""
    with naming_file(path), path.open("rb") as file:
        return file.read(MAX_BYTES + 1)


def named_problem(name: str) -> Problem:
    """A built-in problem's id, or else the path of a problem file."""
    path = Path(name)
    if name in built_in_paths() or (re.fullmatch(r"[\w-]{0,60}", name) and not path.exists()):
        return built_in_problem(name)
    return read_problem_file(read_file(path), name)


def write_file(path: Path, content: bytes) -> None:
    with naming_file(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def warn(messages: Iterable[Message]) -> None:
    for message in messages:
        click.echo(translate(Message("Warning: {cause}", cause=message)), err=True)


def print_json(data: object) -> None:
    click.echo(json.dumps(data, ensure_ascii=False, indent=2))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    def width(text: str) -> int:
        return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)

    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo(
            "  ".join(
                cell + " " * (full - width(cell)) for cell, full in zip(row, widths, strict=True)
            ).rstrip()
        )
