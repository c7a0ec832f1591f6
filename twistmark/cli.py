"""The `twistmark` command."""

import io
import sys
from collections import UserDict
from importlib import import_module
from typing import Any

import click

from grader.messages import Refusal
from sheets.translation import translate

# Each command's module, which is imported only for that command.
_MODULES = {
    **dict.fromkeys(("demo", "serve", "worker", "password-link", "admin"), "service"),
    **dict.fromkeys(("backup", "restore", "migrate", "move-to-postgres", "health", "ready"), "upkeep"),
    **dict.fromkeys(("problems", "check"), "problems"),
    **{name: name for name in ("solve", "shaft", "variants", "grade", "read")},
}


class _OnDemand(UserDict[str, Any]):
    def __getitem__(self, name: str) -> Any:
        return getattr(import_module(f"twistmark.commands.{self.data[name]}"), name.replace("-", "_"))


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
    cls=_Commands, commands=_OnDemand(_MODULES), context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(package_name="twistmark")
def main() -> None:
    """Gives each student their own variant of a strength-of-materials problem, and marks it."""
