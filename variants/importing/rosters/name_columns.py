"""Which columns of a list without a header make up the name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from variants.importing.grid import BLANK, Cell, Row
from variants.importing.rosters.pasted_lines import NUMBERING
from variants.importing.rosters.study_status import standing_of

_PATRONYMIC = re.compile(r"(ич|вна|чна|оглы|кызы|улы)$", re.IGNORECASE)
_VIETNAMESE = re.compile("[ăđơư\u1ea0-\u1ef9]", re.IGNORECASE)
_WHOLE_CHINESE_NAME = re.compile(r"^[\u3400-\u9fff ]{2,}$")
_SPACE = re.compile(" ")


@dataclass(frozen=True)
class _Words:
    index: int
    values: Sequence[str]

    def share(self, pattern: re.Pattern[str]) -> float:
        return sum(bool(pattern.search(text)) for text in self.values) / len(self.values)

    @property
    def is_one_word(self) -> bool:
        return self.share(_SPACE) <= 0.5

    @property
    def are_marks(self) -> bool:
        """Grades, or words and letters for a status."""
        return all(re.fullmatch("[A-Za-zА-Яа-я]", text) or standing_of(text) for text in self.values)


def name_columns(rows: Sequence[Row], wordy: Sequence[int]) -> list[int]:
    """A comma may have split the name, or it may have a column for each word. Empty if that is in doubt."""
    columns = [
        _Words(at, [NUMBERING.sub("", text) for row in rows if (text := row.cell(at).text)]) for at in wordy
    ]
    columns = [each for each in columns if 2 * len(each.values) > len(rows) and not each.are_marks]
    is_vietnamese = any(each.share(_VIETNAMESE) >= 0.5 for each in columns[:3])
    if len(rows) > 2:
        # What is said of everyone is their group or their faculty, though all may be called Nguyễn.
        columns = [
            each for each in columns if len(set(each.values)) > 1 or (is_vietnamese and each.is_one_word)
        ] or columns
    if len(columns) < 2 or columns[0].share(_WHOLE_CHINESE_NAME) == 1:
        return [each.index for each in columns[:1]]
    first, second, *others = columns
    is_beside = second.index == first.index + 1
    if not (first.is_one_word or (is_vietnamese and second.is_one_word)):
        # “Ana Maria” and “Lopez Diaz” may be one name, or a name and a faculty.
        return [] if is_beside and len(set(second.values)) == len(second.values) else [first.index]
    if not is_beside:
        return []
    if not others or others[0].index != second.index + 1 or not second.is_one_word:
        return [first.index, second.index]
    is_third_part = others[0].share(_PATRONYMIC) >= 0.5 or (is_vietnamese and first.is_one_word)
    return [first.index, second.index, others[0].index] if is_third_part else []


def joined(row: Row, columns: Sequence[int]) -> Row:
    """With the whole name in the first of its columns."""
    parts = [row.cell(at) for at in columns]
    if len(parts) < 2 or not (name := " ".join(cell.text for cell in parts if cell.text)):
        return row
    whole = Cell(name, fault=next((cell.fault for cell in parts if cell.fault), None))
    rest = (whole, *[BLANK] * (len(parts) - 1), *row.cells[columns[-1] + 1 :])
    return replace(row, cells=(*row.cells[: columns[0]], *rest))
