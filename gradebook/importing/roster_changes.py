"""How a list of students differs from those that a course has."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from gradebook.tables import Student
from variants.tables.roster import RosterEntry, list_numbers
from variants.tables.student_ids import loose_id


@dataclass(frozen=True)
class Details:
    code: str  # empty without an id
    name: str
    group: str = ""
    number: int = 0  # in the group's list; 0 puts them at its end
    email: str = ""
    variant: str = ""

    @classmethod
    def of(cls, student: Student) -> "Details":
        code = "" if student.is_code_made_up else student.code
        return cls(
            code, student.name, student.group_name, student.list_number, student.email, student.named_variant
        )


@dataclass(frozen=True)
class Listed:
    details: Details  # as they will be
    student: Student | None
    namesake: Student | None = None  # of someone new

    @property
    def before(self) -> Details | None:
        return Details.of(self.student) if self.student else None

    @property
    def is_changed(self) -> bool:
        return self.student is not None and (self.before != self.details or self.student.left_at is not None)


@dataclass(frozen=True)
class RosterChanges:
    listed: list[Listed]
    gone: list[Student]  # only from the groups that the list is about

    @property
    def new(self) -> list[Listed]:
        return [each for each in self.listed if each.student is None]

    @property
    def changed(self) -> list[Listed]:
        return [each for each in self.listed if each.is_changed]


def compare_roster(students: Sequence[Student], entries: Sequence[RosterEntry]) -> RosterChanges:
    matches = _matched(students, entries)
    merged = [_merged(entry, student) for entry, student in zip(entries, matches, strict=True)]
    found = {student.id for student in matches if student}
    groups = {details.group.casefold() for details in merged}
    absent = [student for student in students if student.id not in found]
    gone = [each for each in absent if each.group_name.casefold() in groups and not each.left_at]
    numbers = _numbers(entries, merged, matches, gone)
    namesakes = {_name_key(student.name): student for student in absent}
    listed = [
        Listed(
            replace(details, number=number),
            student,
            None if student else namesakes.get(_name_key(details.name)),
        )
        for details, student, number in zip(merged, matches, numbers, strict=True)
    ]
    return RosterChanges(listed, gone)


def _name_key(name: str) -> str:
    return " ".join(name.casefold().replace("ё", "е").replace(",", " ").split())


def _is_id(code: str) -> bool:
    return bool(code) and "@" not in code


def _matched(students: Sequence[Student], entries: Sequence[RosterEntry]) -> list[Student | None]:
    """By id; where either side has none, by email address and then by name."""
    matches: list[Student | None] = [None] * len(entries)
    free = {student.id: Details.of(student) for student in students}
    by_id = {student.id: student for student in students}

    def match_by(
        key: Callable[[RosterEntry | Details], str], fits: Callable[[RosterEntry, Details], bool]
    ) -> None:
        keyed = defaultdict(list)
        for id, details in free.items():
            keyed[key(details)].append(id)
        for index, entry in enumerate(entries):
            if matches[index] or not key(entry):
                continue
            ids = [id for id in keyed[key(entry)] if id in free and fits(entry, free[id])]
            # Namesakes in one group are taken in the list's order. Across groups nothing tells them apart.
            if len({free[id].group.casefold() for id in ids}) == 1:
                matches[index] = by_id[ids[0]]
                del free[ids[0]]

    def lacks_an_id(entry: RosterEntry, known: Details) -> bool:
        return not (_is_id(entry.code) and _is_id(known.code))

    def may_be_the_same(entry: RosterEntry, known: Details) -> bool:
        pairs = ((entry.group, known.group), (entry.email, known.email))
        return lacks_an_id(entry, known) and all(
            not a or not b or a.casefold() == b.casefold() for a, b in pairs
        )

    def is_same_person(entry: RosterEntry, known: Details) -> bool:
        """An id that has lost its zeros is not enough alone."""
        has_same_email = bool(entry.email) and (entry.email or "").casefold() == known.email.casefold()
        return has_same_email or sorted(_name_key(entry.name).split()) == sorted(
            _name_key(known.name).split()
        )

    match_by(lambda each: each.code.casefold(), lambda entry, known: True)
    match_by(lambda each: loose_id(each.code), is_same_person)
    match_by(lambda each: (each.email or "").casefold(), lacks_an_id)
    match_by(lambda each: _name_key(each.name), may_be_the_same)
    return matches


def _merged(entry: RosterEntry, student: Student | None) -> Details:
    """A column that the list lacks changes nothing."""
    old = Details.of(student) if student else Details("", "")
    # A made-up code does not become an id by coming back in a report.
    is_known = student is not None and student.code.casefold() == entry.code.casefold()
    keeps_code = is_known or _is_id(old.code) or not entry.code
    return Details(
        old.code if keeps_code else entry.code,
        entry.name,
        old.group if entry.group is None else entry.group,
        old.number,
        old.email if entry.email is None else entry.email,
        old.variant if entry.variant is None else entry.variant,
    )


def _numbers(
    entries: Sequence[RosterEntry],
    merged: Sequence[Details],
    matches: Sequence[Student | None],
    gone: Sequence[Student],
) -> list[int]:
    """A list that has most of a group numbers it anew. A shorter one adds to its end."""
    groups = [details.group.casefold() for details in merged]
    stays = [
        student is not None and student.group_name.casefold() == group
        for student, group in zip(matches, groups, strict=True)
    ]
    kept = Counter(group for group, does_stay in zip(groups, stays, strict=True) if does_stay)
    missing = Counter(student.group_name.casefold() for student in gone)
    last: dict[str, int] = defaultdict(int)
    for student in (
        *gone,
        *(each for each, does_stay in zip(matches, stays, strict=True) if each and does_stay),
    ):
        last[student.group_name.casefold()] = max(last[student.group_name.casefold()], student.list_number)
    numbers = list_numbers(
        [replace(entry, group=group) for entry, group in zip(entries, groups, strict=True)]
    )
    for index, group in enumerate(groups):
        if missing[group] and missing[group] >= kept[group]:
            last[group] += not stays[index]
            numbers[index] = merged[index].number if stays[index] else last[group]
    return numbers
