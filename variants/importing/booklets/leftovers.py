"""What a table of variants holds besides the columns that were read."""

import re

from grader.messages import Message
from grader.problem import SCHEME, Problem
from variants.importing.corrections import Asked, Corrections, Question
from variants.importing.headers.columns import Column, Header
from variants.importing.headers.titles import IN_PHRASE, Schema, Wanted
from variants.importing.labels import is_date, label_key
from variants.importing.records import Table
from variants.importing.retyping import cell_question
from variants.importing.rosters.words import ROSTER_COLUMNS
from variants.importing.vocabulary import ANSWERS, ASIDES, REMARKS, VARIANT

_SHORT_LIST, _NARROW_LIST = 20, 3  # rows, and columns


def check_other_columns(table: Table, problem: Problem, corrections: Corrections) -> list[str]:
    """Asks about each unused column that may hold a given. Returns the remarks that stand beside the rows."""
    remarks: list[str] = []
    asides = Schema([ASIDES, *ROSTER_COLUMNS], ())
    for header in table.headers:
        for column in header.unused:
            cells = table.cells_in(header, column)
            texts = [cell.text for cell in cells if cell.text.strip("-–—")]
            is_dropped = column.match and any(
                corrections.columns.get(id, 0) is None for id in column.match.ids
            )
            if not texts or is_dropped or column.index + 1 in corrections.ignored:
                continue
            is_words = not any(cell.fault or re.match(r"[-−]?[.,]?\d", cell.text) for cell in cells)
            if is_words and (not column.title or re.match(REMARKS, column.title, re.IGNORECASE)):
                remarks += texts
            elif not _is_harmless(table, header, column, texts, asides) and not _is_step(column, problem):
                cause = Message(
                    "It is not clear what this column holds. Say which given, or that it is not used."
                )
                table.ask(Question(Asked.COLUMN, str(column.index + 1), cause.at(header.place(column))))
    return remarks


def _is_harmless(table: Table, header: Header, column: Column, texts: list[str], asides: Schema) -> bool:
    if column.match and column.match.ids == (SCHEME,):
        return texts == [record.cell(SCHEME).text for record in table.records if record.header is header]
    if column.match:
        return column.match.ids == (VARIANT.id,)
    if not column.title:
        return list(map(label_key, texts)) == [str(number + 1) for number in range(len(texts))]
    is_answer = bool(re.match(ANSWERS, column.group, re.I) or re.match(ANSWERS, column.title, re.I))
    return is_answer or (bool(asides.match(column.title)) and not column.measure.unit)


def _is_step(column: Column, problem: Problem) -> bool:
    """The key may stand beside the givens. A symbol in square brackets is a limit, and no answer."""
    steps = {id: step for layout in problem.layouts for id, step in layout.steps.items()}
    if column.title.partition(",")[0] in steps:
        return True
    wanted = [Wanted(id, (step.symbol,), (step.label,), step.unit) for id, step in steps.items()]
    match = None if "[" in column.title[:1] else Schema(wanted, ()).match(column.title)
    if match is None or column.match or match.rank in (6, 7, IN_PHRASE):
        return False
    return any(column.measure.fits(steps[id].unit) for id in match.ids)


def check_faulty_notes(table: Table, corrections: Corrections) -> None:
    """A title may hold a date, but nothing else that cannot be read."""
    if any(header.section.grid.has_unread_caption for header in table.headers):
        cause = Message(
            "A formula beside the table cannot be read. Give any value that it sets, and say that it changes nothing else."
        )
        table.ask(Question(Asked.NOTE, "formula", cause, is_open="formula" not in corrections.notes))
    rows = [(header, row) for header in table.headers for row in header.section.above]
    for header, row in [*rows, *((record.header, record.row) for record in table.note_records)]:
        grid = header.section.grid
        for index, cell in enumerate(row.cells):
            if cell.fault and not is_date(cell.text):
                table.ask(cell_question(grid, row, index, cell.fault.at(grid.place(row, index))))


def other_sheets(table: Table) -> list[str]:
    """Of the sheets and tables that were not read: a short list of constants, or the titles of further columns."""
    read = {header.section.grid.name for header in table.headers}
    schema = table.headers[0].schema
    texts = []
    for grid in (grid for grid in table.grids if grid.name not in read):
        width = max(len(row.filled) for row in grid.rows)
        if len(grid.rows) <= _SHORT_LIST and min(len(grid.rows), width) <= _NARROW_LIST:
            texts += [row.text for row in grid.rows]
            continue
        for row in grid.rows[:4]:
            ids = [match.ids[0] for match in map(schema.match, row.filled.values()) if match]
            # With a given that this table has too, it is another problem's table.
            if (
                ids
                and not row.has_numbers
                and not any(table.has(id) and schema.wanted[id].unit for id in ids)
            ):
                texts.append(row.text)
    return texts
