"""The blueprints, one in each module. None of them knows any particular problem."""

import pkgutil
from importlib import import_module

from flask import Blueprint


def blueprints(with_demo: bool) -> list[Blueprint]:
    names = [module.name for module in pkgutil.walk_packages(__path__, f"{__name__}.") if not module.ispkg]
    return [import_module(name).blueprint for name in names if with_demo or name != f"{__name__}.demo"]
