"""A first look at a sheet's notes, to tell which givens need no column."""

import re
from collections.abc import Sequence
from itertools import accumulate

from grader.problem import Problem
from variants.importing.booklets.materials import is_of_material
from variants.importing.booklets.notes import read_note
from variants.importing.grid import Grid
from variants.importing.headers.titles import Schema
from variants.importing.vocabulary import MATERIALS

_SKIMMED_LENGTH = 3000  # of a sheet's notes, while the table is still being looked for


def _first_characters(texts: Sequence[str]) -> list[str]:
    lengths = accumulate(map(len, texts))
    return [text for text, length in zip(texts, lengths, strict=True) if length <= _SKIMMED_LENGTH]


def supplied_givens(grid: Grid, schema: Schema, problem: Problem) -> set[str]:
    """Those that the sheet may give outside its columns, so that it is a table of variants without them."""
    worded = [row for row in grid.rows[:40] + grid.rows[40:][-40:] if len(row.filled) <= 4 or "=" in row.text]
    texts = [*grid.captions, *(row.text for row in worded if re.search(r"[^\W\d]", row.text))]
    notes = [read_note(text, schema) for text in _first_characters(texts) if re.search(r"[\d=]", text)]
    ids = {id for note in notes for id in (*note.equated, *(each.id for each in note.statements))}
    titles = (text for row in grid.rows[:40] for text in row.filled.values())
    if any(re.search(MATERIALS[0].pattern, title, re.IGNORECASE) for title in titles):
        ids |= {id for id, given in problem.givens.items() if is_of_material(given)}
    return ids
