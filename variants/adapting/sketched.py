"""Opens one of a problem's schemes as a sketch, and writes a sketch into the problem's file."""

from copy import deepcopy
from functools import cached_property

from grader.asking.spare_givens import stand_in_for
from grader.formulas.evaluation import as_number
from grader.formulas.sorts import Sort
from grader.messages import Message, Refusal
from grader.problem import Problem
from grader.quantities import Given
from grader.solving import Variant
from grader.topics import DEFAULT_SETTINGS, TopicSettings
from variants.adapting.pictures import outdate_picture
from variants.adapting.schemes import (
    OWN_TITLE,
    as_problem,
    copy_scheme,
    drop_unused,
    in_schemes,
    is_blank,
    names_in_use,
    numbers_in,
    remove_schemes,
    variant_to_draw,
)
from variants.adapting.ties import holds_sections, is_tied, structure_of, tied_checks
from variants.adapting.used_givens import confine_givens, entries_of, names_read, set_schemes, used_names
from variants.problem_files.givens import given_sort, read_given
from variants.problem_files.loading import trusted_problem
from variants.problem_files.rewriting import Contents, written_afresh
from variants.problem_files.steps import step_sort
from variants.problem_files.tables import read_table
from variants.sketching import SKETCHERS
from variants.sketching.measures import Reading, read_measures
from variants.sketching.sketcher import Setup, Sketch, Sketcher, expanded

_TIED = Message(
    "This scheme's steps are written for its figure, so another figure would have a wrong key. "
    "To draw your own, begin a problem with a sketch."
)
_NO_LENGTH = Message("With these numbers a segment's length is not positive.")


def kind_of(contents: Contents, number: int) -> str | None:
    return next(
        (kind for kind in SKETCHERS if kind in contents or kind in contents["schemes"][str(number)]), None
    )


def free_to_sketch(contents: Contents) -> list[int]:
    kinds = {number: kind_of(contents, number) for number in numbers_in(contents)}
    return [number for number, kind in kinds.items() if kind and not is_tied(contents, kind, number)]


class Sketching:
    """`number` may be a scheme that is still to be added, and `kind` a structure that a blank file is to get."""

    def __init__(
        self, problem: Problem, number: int, signs: TopicSettings = DEFAULT_SETTINGS, kind: str = ""
    ) -> None:
        self._problem, self._signs, contents = problem, signs, in_schemes(problem)
        if kind:
            contents |= {"id": kind, "title": SKETCHERS[kind].title.key, "givens": {}, kind: {}}
            contents["schemes"] = contents.pop("schemes")
        self.is_added = bool(kind) or number not in numbers_in(contents)
        free = free_to_sketch(contents)
        if not free or not (self.is_added or number in free):
            raise Refusal(_TIED)
        self._contents, self._like = contents, free[-1] if self.is_added else number
        self.kind = kind or str(kind_of(contents, self._like))
        self.table = structure_of(contents, self.kind, self._like)
        for table in (contents, contents["schemes"][str(self._like)]):
            self.table = expanded(self.table, table.get("let", {}))
        self._new: Contents = {}

    @cached_property
    def sketcher(self) -> Sketcher:
        """It knows the givens that the last `read` found new."""
        givens = self._givens
        values: dict[str, float] = {}
        for position, given in enumerate(givens.values()):
            if not given.is_list:
                values[given.id] = as_number(given.to_si(stand_in_for(given, position)))
            for name, column in given.table.columns.items() if given.table else ():
                values[f"{given.id}.{name}"] = column.values[int(values[given.id]) - 1]
        holds = holds_sections(self._contents, self.kind, self._like)
        return SKETCHERS[self.kind](Setup(givens, values, self._taken, self.table, self._signs, holds))

    @property
    def _givens(self) -> dict[str, Given]:
        tables = {
            x["table"]: read_table("new", {"from": x["table"]}) for x in self._new.values() if "table" in x
        }
        return {
            **self._problem.givens,
            **{id: read_given(id, each, tables) for id, each in self._new.items()},
        }

    @cached_property
    def _taken(self) -> set[str]:
        tables = (self._contents, *self._contents["schemes"].values())
        return {name for table in tables for key in ("steps", "let", "tables") for name in table.get(key, {})}

    def stored(self) -> Sketch:
        sketcher = self.sketcher
        present = sketcher.read(self.table) if self.table.keys() - {"ask"} else None
        return sketcher.first(present) if self.is_added or present is None else present

    def read(self, sketch: Sketch, language: str) -> Reading:
        steps = entries_of(self._contents, "steps", self._like).items()
        sorts: dict[str, Sort] = {id: x for id, each in steps if "formula" in each and (x := step_sort(each))}
        sorts |= {id: given_sort(given) for id, given in self._problem.givens.items()}
        reading = read_measures(self.sketcher, sketch, sorts, language)
        self._new = reading.givens
        del self.sketcher
        return reading

    def variant(self, sketch: Sketch) -> Variant:
        """One to show, of a sketch that has been read."""
        contents = self.contents_with(sketch, 1, is_alone=True)
        return variant_to_draw(trusted_problem(written_afresh(contents)), 1, self._signs)

    @property
    def statement(self) -> str:
        """Empty where the structure's own is used, which fits any figure."""
        is_written = any(
            "statement" in x for x in (self._contents, self._contents["schemes"][str(self._like)])
        )
        return (
            self._problem.layout(self._like if self._problem.schemes else None).statement
            if is_written
            else ""
        )

    def is_held_otherwise(self, sketch: Sketch) -> bool:
        """Than the figure that the statement was written for."""
        return _holding(self.sketcher.written(sketch)) != _holding(self.table)

    def saved_as(self, sketch: Sketch, number: int, statement: str = "") -> Problem:
        return as_problem(self._problem, self.contents_with(sketch, number, statement=statement))

    def contents_with(
        self, sketch: Sketch, number: int, is_alone: bool = False, statement: str = ""
    ) -> Contents:
        sketcher, contents = self.sketcher, deepcopy(self._contents)
        if lack := sketcher.lack(sketch):
            raise Refusal(lack)
        used = names_in_use(contents)
        if number != self._like:
            copy_scheme(contents, self._like, number)
        written = sketcher.written(sketch)
        is_redrawn = self.is_added or written != sketcher.written(self.stored())
        if is_redrawn:
            outdate_picture(contents, number, is_copy=number != self._like)
        if is_alone or is_blank(self._problem):
            remove_schemes(contents, set(numbers_in(contents)) - {number})
        before, scheme = deepcopy(contents), contents["schemes"][str(number)]
        if is_redrawn:
            for id in tied_checks(contents, self.kind, number):
                _leave_out(contents, "checks", id, number)
            if doubtful := [f"{each} > 0" for each in sketcher.lengths(sketch) if not (-each).is_negative]:
                check = {"holds": " and ".join(doubtful), "message": _NO_LENGTH.key}
                scheme.setdefault("checks", {})["lengths"] = check
        if statement:
            scheme["statement"] = statement
        _put_structure(contents, self.kind, number, written)
        contents["schemes"][str(number)] = scheme = {"title": ""} | scheme | {"title": OWN_TITLE.key}
        self._put_givens(contents, number)
        _drop_idle_lets(contents, number)
        confine_givens(before, contents)
        drop_unused(contents, used)
        _follow_written_steps(before, contents, number)
        return contents

    def _put_givens(self, contents: Contents, number: int) -> None:
        """Each new one after the last in its unit, and any that the sketch has taken from another scheme."""
        givens = contents.setdefault("givens", {})
        wanted = used_names(contents, number) - givens.keys()
        for id, entry in deepcopy(self._contents.get("givens", {}) | self._new).items():
            if id not in wanted:
                continue
            entry.pop("schemes", None)
            if id in self._new and "table" in entry:
                entry["table"] = _table_from(contents, entry["table"], f"{id}_table")
            pairs = list(givens.items())
            alike = [at for at, (_, each) in enumerate(pairs, 1) if each.get("unit") == entry.get("unit")]
            pairs.insert(alike[-1] if alike else len(pairs), (id, entry))
            contents["givens"] = givens = dict(pairs)


def _holding(table: Contents) -> object:
    """What a statement is likely to say of a structure."""
    kinds = sorted(each.get("kind", "pin") for each in table.get("supports", ()))
    shapes = sorted(each.get("shape", "rectangle") for each in table.get("parts", ()))
    is_heated = any("heating" in each for each in table.get("segments", ()))
    walls = table.get("fixed", "left").replace("right", "left")
    return kinds, shapes, len(table.get("hinges", ())), walls, bool(table.get("gap")), is_heated


def _table_from(contents: Contents, standard: str, name: str) -> str:
    tables: Contents = contents.setdefault("tables", {})
    name = next((id for id, each in tables.items() if each == {"from": standard}), name)
    tables[name] = {"from": standard}
    return name


def _put_structure(contents: Contents, kind: str, number: int, written: Contents) -> None:
    """Only what differs from the rest of the file. None is for a key that this scheme must not have."""
    common, own = contents.get(kind, {}), contents["schemes"][str(number)].setdefault(kind, {})
    for key, value in written.items():
        if value is None and key in common:
            for scheme in contents["schemes"].values():
                scheme.setdefault(kind, {}).setdefault(key, common[key])
            del common[key]
        if value is None or value == common.get(key, []):
            own.pop(key, None)
        else:
            own[key] = value


def _leave_out(contents: Contents, section: str, id: str, number: int) -> None:
    contents["schemes"][str(number)].get(section, {}).pop(id, None)
    if entry := contents.get(section, {}).get(id):
        numbers = numbers_in(contents)
        set_schemes(entry, [each for each in entry.get("schemes", numbers) if each != number], numbers)
        if entry.get("schemes") == []:
            del contents[section][id]


def _drop_idle_lets(contents: Contents, number: int) -> None:
    scheme = contents["schemes"][str(number)]
    needed = used_names(contents, number) | set(names_read(list(contents.get("let", {}).values())))
    if not (lets := {name: text for name, text in scheme.get("let", {}).items() if name in needed}):
        scheme.pop("let", None)
    else:
        scheme["let"] = lets


def _follow_written_steps(before: Contents, after: Contents, number: int) -> None:
    """A change to a written step, such as its points, reaches this scheme just if the new figure has that step."""
    own, shared = after["schemes"][str(number)].get("steps", {}), after.get("steps", {})
    changes = [id for id in shared | own if "formula" not in shared.get(id, {}) | own.get(id, {})]
    if not changes:
        return
    had, has = (_written_steps(each, number, changes) for each in (before, after))
    for id in changes:
        if id not in has:
            _leave_out(after, "steps", id, number)
        elif id not in had and "schemes" in shared.get(id, {}):
            set_schemes(shared[id], [*{*shared[id]["schemes"], number}], numbers_in(after))


def _written_steps(contents: Contents, number: int, changes: list[str]) -> set[str]:
    bare = deepcopy(contents)
    for table in (bare, bare["schemes"][str(number)]):
        table["steps"] = {id: each for id, each in table.get("steps", {}).items() if id not in changes}
    return set(trusted_problem(written_afresh(bare)).layout(number).steps)
