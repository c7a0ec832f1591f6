"""The chapters of the course. Each module or folder here has a `TOPIC`, and is found by itself."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from pkgutil import iter_modules

from grader.conventions import EXACT, Convention
from grader.mistakes import GENERAL_MISTAKES
from grader.topic import CourseSetting, SettingOption, Topic

TOPICS: list[Topic] = [import_module(f"{__name__}.{each.name}").TOPIC for each in iter_modules(__path__)]
ENGINE_FUNCTIONS = {name: each for topic in TOPICS for name, each in topic.functions.items()}
ROUNDINGS = {id: each for topic in TOPICS for id, each in topic.roundings.items()}
COMMON_MISTAKES = GENERAL_MISTAKES | {id: each for topic in TOPICS for id, each in topic.mistakes.items()}
SETTINGS = {each.name: each for topic in TOPICS for each in topic.settings}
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


DEFAULT_SETTINGS = TopicSettings()
