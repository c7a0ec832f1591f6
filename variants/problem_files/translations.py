"""A problem's own texts in other languages. Each translation quotes its original, and counts only for that."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from grader.asking.pruning import PLACEHOLDER
from grader.messages import Multilingual, Refusal, located
from grader.reading.numbers import LANGUAGES
from variants.problem_files.fields import MAX_TEXT, Fields, read_each
from variants.problem_files.scope import MAX_PROSE

SECTION = "translations"

MAX_TRANSLATIONS = 1000
_PROSE = ("statement", "conditions", "explanation", "caption")
_OPENING = ("title", "statement", "questions.*", "conditions")
_IN_SECTIONS = (
    *("givens.*.label", "figures.*.caption", "figures.*.description", "diagrams.*.label"),
    *(f"steps.*.{key}" for key in ("heading", "label", "options.*", "reasons.*", "explanation")),
    "checks.*.message",
)
# The keys that hold words for people. A star is each entry of a table or a list.
_PATTERNS = (
    *(*_OPENING, "summary", "topic", *_IN_SECTIONS, "mistakes.*.title", "mistakes.*.hint", "tables.*.title"),
    *(f"schemes.*.{each}" for each in (*_OPENING, *_IN_SECTIONS)),
)


@dataclass(frozen=True)
class Original:
    """One of a file's texts, where it stands."""

    path: tuple[str, ...]
    holder: Any  # the table or list that has it
    key: str | int

    @property
    def text(self) -> str:
        return str(self.holder[self.key]).strip()

    @property
    def place(self) -> str:
        return ".".join(self.path)

    @property
    def limit(self) -> int:
        return MAX_PROSE if self.key in _PROSE else MAX_TEXT


def originals_in(contents: Mapping[str, Any], patterns: Iterable[str] = _PATTERNS) -> Iterator[Original]:
    """In the order of the file's entries. Whatever is mistyped is left for its own reader to refuse."""

    def under(holder: Any, path: tuple[str, ...], patterns: list[list[str]]) -> Iterator[Original]:
        keys = range(len(holder)) if isinstance(holder, list) else holder if isinstance(holder, dict) else ()
        for first in dict.fromkeys(pattern[0] for pattern in patterns):
            rests = [pattern[1:] for pattern in patterns if pattern[0] == first]
            for key in keys if first == "*" else [first] if first in keys else ():
                if rests[0]:
                    yield from under(holder[key], (*path, str(key)), rests)
                elif isinstance(holder[key], str) and holder[key].strip():
                    yield Original((*path, str(key)), holder, key)

    return under(contents, (), [pattern.split(".") for pattern in patterns])


def attach_translations(contents: dict[str, Any]) -> None:
    """Each text then carries its own, so that no other problem and no page's words can get them."""
    known: dict[str, Multilingual] = {}

    def read(_id: str, table: object) -> None:
        fields = Fields(table, ("place", "original", *LANGUAGES))
        fields.text("place", "")
        original = Multilingual(fields.text("original", limit=MAX_PROSE))
        if known.setdefault(original, original) is not original:
            raise Refusal("Another entry already translates this text.").at("original")
        texts = {language: fields.text(language, "", MAX_PROSE) for language in LANGUAGES}
        original.translations = {language: text for language, text in texts.items() if text}
        for language, text in original.translations.items():
            with located(language):
                check_translation(original, text)

    read_each(Fields(contents), SECTION, read, MAX_TRANSLATIONS)
    for each in originals_in(contents) if known else ():
        if text := known.get(each.text):
            with located(SECTION), located(each.place):
                for translation in text.translations.values():
                    check_translation(text, translation, each.limit)
            each.holder[each.key] = text


def check_translation(original: str, translation: str, limit: int = MAX_PROSE) -> None:
    """It quotes the same values as its original, so it can neither lose a given nor reveal an answer."""
    if len(translation) > limit:
        raise Refusal("This is too long: the limit is {limit} characters.", limit=limit)
    wanted, found = ({x[1]: x[0] for x in PLACEHOLDER.finditer(text)} for text in (original, translation))
    if unknown := [quoted for name, quoted in found.items() if name not in wanted]:
        raise Refusal("The original has no {names}. Copy its braces as they are.", names=", ".join(unknown))
    if lost := [quoted for name, quoted in wanted.items() if name not in found]:
        raise Refusal("The translation must have {names}, as the original does.", names=", ".join(lost))
    if translation.count("$") % 2 > original.count("$") % 2:
        raise Refusal("A dollar sign is missing. A symbol stands between two of them.")
