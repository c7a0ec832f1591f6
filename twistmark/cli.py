"""The `twistmark` command."""

import io
import sys
from typing import Any

import click

from grader.messages import Refusal
from sheets.translation import translate
from twistmark.commands import grade, problems, read, service, shaft, upkeep, variants


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        # A pipe on Windows defaults to a code page that has no τ and no names but its own.
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except Refusal as refusal:
            click.echo("\n".join(map(translate, refusal.messages)), err=True)
        except click.UsageError as error:
            click.echo(error.format_message(), err=True)
        raise SystemExit(2)


@click.group(
    cls=_Commands,
    commands=[
        service.demo,
        service.serve,
        service.worker,
        service.password_link,
        service.admin,
        upkeep.backup,
        upkeep.restore,
        upkeep.migrate,
        upkeep.move_to_postgres,
        upkeep.health,
        upkeep.ready,
        problems.problems,
        problems.check,
        problems.solve,
        shaft.shaft,
        variants.variants,
        grade.grade,
        read.read,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="twistmark")
def main() -> None:
    """Gives each student their own variant of a strength-of-materials problem, and marks it."""
