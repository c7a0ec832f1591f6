"""Turns the text of a problem file into a checked problem."""

import math
from functools import cache, lru_cache, partial

from grader.messages import Message, Refusal, located
from grader.problem import Problem, ResolvedProblem
from grader.topics import COMMON_MISTAKES, DEFAULT_SETTINGS, TopicSettings
from variants.problem_files.asking import ASKING_KEYS, check_asking
from variants.problem_files.effort import MAX_FILE_PARTS, MAX_SCHEME_PARTS, EffortBudget, check_marking
from variants.problem_files.fields import Fields, check_slug, read_each
from variants.problem_files.folding import folded
from variants.problem_files.givens import read_given
from variants.problem_files.kept_steps import steps_in, unpacked
from variants.problem_files.layouts import read_layout
from variants.problem_files.schemes import SECTIONS, as_scheme_makes_it, read_scheme
from variants.problem_files.steps import (
    read_mistake,
)
from variants.problem_files.syntax import parse_toml
from variants.problem_files.tables import MAX_TABLES, read_table
from variants.problem_files.translations import attach_translations
from variants.structures import STRUCTURES, structure_kinds

FORMAT = 1
MAX_LENGTH = 400_000
MAX_PICTURES_LENGTH = 1_000_000  # in Base64, which takes four characters for three bytes
_KEYS = (
    *("format", "id", "title", "topic", "summary", "statement", "questions", "conditions", "distinct"),
    *("let", "schemes", "mistakes", "tables", "sign_rules", "columns", *SECTIONS, *STRUCTURES),
    *(*ASKING_KEYS, "translations", "unasked", "tasks"),
)


def load_problem(source: str, file_name: str) -> Problem:
    """Checks every scheme, and names the file in a refusal."""
    with located(file_name):
        problem = trusted_problem(source)
        for scheme in problem.schemes or (None,):
            problem.layout(scheme)
        check_asking(problem)
        return problem


def trusted_problem(source: str, kept: bytes | None = None) -> Problem:
    """For a text that has passed `load_problem` before. `kept` is what its structures wrote when it was issued."""
    return _problem(source, kept or b"")


@lru_cache(maxsize=128)
def _problem(source: str, kept: bytes) -> Problem:
    """Each scheme is built when first needed."""
    document = _parse(source)
    schemes = {int(number): each for number, each in read_each(document, "schemes", read_scheme).items()}
    mistakes = COMMON_MISTAKES | read_each(document, "mistakes", read_mistake)
    tables = read_each(document, "tables", read_table, MAX_TABLES)
    writings = unpacked(kept)
    spent: dict[int | None, int] = {}

    def build(scheme: Fields, number: int | None, signs: TopicSettings) -> ResolvedProblem:
        merged = as_scheme_makes_it(document, scheme, number, schemes)
        reader = partial(read_layout, merged, scheme, signs, mistakes, tables, writings)
        if signs != DEFAULT_SETTINGS:
            # It differs only by signs and symbols, which must not tip an accepted file over a limit.
            return reader(EffortBudget(2 * MAX_SCHEME_PARTS))
        budget = EffortBudget(MAX_SCHEME_PARTS)
        budget.spend_on_entries([merged.raw[section] for section in SECTIONS])
        built = reader(budget)
        check_marking(built, budget)
        with located("backwards"):
            if not built.shaped and (backwards := built.backwards):
                check_marking(backwards, budget)
        spent[number] = MAX_SCHEME_PARTS - budget.left
        EffortBudget(MAX_FILE_PARTS).spend(sum(list(spent.values())))
        return built

    @cache
    def resolve(scheme: int | None, signs: TopicSettings) -> ResolvedProblem:
        if scheme is None:
            return build(Fields({}), None, signs)
        with located(Message("scheme {scheme}", scheme=scheme)):
            return build(schemes[scheme], scheme, signs)

    kinds = list(structure_kinds(document.raw).values())
    headed = Fields({"id": kinds[-1].name, "title": kinds[-1].title, **document.raw}) if kinds else document
    id = headed.text("id")
    with located("id"):
        check_slug(id)
    return Problem(
        id=id,
        title=headed.required_text("title"),
        topic=document.text("topic", ""),
        summary=document.text("summary", ""),
        source=source,
        givens=read_each(document, "givens", partial(read_given, tables=tables)),
        schemes=tuple(schemes),
        mistakes=mistakes,
        resolve=resolve,
        tables=tables,
        columns=document.texts("columns"),
        kept=kept,
        occurring=steps_in(writings) if writings else None,
    )


def _parse(source: str) -> Fields:
    length = len(folded(source))
    if length > MAX_LENGTH:
        raise Refusal("This is too long: the limit is {limit} characters.", limit=MAX_LENGTH)
    if len(source) - length > MAX_PICTURES_LENGTH:
        raise Refusal(
            "The pictures take {size} kB, and a problem may have {limit} kB. Remove some, or crop them.",
            size=math.ceil((len(source) - length) * 0.75 / 1000),
            limit=MAX_PICTURES_LENGTH * 3 // 4000,
        )
    table = parse_toml(source)
    if Fields(table).number("format") != FORMAT:
        raise Refusal("This version of Twistmark reads only format = {format}.", format=FORMAT)
    attach_translations(table)
    return Fields(table, _KEYS)
