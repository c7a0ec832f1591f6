"""A booklet's table, and the variants that can be made from it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import lcm

from grader.messages import Refusal, excerpt
from grader.problem import SCHEME, Problem
from grader.quantities import Stated
from grader.solving import Variant, scheme_in
from variants.assigning.name_letters import NameLetter, NamePart, as_cyrillic, listed_form
from variants.importing.grid import column_letters, plain_digits
from variants.importing.labels import label_key
from variants.vetting import solved

_CODE = re.compile(r"(.*\d) ?([a-z]{1,2}|[аб])|(.+?) ?[-/] ?([0-9]{1,4})")
# A digit's place from the id's end, where the last is 1, or a `NameLetter` as text.
Place = int | str


@dataclass(frozen=True)
class SourceTable:
    """Its rows are variants as they stand, unless it `needs_combining`."""

    rows: tuple[Variant, ...]
    # In a table of digits or letters, which of the id's or the name's picks each column's row.
    places: Mapping[str, Place] = field(default_factory=dict)

    @property
    def problem(self) -> Problem:
        return self.rows[0].problem

    @property
    def lacks_schemes(self) -> bool:
        return bool(self.problem.schemes) and SCHEME not in self.rows[0].givens

    @property
    def needs_combining(self) -> bool:
        return bool(self.places) or self.lacks_schemes

    @cached_property
    def name_letters(self) -> dict[str, NameLetter]:
        return {id: NameLetter.parse(place) for id, place in self.places.items() if isinstance(place, str)}

    @cached_property
    def read_places(self) -> Sequence[Place]:
        """In the id's order, or from the family name on."""
        letters = sorted(
            set(self.name_letters.values()), key=lambda each: (list(NamePart).index(each.part), each.position)
        )
        return [str(each) for each in letters] or sorted(set(self.places.values()), reverse=True)

    @cached_property
    def _by_label(self) -> dict[str, Variant]:
        return {label_key(row.label): row for row in self.rows}

    def numbered(self, number: int) -> Variant:
        """Wraps past the table's end. A row called 0 is the last."""
        count = len(self.rows)
        wrapped = (number - 1) % count + 1
        labels = (str(number), str(wrapped), *(["0"] if wrapped == count else []))
        return next(filter(None, map(self._by_label.get, labels)), self.rows[wrapped - 1])

    def named(self, label: str) -> Variant:
        """A row's label, a code such as 3B or 3-2, or the digits or letters that pick the rows."""
        if self.name_letters:
            letters = label.lower()
            if not letters.isalpha() or len(letters) != len(self.read_places):
                raise self._no_variant(label)
            return self._of_letters(as_cyrillic(letters) if "а" in self._by_label else letters)
        if self.places:
            digits = plain_digits(label)
            if not re.fullmatch("[0-9]+", digits) or len(digits) > len(self.read_places):
                raise self._no_variant(label)
            return self._of_digits(digits.zfill(len(self.read_places)))
        key = label_key(label)
        if row := self._by_label.get(key):
            if self.lacks_schemes:
                raise Refusal(
                    "“{label}” names no scheme. Write 3B or 3-2 for row 3 on scheme 2.", label=label
                )
            return row
        code = _CODE.fullmatch(key) if self.problem.schemes else None
        if not code or not (row := self._by_label.get(label_key(code[1] or code[3]))):
            raise self._no_variant(label)
        if code[4]:
            self.problem.check_scheme(int(code[4]))
            return self.on_scheme(row, int(code[4]))
        # Past Б, a Cyrillic letter may be the Latin one that it looks like, which counts differently.
        letters = code[2].translate(str.maketrans("аб", "ab")).upper()
        for index, scheme in enumerate(self.problem.schemes):
            if column_letters(index) == letters:
                return self.on_scheme(row, scheme)
        raise self._no_variant(label)

    def _no_variant(self, label: str) -> Refusal:
        return Refusal("The table has no variant “{label}”.", label=excerpt(label))

    def on_scheme(self, row: Variant, scheme: int) -> Variant:
        labels = [f"{row.label}-{scheme}", f"{row.label}/{scheme}"]
        if row.label[-1].isdigit():
            labels.insert(0, row.label + column_letters(self.problem.schemes.index(scheme)))
        label = next((each for each in labels if label_key(each) not in self._by_label), None)
        if label is None:
            raise Refusal("The name “{name}” is defined twice.", name=labels[0])
        return self._made(label, {**row.givens, SCHEME: scheme})

    def pairs(self) -> Iterator[tuple[Variant, int]]:
        """Every row on every scheme. Neighbours differ in both."""
        schemes = self.problem.schemes
        lap = lcm(len(self.rows), len(schemes))
        for turn in range(len(self.rows) * len(schemes)):
            yield self.rows[turn % len(self.rows)], schemes[(turn + turn // lap) % len(schemes)]

    def of_id(self, digits: str) -> Variant:
        places = [int(place) for place in self.read_places]
        if len(digits) < places[0]:
            raise Refusal(
                "The id is too short: the table reads its digit number {place} from the end.", place=places[0]
            )
        return self._of_digits("".join(digits[-place] for place in places))

    def of_name(self, name: str) -> Variant:
        return self._of_letters("".join(NameLetter.parse(str(place)).of(name) for place in self.read_places))

    def _of_letters(self, letters: str) -> Variant:
        rows = [self._by_label[listed_form(letter, self._by_label)] for letter in letters]
        return self._of_rows("".join(row.label for row in rows), rows)

    def _of_digits(self, digits: str) -> Variant:
        rows = []
        for digit in digits:
            row = self._by_label.get(digit) or self._by_label.get("10" if digit == "0" else digit)
            if row is None:
                raise Refusal("The table has no row for the digit {digit}.", digit=digit)
            rows.append(row)
        return self._of_rows(digits, rows)

    def _of_rows(self, label: str, rows: Sequence[Variant]) -> Variant:
        """With a row for each of `read_places`."""
        picked = {id: rows[self.read_places.index(place)] for id, place in self.places.items()}
        return self._made(label, {id: row.givens[id] for id, row in picked.items() if id in row.givens})

    def _made(self, label: str, givens: Mapping[str, Stated]) -> Variant:
        scheme = scheme_in(givens) if self.problem.schemes else None
        used = self.problem.layout(scheme).givens
        tabulated = {id for row in self.rows for id in row.givens} if used.keys() - givens.keys() else ()
        for id, given in used.items():
            if id not in givens and (given.is_required or id in tabulated):
                raise Refusal(
                    "Scheme {scheme} needs {name}, which this row does not give.", scheme=scheme, name=id
                )
        kept = {id: value for id, value in givens.items() if id in used or id == SCHEME}
        return replace(self.rows[0], label=label, givens=kept)

    @cached_property
    def samples(self) -> Sequence[Variant]:
        """A solvable variant from each row that gives one, to show and to begin a table with."""
        if not self.needs_combining:
            return self.rows
        schemes, found = self.problem.schemes, []
        for index, row in enumerate(self.rows):
            for shift in range(1 if self.places else len(schemes)):
                try:
                    variant = (
                        self._of_rows(row.label[-1] * len(self.read_places), [row] * len(self.read_places))
                        if self.places
                        else self.on_scheme(row, schemes[(index + shift) % len(schemes)])
                    )
                    solved(variant)
                except Refusal:
                    continue
                found.append(variant)
                break
        return found
