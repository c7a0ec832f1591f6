"""Gathers every text to translate, and brings each language's catalogues up to date: `make messages`."""

import ast
import io
import re
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from grader.asking.pruning import PLACEHOLDER
from grader.messages import FILLED_PART
from grader.problem import Problem, Setting
from grader.topics import COMMON_MISTAKES
from grader.units import SYMBOLS, parse_unit
from sheets.translation import CATALOGUES, LANGUAGE_NAMES, SUBSCRIPT, UNIT, UNIT_SYMBOL
from variants.catalogue import CHAPTERS, built_in_paths, by_topic
from variants.catalogue.plans import PLANS_FILE, plans
from variants.problem_files.figure_kinds import FIGURE_KINDS
from variants.problem_files.figure_kinds.rules import RowsRule, Rule, TextRule
from variants.sampling import sample_variant
from variants.steel_tables import FOLDER, steel_table, steel_table_ids

ROOT = Path(__file__).parents[1]
PACKAGES = ("grader", "variants", "sheets", "gradebook", "worker", "web", "twistmark")
_IN_CONTEXT = ((1, "c"), 2)
_CALLS = {
    "_": None,
    "Message": None,
    "Refusal": None,
    "wording": None,
    "ngettext": (1, 2),
    "pgettext": _IN_CONTEXT,
    "TextbookSymbol": _IN_CONTEXT,
}
_HEADER = (
    "# Twistmark in {language}. The translation is model-made: docs/languages.md tells how to correct it."
)


def _texts_in(path: Path) -> Iterator[tuple[str | tuple[str, ...], str | None]]:
    """Each with its context. Babel's reader of Python would miss one that is nested in another such call."""
    if path.suffix == ".html":
        for _, text, _, context in extract_from_file("jinja2", path, _CALLS, options={"silent": "false"}):
            yield text, context
    if path.suffix == ".py":
        calls = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call)]
        for call in sorted(calls, key=lambda each: (each.lineno, each.col_offset)):
            name = getattr(call.func, "id", "")
            texts = tuple(str(each.value) for each in call.args[:2] if isinstance(each, ast.Constant))
            if name in _CALLS and texts and isinstance(call.args[0], ast.Constant):
                if _CALLS[name] != _IN_CONTEXT:
                    yield texts if name == "ngettext" else texts[0], None
                elif texts[1:]:
                    yield texts[1], texts[0]


def interface_texts() -> Catalog:
    catalogue = Catalog()
    for path in sorted(path for package in PACKAGES for path in (ROOT / package).rglob("*")):
        for text, context in _texts_in(path):
            id = (text[0], text[1]) if isinstance(text, tuple) else text
            catalogue.add(id, context=context, locations=[(path.relative_to(ROOT).as_posix(), 0)])
    return catalogue


def problem_texts(interface: Catalog) -> Catalog:
    catalogue = Catalog()
    for title in (each.key for each in CHAPTERS.values() if each.key not in interface):
        catalogue.add(title, locations=[("variants/catalogue/chapters.toml", 0)])
    for text in (text for plan in plans().values() for text in plan.texts if text not in interface):
        catalogue.add(text, locations=[(PLANS_FILE.relative_to(ROOT).as_posix(), 0)])
    for problem in (problem for problems in by_topic(with_banks=True).values() for problem in problems):
        place = [(built_in_paths()[problem.id].relative_to(ROOT).as_posix(), 0)]
        for text in _texts_of(problem):
            words = re.sub(r"\$[^$]*\$", "", PLACEHOLDER.sub("", text))
            if (
                (re.search("[a-z]{2}", words) or "$T$" in text)
                and text not in interface
                and not FILLED_PART.search(text)
            ):
                catalogue.add(text, locations=place)
        quantities = [
            each for layout in problem.layouts for each in (*layout.quantities.values(), *layout.diagrams)
        ]
        for quantity in quantities:
            for word in re.findall("[a-z]{2,}", quantity.symbol.partition("_")[2]):
                catalogue.add(word, context=SUBSCRIPT, locations=place)
    for id in steel_table_ids():
        place = [((FOLDER / f"{id}.toml").relative_to(ROOT).as_posix(), 0)]
        catalogue.add(steel_table(id)["title"], locations=place)
    for name in SYMBOLS:  # an instructor's own problem may use any
        for symbol in UNIT_SYMBOL.findall(parse_unit(name).printed):
            catalogue.add(symbol, context=UNIT)
    return catalogue


def _texts_of(problem: Problem) -> Iterator[str]:
    yield from (problem.topic, problem.title, problem.summary)
    # An outline has none of the figures that a structure draws.
    drawn = (sample_variant(problem, scheme).layout for scheme in problem.schemes or (None,))
    for layout in (*problem.layouts, *(drawn if problem.layouts[0].shaped else ())):
        yield from (layout.scheme_title, layout.statement, *(given.label for given in layout.givens.values()))
        yield from (*layout.questions, layout.conditions)
        for step in layout.steps.values():
            yield from (step.heading, step.label, step.explanation, *step.kind.texts)
        yield from (table.title for table in problem.tables.values())
        for figure in layout.figures:
            yield from (figure.caption, *_words_in(figure.settings, FIGURE_KINDS[figure.kind].settings))
        yield from (diagram.label for diagram in layout.diagrams)
        yield from (check.message.key for check in layout.checks)
    for id, mistake in problem.mistakes.items():
        if mistake is not COMMON_MISTAKES.get(id):
            yield from (mistake.title.key, mistake.hint.key)


def _words_in(settings: Mapping[str, Setting], rules: Mapping[str, Rule]) -> Iterator[str]:
    for key, setting in settings.items():
        rule = rules.get(key)
        if isinstance(rule, TextRule):
            yield str(setting)
        elif isinstance(rule, RowsRule) and isinstance(setting, tuple):
            for row in setting:
                yield from _words_in(row, rule.columns)


def all_texts() -> dict[str, Catalog]:
    interface = interface_texts()
    return {"interface": interface, "problems": problem_texts(interface)}


def stored(language: str, name: str) -> Catalog:
    path = CATALOGUES / language / f"{name}.po"
    return read_po(io.BytesIO(path.read_bytes() if path.exists() else b""), locale=language)


def store(language: str, name: str, catalogue: Catalog) -> None:
    output = io.BytesIO()
    for message in catalogue:
        message.flags.clear()
    write_po(output, catalogue, width=0, ignore_obsolete=True, omit_header=True, include_lineno=False)
    # No dates, so that the file changes only when a text does.
    fields = (
        f"Language: {language}",
        f"Plural-Forms: {catalogue.plural_forms}",
        "Content-Type: text/plain; charset=utf-8",
    )
    header = [
        _HEADER.format(language=catalogue.locale.english_name if catalogue.locale else language),
        'msgid ""',
        'msgstr ""',
    ]
    header += [f'"{field}\\n"' for field in fields]
    (CATALOGUES / language).mkdir(parents=True, exist_ok=True)
    (CATALOGUES / language / f"{name}.po").write_bytes(
        "\n".join([*header, "", ""]).encode() + output.getvalue()
    )


def updated(language: str, name: str, texts: Catalog) -> Catalog:
    old, new = [stored(language, each) for each in (name, "interface", "problems")], Catalog(locale=language)
    for message in (message for message in texts if message.id):
        known = next(filter(None, (each.get(message.id, message.context) for each in old)), None)
        is_usable = known is not None and known.id == message.id
        blank = ("",) * new.num_plurals if message.pluralizable else ""
        new.add(
            message.id,
            known.string if known and is_usable else blank,
            message.locations,
            context=message.context,
        )
    return new


def main(languages: list[str]) -> None:
    texts = all_texts()
    for language in languages or [each for each in LANGUAGE_NAMES if each != "en"]:
        for name, catalogue in {name: updated(language, name, each) for name, each in texts.items()}.items():
            store(language, name, catalogue)


if __name__ == "__main__":
    main(sys.argv[1:])
