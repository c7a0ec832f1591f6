"""A problem's texts in one language: what is translated, what is out of date, and changing either."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import count

from grader.asking.pruning import PLACEHOLDER
from grader.problem import Problem
from grader.reading.numbers import LANGUAGES
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import Contents, contents_of, rewritten
from variants.problem_files.translations import SECTION, Original, originals_in


@dataclass(frozen=True)
class Outdated:
    """A translation whose original is no longer in the problem."""

    original: str
    translation: str
    successor: str | None  # the text that now stands in its place, unless that has a translation


@dataclass(frozen=True)
class Translations:
    originals: Mapping[str, list[Original]]  # each text, with the places that have it
    current: Mapping[str, str]
    outdated: list[Outdated]


def translations_of(problem: Problem, language: str) -> Translations:
    return _translations_in(contents_of(problem.source), language)


def _translations_in(contents: Contents, language: str) -> Translations:
    originals: dict[str, list[Original]] = {}
    for each in originals_in(contents):
        if re.search(r"[^\W\d_]|\$", PLACEHOLDER.sub("", each.text)):
            originals.setdefault(each.text, []).append(each)
    entries = {text: x for text, x in _entries(contents).items() if x.get(language, "").strip()}
    current = {text: entry[language].strip() for text, entry in entries.items() if text in originals}
    lacking = {x.place: text for text, listed in originals.items() if text not in current for x in listed}
    outdated = [
        Outdated(text, entry[language].strip(), lacking.get(entry.get("place", "")))
        for text, entry in entries.items()
        if text not in originals
    ]
    return Translations(originals, current, outdated)


def with_translations(
    problem: Problem, language: str, changes: Mapping[str, str], discarded: Collection[str] = ()
) -> Problem:
    """Both name texts by their originals. A new translation replaces the outdated one of its place."""
    contents = contents_of(problem.source)
    present, entries = _translations_in(contents, language), _entries(contents)
    section = contents.setdefault(SECTION, {})
    for each in present.outdated:
        if each.original in discarded or changes.get(each.successor or ""):
            del entries[each.original][language]
    free_ids = (id for id in map(str, count(1)) if id not in section)
    for text, translation in changes.items():
        if text not in entries:
            entries[text] = section[next(free_ids)] = {"place": "", "original": text}
        entries[text] |= {"place": present.originals[text][0].place, language: translation}
        if not translation:
            del entries[text][language]
    contents[SECTION] = {id: entry for id, entry in section.items() if entry.keys() & LANGUAGES}
    if not contents[SECTION]:
        del contents[SECTION]
    return load_problem(rewritten(problem.source, contents), problem.id)


def _entries(contents: Contents) -> dict[str, Contents]:
    return {entry["original"].strip(): entry for entry in contents.get(SECTION, {}).values()}
