"""What a student is told about their variant, for the page and for paper."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from grader.asking.pruning import PLACEHOLDER
from grader.conventions import Convention
from grader.formulas.unit_systems import counts_turns
from grader.messages import Message, Refusal
from grader.problem import Problem, ResolvedProblem
from grader.quantities import Given, Step
from grader.rules import Accepted
from grader.solving import Variant
from grader.topics import ROUNDINGS, SIGN_RULES, TopicSettings
from sheets.figures.drawing import Drawing, statement_drawings
from sheets.figures.scene import Scene
from sheets.figures.settings import SIGN_FIGURES
from sheets.requests import added_requests, all_requests, listed, name_of, open_request_in
from sheets.stated_tables import StatedTable, legend_of_rows, stated_row, stated_tables
from sheets.symbols import textbook_symbol
from sheets.text import Text, equation, label_of, paragraphs, plain, prose, with_symbols
from sheets.translation import (
    _,
    current_language,
    format_number,
    join_sentences,
    list_separator,
    sentence_gap,
    translate,
    translated,
)
from variants.sampling import sample_variant

_SENTENCE = re.compile(r"\S(?:(?!\n\n).)*?(?:[.?!](?!\S)|[。？！]|(?=\n\n)|\Z) *", re.DOTALL)


@dataclass(frozen=True)
class StatedRule:
    caption: Text
    scene: Scene | None


@dataclass(frozen=True)
class Statement:
    title: str
    paragraphs: list[Text]
    drawings: list[Drawing]
    data: list[Text]  # the unlabelled givens on one line, then a line for each labelled one
    tables: list[StatedTable]  # those that the student chooses a row from
    sign_rules: list[StatedRule]
    accuracy: Text
    questions: list[tuple[str, list[Step]]]  # by heading


def statement_of(variant: Variant) -> Statement:
    layout = variant.layout
    unlabelled: Text = ()
    labelled = []
    letters = [each for id, each in layout.givens.items() if each.is_letter and id not in layout.unstated]
    for given in (each for id, each in layout.givens.items() if id not in layout.unstated):
        if given in letters and not (given.label or counts_turns(given.unit)):
            continue
        stated = equation(given, variant.values[given.id])
        if given.table:
            labelled.append(stated_row(variant, given))
        elif given.label:
            labelled.append(label_of(given) + plain(" " if given.symbol else ": ") + stated)
        else:
            unlabelled += plain("; " if unlabelled else "") + stated
    accuracy = _(
        "Keep four significant digits. Answers within {tolerance} count.",
        tolerance=_band(variant.rules.tolerance),
    )
    accuracy += _wider_bands(variant) + _accepted_formulas(variant)
    sections = [
        (translated(heading), [step for step in steps if step.points]) for heading, steps in layout.sections
    ]
    return Statement(
        title=translated(variant.problem.title),
        paragraphs=paragraphs(prose(_wording(layout, variant.outline), layout.givens, variant.values)),
        drawings=statement_drawings(variant),
        data=[
            line for line in (unlabelled, *labelled, _in_letters(letters), legend_of_rows(variant)) if line
        ],
        tables=stated_tables(variant),
        sign_rules=_sign_rules(layout.sign_rules, variant.signs, current_language()),
        accuracy=with_symbols(accuracy),
        questions=[(heading, steps) for heading, steps in sections if steps],
    )


def _in_letters(letters: Sequence[Given]) -> Text:
    names = list_separator().join(f"${textbook_symbol(each) or each.id}$" for each in letters)
    return with_symbols(
        _("These have no values. Answer in terms of them: {letters}.", letters=names) if names else ""
    )


def wording_warnings(problem: Problem) -> list[Message]:
    """For the instructor, where the statement's own words cannot follow the steps that are asked."""
    fixed = (
        x for x in problem.layouts if not (_questions_in(x) or open_request_in(translated(x.statement), x))
    )
    stuck = (id for layout in fixed for id in _left_out(layout))
    warnings = []
    if steps := ", ".join(dict.fromkeys(stuck)):
        warning = Message(
            "The statement keeps its own words, which may still ask for {steps}. A line under it tells students "
            "that these are not asked. Check its wording.",
            steps=steps,
        )
        warnings.append(warning)
    if steps := ", ".join(_lost_to_letters(problem)):
        warning = Message(
            "These steps are not asked, since they cannot be decided without the values of the letters: {steps}.",
            steps=steps,
        )
        warnings.append(warning)
    return warnings


def _lost_to_letters(problem: Problem) -> list[str]:
    if not problem.layouts[0].asking.letters:
        return []
    try:
        sample = sample_variant(problem)
    except Refusal:
        return []
    return [id for id in sample.layout.left_out if id not in sample.outline.dropped]


def _wording(layout: ResolvedProblem, outline: ResolvedProblem) -> str:
    text = translated(layout.statement)
    if request := open_request_in(text, layout):
        return _without_unstated(text.replace(request, all_requests(layout), 1), layout)
    added = added_requests(layout, are_listed=bool(_left_out(layout) and _questions_in(layout)))
    return "\n\n".join(filter(None, (_own_wording(text, layout, outline), added)))


def _left_out(layout: ResolvedProblem) -> list[str]:
    """Of the steps that the statement's own words were written for."""
    added = {id for each in layout.asking.tasks.values() for id in each.steps}
    return [id for id in layout.left_out if id not in added]


def _own_wording(text: str, layout: ResolvedProblem, outline: ResolvedProblem) -> str:
    """Once a step is left out, the statement's questions give way to a list of what is asked."""
    if not (left_out := _left_out(layout)):
        return _without_unstated(text, layout)
    if not (questions := _questions_in(layout)):
        names = "; ".join(name_of(layout.steps.get(id) or outline.steps[id]) for id in left_out)
        return _without_unstated(text, layout) + "\n\n" + _("Not asked this time: {steps}", steps=names)
    for question in questions[:-1]:
        text = text.replace(question, "")
    text = text.replace(questions[-1], join_sentences(filter(None, _requests(layout))))
    parts = _without_unstated(text, layout).split("\n\n")
    return "\n\n".join(filter(None, (part.strip().replace("  ", " ") for part in parts)))


def _without_unstated(text: str, layout: ResolvedProblem) -> str:
    """Without the sentences that name a dropped given and no given that stays."""

    def is_named(given: Given, sentence: str) -> bool:
        symbols = {re.sub("[{}]", "", each) for each in re.findall(r"\$([^$]+)\$", sentence)}
        quoted = (match[1] for match in PLACEHOLDER.finditer(sentence))
        return given.id in quoted or re.sub("[{}]", "", given.symbol) in symbols

    def kept(sentence: re.Match[str]) -> str:
        named = {id for id, given in layout.givens.items() if is_named(given, sentence[0])}
        return "" if named and named <= layout.unstated else sentence[0]

    return _SENTENCE.sub(kept, text).strip() if layout.unstated else text


def _questions_in(layout: ResolvedProblem) -> list[str]:
    """Empty unless the statement has them all. One that was edited has no translation, though they do."""
    text = translated(layout.statement)
    for questions in (list(map(translated, layout.questions)), list(layout.questions)):
        if all(question in text for question in questions):
            return questions
    return []


def _requests(layout: ResolvedProblem) -> Iterable[str]:
    yield translated(layout.conditions)
    yield from listed(layout.asked)
    diagrams = [
        f"${textbook_symbol(diagram)}(z)$"
        for diagram in layout.diagrams
        if f"${diagram.symbol}(z)$" in "".join(layout.questions)
        and set(diagram.ordinates).isdisjoint(layout.left_out)
    ]
    if diagrams:
        yield _("Draw the diagrams: {diagrams}.", diagrams=list_separator().join(diagrams))


def _band(tolerance: float) -> str:
    """Not rounded as a score is: 0.75% must not be promised as 0.8%."""
    return format_number(tolerance * 100) + "%"


def _wider_bands(variant: Variant) -> str:
    wider: dict[float, list[str]] = {}
    for step in variant.layout.asked:
        if step.tolerance > variant.rules.tolerance:
            wider.setdefault(step.tolerance, []).append(f"${textbook_symbol(step) or step.id}$")
    return "".join(
        sentence_gap()
        + _("For {steps}, within {tolerance}.", steps=", ".join(steps), tolerance=_band(tolerance))
        for tolerance, steps in wider.items()
    )


def _accepted_formulas(variant: Variant) -> str:
    shortcuts, accepted = variant.layout.shortcuts, variant.rules.conventions
    if not shortcuts:
        return ""
    if accepted is Accepted.ANY:
        return sentence_gap() + _("You may use the exact formulas or your textbook's rounded ones.")
    if accepted is Accepted.EXACT:
        return sentence_gap() + _(
            "Use the exact formulas, not these: {formulas}.", formulas=shortcuts_text(shortcuts)
        )
    return sentence_gap() + _("Use the rounded formulas: {formulas}.", formulas=shortcuts_text(shortcuts))


def shortcuts_text(shortcuts: Convention) -> str:
    return "; ".join(translate(ROUNDINGS[id]) for id in sorted(shortcuts))


@cache
def _sign_rules(ids: tuple[str, ...], signs: TopicSettings, _language: str) -> list[StatedRule]:
    stated = []
    for rule in (SIGN_RULES[id] for id in ids):
        sentences = (*(signs.option(setting).sentence for setting in rule.settings), rule.note)
        text = with_symbols(join_sentences(map(translate, filter(None, sentences))))
        stated.append(StatedRule(text, SIGN_FIGURES[rule.figure](signs) if rule.figure else None))
    return stated
