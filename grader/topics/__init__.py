"""The chapters of the course. Each module or folder here has a `TOPIC`, and is found by itself."""

import re
from collections.abc import Iterable, Iterator, Mapping
from importlib import import_module
from pkgutil import iter_modules

from grader.conventions import EXACT, Convention
from grader.mistakes import GENERAL_MISTAKES
from grader.topic import CourseSetting, SettingOption, Topic
from grader.units import Unit, parse_unit

TOPICS: list[Topic] = [import_module(f"{__name__}.{each.name}").TOPIC for each in iter_modules(__path__)]
ENGINE_FUNCTIONS = {name: each for topic in TOPICS for name, each in topic.functions.items()}
ROUNDINGS = {id: each for topic in TOPICS for id, each in topic.roundings.items()}
COMMON_MISTAKES = GENERAL_MISTAKES | {id: each for topic in TOPICS for id, each in topic.mistakes.items()}
SIGN_RULES = {id: each for topic in TOPICS for id, each in topic.sign_rules.items()}
SETTINGS = {each.name: each for rule in SIGN_RULES.values() for each in rule.settings}
SYMBOLS = [each for topic in TOPICS for each in topic.symbols]

ROUNDED: Convention = frozenset(ROUNDINGS)
NAMED_CONVENTIONS = {"exact": EXACT, "rounded": ROUNDED}


class TopicSettings(Mapping[str, str]):
    """The option chosen for each setting, by name. A setting that is not named takes its default."""

    def __init__(self, **chosen: str) -> None:
        self._chosen = {name: chosen.get(name, next(iter(each.options))) for name, each in SETTINGS.items()}

    def __getitem__(self, name: str) -> str:
        return self._chosen[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._chosen)

    def __len__(self) -> int:
        return len(self._chosen)

    def __hash__(self) -> int:
        return hash(tuple(self._chosen.values()))

    def __repr__(self) -> str:
        return f"TopicSettings(**{self._chosen})"

    def option(self, setting: CourseSetting) -> SettingOption:
        return setting.options[self._chosen[setting.name]]

    @property
    def variables(self) -> tuple[tuple[str, int], ...]:
        """All that formulas can read of the settings."""
        return tuple((each.variable, self.option(each).sign) for each in SETTINGS.values() if each.variable)

    def symbol_for(self, symbol: str, unit: Unit, rules: Iterable[str]) -> str:
        """With the letter that the course writes, if one of these sign rules has a setting for it."""
        letter = re.split(r"[_(]", symbol)[0]
        for setting in (each for id in rules for each in SIGN_RULES[id].settings if each.unit):
            if letter == next(iter(setting.options.values())).letter and (
                parse_unit(setting.unit).dimension == unit.dimension
            ):
                return with_letter(symbol, self.option(setting).letter)
            if setting.within:
                symbol = re.sub(setting.within, self.option(setting).letter, symbol)
        return symbol


def with_letter(symbol: str, letter: str) -> str:
    """Q_1(z) with F_S is F_{S1}(z), and Q_max is F_{S,max}."""
    parts = re.fullmatch(r"[^_(]*(?:_\{([^}]*)\}|_([^\W_]+))?(.*)", symbol, re.DOTALL)
    assert parts
    own, (base, _, first) = parts[1] or parts[2] or "", letter.partition("_")
    subscript = first + own if own[:1].isdigit() else ",".join(filter(None, (first, own)))
    return (f"{base}_{{{subscript}}}" if subscript else base) + parts[3]


DEFAULT_SETTINGS = TopicSettings()
