"""Copying, renumbering and removing a problem's schemes, and keeping an instructor's arrows as they were drawn."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from copy import deepcopy
from functools import lru_cache

from grader.asking.spare_givens import stand_in_for
from grader.messages import Message, Refusal, require_whole
from grader.problem import SCHEME, Problem
from grader.solving import Variant
from grader.topics import TopicSettings
from grader.topics.torsion import POSITIVE_SENSE
from variants.adapting.pictures import outdate_picture, pictures_of
from variants.adapting.ties import is_tied, structure_of
from variants.adapting.used_givens import entries_of, names_read, set_schemes, used_names
from variants.adapting.written_out_shafts import restated
from variants.problem_files.asking import LETTERS
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import Contents, contents_of, rewritten
from variants.problem_files.schemes import SECTIONS
from variants.sketching.sketcher import expression

OWN_TITLE = Message("Own figure")
CHANGING_SIGNS = Message(
    "It can change until the assignment is issued. Schemes that you defined keep their arrows; "
    "in the others, arrows follow the positive sense."
)
MAX_NUMBER = 9999
_TRIES = 12
SCHEME_NUMBER = Message("Scheme number")


@lru_cache(maxsize=32)
def _in_schemes(problem: Problem) -> Contents:
    contents = contents_of(problem.source)
    if "shaft" in contents.get("figures", {}) and "critical" in contents.get("steps", {}):
        contents = restated(problem) or contents
    return contents if contents.get("schemes") else contents | {"schemes": {"1": {}}}


def in_schemes(problem: Problem) -> Contents:
    """Its file, to be changed. One without schemes is taken as having scheme 1."""
    return deepcopy(_in_schemes(problem))


def is_blank(problem: Problem) -> bool:
    return _in_schemes(problem).keys() <= {"format", "id", "title", "schemes"} and not problem.schemes


def numbers_in(contents: Contents) -> list[int]:
    return [int(number) for number in contents["schemes"]]


def own_numbers(contents: Contents) -> list[int]:
    return [int(number) for number, each in contents["schemes"].items() if each.get("title") == OWN_TITLE.key]


def free_number(contents: Contents) -> int:
    return next(number for number in range(1, MAX_NUMBER) if str(number) not in contents["schemes"])


def built_in_schemes(variants: Iterable[Variant]) -> list[int]:
    """The numbers in use that do not yet mean a figure of the instructor's."""
    return sorted(
        {each.scheme for each in variants if each.scheme and each.layout.scheme_title != OWN_TITLE.key}
    )


def variant_to_draw(problem: Problem, scheme: int, signs: TopicSettings) -> Variant:
    """The first of a few whose structure is possible. Nothing else is vetted."""
    givens = list(problem.layout(scheme if problem.schemes else None).givens.values())

    def candidate(shift: int) -> Variant:
        values = {x.id: stand_in_for(x, at * (shift + 1) + shift) for at, x in enumerate(givens)}
        return Variant(problem, "", {**values, SCHEME: scheme}, signs)

    return next((each for each in map(candidate, range(_TRIES)) if not each.layout.fault), candidate(0))


def as_problem(problem: Problem, contents: Contents) -> Problem:
    """That problem with these contents, checked like any file."""
    contents["schemes"] = dict(sorted(contents["schemes"].items(), key=lambda each: int(each[0])))
    if not problem.schemes and list(contents["schemes"]) == ["1"] and not is_blank(problem):
        # It stays without schemes, or its table of variants would need a column for them.
        for key, own in contents["schemes"]["1"].items():
            if key in SECTIONS:
                contents[key] = entries_of(contents, key, 1)
            elif key != "title":
                contents[key] = contents.get(key, {}) | own if isinstance(own, dict) else own
        del contents["schemes"]
    return load_problem(rewritten(problem.source, contents), problem.id)


def _confined(contents: Contents) -> Iterator[tuple[Contents, str]]:
    """The entries that only some schemes have, each by its section and its name."""
    for section in (contents.get(key, {}) for key in SECTIONS):
        yield from ((section, id) for id in list(section) if "schemes" in section[id])


def copy_scheme(contents: Contents, number: int, copy: int) -> None:
    require_whole(copy, 1, MAX_NUMBER, SCHEME_NUMBER)
    contents["schemes"][str(copy)] = deepcopy(contents["schemes"][str(number)])
    for section, id in _confined(contents):
        having = [each for each in section[id]["schemes"] if each != copy]
        set_schemes(section[id], having + [copy] * (number in having), numbers_in(contents))


def renumber_schemes(contents: Contents, numbers: Mapping[int, int]) -> None:
    wanted = {old: numbers.get(old, old) for old in numbers_in(contents)}
    for new in wanted.values():
        require_whole(new, 1, MAX_NUMBER, SCHEME_NUMBER)
        if list(wanted.values()).count(new) > 1:
            raise Refusal("Two schemes have the number {scheme}.", scheme=new)
    contents["schemes"] = {str(new): contents["schemes"][str(old)] for old, new in wanted.items()}
    for section, id in _confined(contents):
        section[id]["schemes"] = sorted(wanted[each] for each in section[id]["schemes"])


def remove_schemes(contents: Contents, numbers: Collection[int]) -> None:
    """With the givens and the steps that only they had."""
    left = [number for number in numbers_in(contents) if number not in numbers]
    if not left:
        raise Refusal("At least one scheme must remain.")
    used = names_in_use(contents)
    contents["schemes"] = {str(number): contents["schemes"][str(number)] for number in left}
    for section, id in _confined(contents):
        if having := [each for each in section[id]["schemes"] if each in left]:
            set_schemes(section[id], having, left)
        else:
            del section[id]
    drop_unused(contents, used)


def names_in_use(contents: Contents) -> set[str]:
    return {name for number in numbers_in(contents) for name in used_names(contents, number)}


def drop_unused(contents: Contents, once_used: set[str]) -> None:
    """The givens that have lost their use, so that no table is asked for them."""
    givens, unused = contents.get("givens", {}), once_used - names_in_use(contents)
    lets = [list(table.get("let", {}).values()) for table in (contents, *contents["schemes"].values())]
    for id in (unused - set(names_read(lets))) & givens.keys():
        table = givens.pop(id).get("table")
        holders = (each.get("table") for key in SECTIONS for each in contents.get(key, {}).values())
        if table and table not in {*holders, *names_in_use(contents)}:
            del contents["tables"][table]
    for scheme in contents["schemes"].values():
        for id in scheme.get("givens", {}).keys() - givens.keys():
            del scheme["givens"][id]
    if LETTERS in contents:
        contents[LETTERS] = [id for id in contents[LETTERS] if id in givens]


def turns_arrows(old: TopicSettings, new: TopicSettings) -> bool:
    """Whether this change of settings calls for `with_arrows_kept`."""
    return old[POSITIVE_SENSE.name] != new[POSITIVE_SENSE.name]


def with_arrows_kept(problem: Problem) -> Problem:
    """For a change of the positive sense: an instructor's figures stay, so their torques change sign."""
    contents = contents_of(problem.source)
    own = own_numbers(contents) if problem.schemes else []
    for number in (problem.schemes or (None,)) if pictures_of(problem) else own:
        is_twisted = "torsion" in problem.layout(number).sign_rules
        if is_twisted and not (number and number in own and _turn_torques(contents, number)):
            outdate_picture(contents, number, is_copy=False)
    source = rewritten(problem.source, contents)
    return problem if source == problem.source else load_problem(source, problem.id)


def _turn_torques(contents: Contents, number: int) -> bool:
    """Whether that could be done."""
    scheme, shaft = contents["schemes"][str(number)], structure_of(contents, "shaft", number)
    # Formulas that are written out for a scheme read its torques by these names.
    named = {name: _negated(x) for name, x in scheme.get("let", {}).items() if re.fullmatch(r"m\d", name)}
    scheme.get("let", {}).update(named)
    if not shaft or shaft.get("pulleys") or is_tied(contents, "shaft", number):
        return bool(named)
    for key in shaft.keys() & {"torques", "distributed"}:
        if (rows := [_turned(row, named) for row in shaft[key]]) != shaft[key]:
            scheme.setdefault("shaft", {})[key] = rows
    return True


def _turned(torque: Contents, turned: Collection[str]) -> Contents:
    keys = (key for key in torque.keys() & {"value", "from", "to"} if torque[key] not in turned)
    return torque | {key: _negated(torque[key]) for key in keys}


def _negated(formula: object) -> str:
    """A single term stays as it was written."""
    negated, text = -expression(formula), str(formula).strip()
    if len(negated) > 1 or re.search(r".[-+(]", text):
        return str(negated)
    return text.removeprefix("-") if text.startswith("-") else "-" + text.removeprefix("+")
