"""Which of a course's students someone from an LMS is. A name can raise a doubt, but never settles one."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from gradebook.entries import bare
from gradebook.importing.recognising import is_personal_id
from gradebook.lti.claims import Person
from gradebook.tables import Student
from variants.importing.rosters.student_ids import loose_id


@dataclass(frozen=True)
class Match:
    certain: Student | None
    candidates: Sequence[Student]  # who are not someone else's already
    is_by_name: bool  # neither the id nor the email is known here


def _words(name: str) -> list[str]:
    return bare(name).replace(",", " ").replace(".", " ").split()


def _letters(words: Sequence[str]) -> str:
    """In any order, and however it is spaced: an LMS writes 张三 as “三 张”."""
    return "".join(sorted("".join(words)))


def _shortened(name: str) -> set[str]:
    """Also without one word, such as a patronymic."""
    words = _words(name)
    shorter = (words[:at] + words[at + 1 :] for at in range(len(words)) if len(words) > 2)
    return {_letters(words), *map(_letters, shorter)}


def _are_namesakes(one: str, other: str) -> bool:
    return _letters(_words(one)) in _shortened(other) or _letters(_words(other)) in _shortened(one)


def _is_certain(person: Person, student: Student) -> bool:
    has_id = bool(person.code) and person.code.casefold() == student.own_code.casefold()
    has_email = bool(person.email) and person.email.casefold() == student.email.casefold()
    if (has_id and has_email) or _are_namesakes(person.name, student.name):
        return True
    if has_email:  # a family may share one
        return not (is_personal_id(person.code) and is_personal_id(student.own_code))
    ours, theirs = _words(student.name), _words(person.name)
    # A name in another alphabet says nothing against the id.
    names_allow = not set(ours).isdisjoint(theirs) or set(_letters(ours)).isdisjoint(_letters(theirs))
    return has_id and is_personal_id(person.code) and names_allow and not (person.email and student.email)


class Matcher:
    def __init__(self, students: Sequence[Student], taken: Collection[int]) -> None:
        """`taken` are the ids of those who are known to be other people of this LMS."""
        self._taken = taken
        self._known: dict[tuple[str, str], list[Student]] = defaultdict(list)
        for each in students:
            # A list without ids has email addresses in their place.
            keys = {
                ("id", loose_id(each.own_code)),
                ("email", each.email.casefold()),
                ("email", each.own_code.casefold()),
            }
            for key in keys | {("name", short) for short in _shortened(each.name)}:
                if key[1]:
                    self._known[key].append(each)

    def match(self, person: Person) -> Match:
        keys = (("id", loose_id(person.code)), ("email", person.email.casefold()))
        named = list(dict.fromkeys(each for key in keys for each in self._known.get(key, ())))
        namesakes = [
            each
            for short in sorted(_shortened(person.name))
            for each in self._known.get(("name", short), ())
            if _are_namesakes(person.name, each.name)
        ]
        is_certain = len(named) == 1 and named[0].id not in self._taken and _is_certain(person, named[0])
        candidates = [each for each in dict.fromkeys([*named, *namesakes]) if each.id not in self._taken]
        return Match(named[0] if is_certain else None, candidates, not named)
