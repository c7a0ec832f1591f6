"""For each POST route: how a user gets to send it, and what may have happened since its page was opened."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module
from itertools import count

from tests.support.courses import SampleCourse
from tests.support.visitors import Visitor

_cases, _numbers = {}, count(1)


@dataclass
class Click:
    """`meanwhile` is a newer change, as from another tab. The form from before it must leave it standing.

    That form is either refused, with words that hold `refused`, or else goes ahead.
    """

    who: Visitor
    page: object  # or its address
    button: str
    typed: dict = field(default_factory=dict)
    within: str = "main"
    meanwhile: Callable[[], object] = field(kw_only=True)
    refused: str | None = field(kw_only=True)
    # For what a script sends, in place of the button's address. Its reply is no page.
    script: str | None = field(default=None, kw_only=True)
    # Tables in which going ahead rightly replaces what `meanwhile` wrote.
    replaces: tuple = field(default=(), kw_only=True)


class Scene:
    """A course of its own, so that many can share one server."""

    def __init__(self, database, site):
        self.database, self.site, self.name = database, site, f"scene{next(_numbers)}"

    def course(self, **options):
        return SampleCourse(self.database, self.name, **options)

    def visit(self):
        return Visitor(self.site)

    def staff(self, account):
        return self.visit().sign_in(account)

    def student(self, student):
        return self.visit().enter(student)


def case(endpoint):
    """Registers a function from a `Scene` to a `Click`."""

    def register(function):
        _cases[f"{endpoint}:{function.__name__}"] = (endpoint, function)
        return function

    return register


def all_cases():
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    return dict(sorted(_cases.items()))
