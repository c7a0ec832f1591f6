"""Whether 67,356 has decimals, as the other numbers in a file of answers show."""

import re
from collections.abc import Iterable

from variants.importing.grid import Cell

_NUMBER = re.compile(r"\d+(?:[.,]\d+)+")
_DOUBTFUL = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_OTHER = {",": ".", ".": ","}


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """Those that the cells show to be decimal: 4,8 and 1.234,5 show the comma, as does 1.234.567."""
    marks: set[str] = set()
    padding: set[str] = set()  # a program may write 70 as 70.0 among numbers that people typed
    for cell in cells:
        for number in () if cell.is_stored_number or cell.fault else _NUMBER.findall(cell.text):
            if not _DOUBTFUL.fullmatch(number):
                last = re.sub(r"\d", "", number)[-1]
                (padding if re.fullmatch(r"\d+[.,]0", number) else marks).add(
                    last if number.count(last) == 1 else _OTHER[last]
                )
    return marks or padding


def settled(text: str, mark: str) -> str:
    """Where the mark is decimal but could be taken to group thousands, the other mark says the same plainly."""
    return _NUMBER.sub(
        lambda number: number[0].replace(mark, _OTHER[mark]) if _DOUBTFUL.fullmatch(number[0]) else number[0],
        text,
    )
