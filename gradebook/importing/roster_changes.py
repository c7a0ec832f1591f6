"""How a list of students differs from those that a course has."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gradebook.importing.recognising import Answers, IdentityQuestion, is_id, name_key, recognise
from gradebook.tables import Student
from variants.importing.rosters.reading import RosterEntry, list_numbers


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
        return cls(
            student.own_code,
            student.name,
            student.group_name,
            student.list_number,
            student.email,
            student.named_variant,
        )


@dataclass(frozen=True)
class RosterStudent:
    details: Details  # as they will be
    student: Student | None
    namesake: Student | None = None  # of someone new
    id_holder: Student | None = None  # of the id that the list gives someone new, who then gets a code

    @property
    def before(self) -> Details | None:
        return Details.of(self.student) if self.student else None

    @property
    def is_changed(self) -> bool:
        return self.student is not None and (self.before != self.details or self.student.left_at is not None)


@dataclass(frozen=True)
class RosterChanges:
    listed: list[RosterStudent]  # without those whom an open question is about
    gone: list[Student]  # only from the groups that the list is about
    questions: list[IdentityQuestion]

    @property
    def is_settled(self) -> bool:
        return not any(each.is_open for each in self.questions)

    @property
    def new(self) -> list[RosterStudent]:
        return [each for each in self.listed if each.student is None]

    @property
    def changed(self) -> list[RosterStudent]:
        return [each for each in self.listed if each.is_changed]


def compare_roster(
    students: Sequence[Student], entries: Sequence[RosterEntry], answers: Answers
) -> RosterChanges:
    known, questions = recognise(students, entries, answers)
    matches = [known.get(row) for row in range(len(entries))]
    holders = {student.code.casefold(): student for student in students}
    taken_by = [
        holder if (holder := holders.get(entry.code.casefold())) is not student else None
        for entry, student in zip(entries, matches, strict=True)
    ]
    merged = [
        _merged(replace(entry, code="") if holder else entry, student)
        for entry, student, holder in zip(entries, matches, taken_by, strict=True)
    ]
    open_rows = {each.row for each in questions if each.is_open}
    found = {student.id for student in known.values()}
    found |= {student.id for each in questions if each.is_open for student in each.candidates}
    groups = {details.group.casefold() for details in merged}
    absent = [student for student in students if student.id not in found]
    gone = [each for each in absent if each.group_name.casefold() in groups and not each.left_at]
    numbers = _numbers(entries, merged, matches, gone)
    namesakes = {name_key(student.name): student for student in absent}
    asked = {each.row for each in questions}
    listed = [
        RosterStudent(
            replace(details, number=numbers[row]),
            matches[row],
            None if row in known or row in asked else namesakes.get(name_key(details.name)),
            None if row in known else taken_by[row],
        )
        for row, details in enumerate(merged)
        if row not in open_rows
    ]
    return RosterChanges(listed, gone, questions)


def _merged(entry: RosterEntry, student: Student | None) -> Details:
    """A column that the list lacks changes nothing."""
    old = Details.of(student) if student else Details("", "")
    # A made-up code does not become an id by coming back in a report.
    is_known = student is not None and student.code.casefold() == entry.code.casefold()
    keeps_code = is_known or is_id(old.code) or not entry.code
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
