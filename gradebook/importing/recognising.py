"""Which of a course's students each row of a list is. Where that is in doubt, the instructor is asked."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from gradebook.tables import Student
from variants.importing.rosters.reading import RosterEntry
from variants.importing.rosters.student_ids import loose_id

# By a row's index: the id of the student who it is, or None for another person.
Answers = Mapping[int, int | None]


class IdentityDoubt(StrEnum):
    NAME = "name"  # only the name is a known student's
    ID = "id"  # the id is, but the name or the group says otherwise


@dataclass(frozen=True)
class IdentityQuestion:
    row: int
    entry: RosterEntry
    doubt: IdentityDoubt
    candidates: Sequence[Student]
    is_open: bool


def name_key(name: str) -> str:
    return " ".join(_words(name))


def is_id(code: str) -> bool:
    return bool(code) and "@" not in code


def recognise(
    students: Sequence[Student], entries: Sequence[RosterEntry], answers: Answers
) -> tuple[dict[int, Student], list[IdentityQuestion]]:
    """The known students by row, and the questions, answered or not. Any other row is someone new."""
    pairing = _Pairing(students, entries)
    pairing.pair_the_certain()
    matches, questions = dict(pairing.matches), []
    taken = {student.id for student in matches.values()}
    for row, doubt, candidates in pairing.doubts():
        chosen = next((each for each in candidates if each.id == answers.get(row)), None)
        if chosen and chosen.id not in taken:
            matches[row] = chosen
            taken.add(chosen.id)
        is_answered = row in matches or (row in answers and answers[row] is None)
        questions.append(IdentityQuestion(row, entries[row], doubt, candidates, not is_answered))
    return matches, questions


class _Pairing:
    def __init__(self, students: Sequence[Student], entries: Sequence[RosterEntry]) -> None:
        self._students, self._entries = students, entries
        self._holders = {student.code.casefold(): student for student in students}
        self._free = {student.id: student for student in students}
        self.matches: dict[int, Student] = {}

    def pair_the_certain(self) -> None:
        self._pair(lambda each: each.code.casefold(), _confirms_id)
        # An id that has lost its zeros is not enough alone.
        self._pair(lambda each: loose_id(each.code), _confirms_id)
        self._pair(_email, lambda entry, known: self._may_be(entry, known) and _share_a_word(entry, known))
        self._pair(_name_and_group, lambda entry, known: bool(_group(entry)) and self._may_be(entry, known))
        if self._is_list_known():
            self._pair(_name_and_group, self._is_listed_as_before)
        self._pair(lambda each: each.code.casefold(), _is_lengthened_or_cut)
        # Where ids go to strangers, or most names differ, they may be another list's: a common word proves nothing.
        held = [(entry, known) for _, entry in self._rows() if (known := self._holder(entry))]
        if len(held) <= max(1, len(self.matches)) and all(_share_a_word(*pair) for pair in held):
            self._pair(lambda each: each.code.casefold(), _is_renamed)

    def doubts(self) -> Iterator[tuple[int, IdentityDoubt, list[Student]]]:
        by_name = _grouped(self._free.values(), lambda each: name_key(each.name))
        by_email = _grouped(self._free.values(), _email)
        for row, entry in self._rows():
            alike = dict.fromkeys([*by_name[name_key(entry.name)], *by_email[_email(entry)]])
            others = [each for each in alike if self._may_be(entry, each)]
            if holder := self._holder(entry):
                yield row, IdentityDoubt.ID, [holder, *(each for each in others if each is not holder)]
            elif others:
                yield row, IdentityDoubt.NAME, others

    def _rows(self) -> list[tuple[int, RosterEntry]]:
        """Those that may yet be a known student: none, once every student is matched."""
        return [each for each in enumerate(self._entries) if self._free and each[0] not in self.matches]

    def _holder(self, entry: RosterEntry) -> Student | None:
        holder = self._holders.get(entry.code.casefold())
        return holder if holder and holder.id in self._free else None

    def _pair(
        self, key: Callable[[RosterEntry | Student], str], fits: Callable[[RosterEntry, Student], bool]
    ) -> None:
        """Namesakes are taken in the list's order, if there are as many of them as before."""
        known, rows = _grouped(self._free.values(), key), defaultdict(list)
        for row, entry in self._rows():
            rows[key(entry)].append(row)
        for text, listed in rows.items():
            if len(listed) == len(known[text]):
                for row, student in zip(listed, known[text], strict=True):
                    if fits(self._entries[row], student):
                        self.matches[row] = self._free.pop(student.id)

    def _has_own_id(self, entry: RosterEntry) -> bool:
        holder = self._holders.get(entry.code.casefold())
        return is_personal_id(entry.code) and (holder is None or _has_same_name(entry, holder))

    def _may_be(self, entry: RosterEntry, known: Student) -> bool:
        """Two different ids are two people."""
        return not (self._has_own_id(entry) and is_personal_id(known.own_code))

    def _is_listed_as_before(self, entry: RosterEntry, known: Student) -> bool:
        emails = {_email(entry), _email(known)} - {""}
        return not self._has_own_id(entry) and not is_personal_id(known.own_code) and len(emails) < 2

    def _is_list_known(self) -> bool:
        """Whether it mostly names known students, or names most of them. One shared name may be chance."""
        known = Counter(
            _name_and_group(each) for each in self._free.values() if not is_personal_id(each.own_code)
        )
        listed = Counter(_name_and_group(entry) for _, entry in self._rows())
        shared = len(self.matches) + (known & listed).total()
        return shared > 1 and 2 * shared > min(len(self._entries), len(self._students))


def _grouped(students: Iterable[Student], key: Callable[[Student], str]) -> dict[str, list[Student]]:
    grouped = defaultdict(list)
    for student in students:
        if text := key(student):
            grouped[text].append(student)
    return grouped


def _words(name: str) -> list[str]:
    return sorted(re.split(r"[\s,.]+", name.casefold().replace("ё", "е").strip(" ,.")))


def _group(person: RosterEntry | Student) -> str:
    return (person.group_name if isinstance(person, Student) else person.group or "").casefold()


def _email(person: RosterEntry | Student) -> str:
    return (person.email or "").casefold()


def _name_and_group(person: RosterEntry | Student) -> str:
    return f"{name_key(person.name)}\n{_group(person)}"


def is_personal_id(code: str) -> bool:
    """Not a place in a list, which another list gives to someone else."""
    return is_id(code) and not re.fullmatch(r"[0-9]{1,2}|[1-9][0-9]{2}", code)


def _has_same_name(entry: RosterEntry, known: Student) -> bool:
    return _words(entry.name) == _words(known.name)


def _share_a_word(entry: RosterEntry, known: Student) -> bool:
    return any(len(word) > 1 for word in {*_words(entry.name)} & {*_words(known.name)})


def _changes_group(entry: RosterEntry, known: Student) -> bool:
    return len({_group(entry), _group(known)} - {""}) > 1


def _confirms_id(entry: RosterEntry, known: Student) -> bool:
    if is_id(entry.code) and _email(entry) and _email(entry) == _email(known):
        return True
    return _has_same_name(entry, known) and not (_is_place(entry.code) and _changes_group(entry, known))


def _is_place(code: str) -> bool:
    return is_id(code) and not is_personal_id(code)


def _is_lengthened_or_cut(entry: RosterEntry, known: Student) -> bool:
    """Such as by a middle name."""
    shorter, longer = sorted(({*_words(entry.name)}, {*_words(known.name)}), key=len)
    return not _changes_group(entry, known) and len(shorter) > 1 and shorter < longer


def _is_renamed(entry: RosterEntry, known: Student) -> bool:
    return not _is_place(entry.code) and not _changes_group(entry, known) and _share_a_word(entry, known)
