"""Cuts a grid into sections: a header of one or more rows, and the rows under it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from grader.messages import Message
from variants.importing.grid import Grid, Row
from variants.importing.headers.measures import only_measure, trailing_measure
from variants.importing.headers.row_keys import digit_in_words
from variants.importing.headers.titles import Schema

_MAX_HEADER_ROWS = 4
_MAX_SECTIONS = 500
_SEARCHED_CELLS = 3000


@dataclass(frozen=True)
class Section:
    grid: Grid
    header: tuple[Row, ...]
    rows: tuple[Row, ...]
    above: tuple[Row, ...]  # titles: rows before the header that belong to no section
    span: range | None = None  # its columns, where tables stand side by side
    fault: Message | None = None


def find_sections(grid: Grid, schema: Schema) -> list[Section]:
    rows = grid.rows
    bands: list[range] = []
    position = known = searched = 0
    while position < len(rows) and len(bands) < _MAX_SECTIONS:
        searched += len(rows[position].filled)
        # Far down a long sheet, only a header with a title that was met before is looked into.
        if searched > _SEARCHED_CELLS and not any(map(schema.has_matched, rows[position].filled.values())):
            position += 1
            continue
        end = _band_end(rows, position, schema, is_first=not bands)
        count = _count(rows[position:end], schema)
        # Within a table, only a real header may end it: a student can be called Ho.
        if count >= max(2, min(known, 3), known / 2):
            floor = bands[-1].stop if bands else 0
            bands.append(range(_band_start(rows, position, floor, schema), end))
            position, known = end, count
        else:
            position += 1
    if not bands:
        # A list of names may have one title only.
        widest = max(
            range(len(rows[:30])),
            key=lambda at: (_is_enough(rows[at], schema), len(rows[at].filled)),
            default=0,
        )
        bands = [range(widest, widest + 1)] if rows else []
    sections = []
    for band, following in zip(bands, [*(band.start for band in bands[1:]), len(rows)], strict=False):
        above = rows[: band.start] if band is bands[0] else ()
        section = Section(grid, rows[band.start : band.stop], rows[band.stop : following], above)
        sections += _side_by_side(_with_spans_restored(section, schema), schema)
    return sections


def _is_enough(row: Row, schema: Schema) -> bool:
    named = {id for match in map(schema.match, row.filled.values()) if match for id in match.ids}
    return all(named.intersection(ids) for ids in schema.needs)


def _count(rows: Sequence[Row], schema: Schema) -> int:
    return schema.count_titles([cell.text for row in rows for cell in row.cells if not cell.is_numeric])


def _band_end(rows: Sequence[Row], start: int, schema: Schema, is_first: bool) -> int:
    if _count(rows[start : start + 1], schema) < (1 if is_first or schema.is_all_numbers else 2):
        return start
    if schema.is_all_numbers and 2 * sum(cell.is_numeric for cell in rows[start].cells) > len(
        rows[start].filled
    ):
        return start
    if schema.key and rows[start].has_numbers and len(rows[start].filled) <= 3:
        return start  # a constant: “G, GPa | 70”
    if not (is_first or schema.is_all_numbers) and rows[start].has_numbers:
        return start
    end = start + 1
    while end < min(len(rows), start + _MAX_HEADER_ROWS) and _continues(rows[end - 1], rows[end], schema):
        if rows[end].filled == rows[end - 1].filled:
            break
        end += 1
    # A line of details such as “Group: 21” is a title, though it names a column.
    is_title = (
        end > start + 1 and len(rows[start].filled) < 3 and _is_covered(rows[start], rows[start + 1], schema)
    )
    return start if is_title else end


def _is_covered(upper: Row, lower: Row, schema: Schema) -> bool:
    is_sentence = bool(schema.key) and list(upper.filled) == [min(lower.filled)]
    return (
        upper.filled.keys() <= lower.filled.keys()
        and _count([lower], schema) >= 2
        and (is_sentence or not schema.has_units or not any(map(trailing_measure, upper.filled.values())))
    )


def _continues(upper: Row, row: Row, schema: Schema) -> bool:
    if row.has_numbers:
        return False
    others = [
        index
        for index, text in row.filled.items()
        if not schema.match(text)
        if not (schema.has_units and only_measure(text, schema.unit_of(upper.cell(index).text)) is not None)
        if not (schema.is_all_numbers and text[0].isalpha() and trailing_measure(text))
        if not (schema.key and (row.cells[index].fault or digit_in_words(text)))
    ]
    # Where data is text too, other text under the title of a text column is data.
    for index in () if schema.is_all_numbers else others:
        if (match := schema.match(upper.cell(index).text)) and not schema.wanted[match.ids[0]].unit:
            return False
    return not others or len(row.filled) - len(others) >= max(2, len(others))


def _band_start(rows: Sequence[Row], start: int, floor: int, schema: Schema) -> int:
    """Takes in the rows of group titles above: “Lengths, cm”."""
    while schema.has_units and start > floor and rows[start - 1].number == rows[start].number - 1:
        upper = rows[start - 1]
        is_title = len(upper.filled) == 1 and min(upper.filled) <= min(rows[start].filled)
        texts = upper.filled.values()
        if (
            is_title
            or any(text.lstrip("-−")[:1].isdigit() for text in texts)
            or not any(map(trailing_measure, texts))
        ):
            break
        start -= 1
    return start


def _side_by_side(section: Section, schema: Schema) -> list[Section]:
    named = sorted(
        {
            index: match.ids
            for row in section.header
            for index, text in row.filled.items()
            if (match := schema.match(text))
        }.items()
    )
    order = [ids for _, ids in named]
    period = len(set(order))
    if period < 2 or len(order) == period or order != order[:period] * (len(order) // period):
        return [section]
    starts = [0, *(index for index, _ in named[period::period])]
    spans = [range(*ends) for ends in zip(starts, [*starts[1:], 10**6], strict=True)]
    return [
        replace(
            section,
            span=span,
            rows=tuple(row for row in section.rows if any(at in span for at in row.filled)),
        )
        for span in spans
    ]


def _with_spans_restored(section: Section, schema: Schema) -> Section:
    """Text copied from Word has one cell for a merged title, so the titles slide left of their columns."""
    if not (section.grid.delimiter and schema.has_units and len(section.header) > 1 and section.rows):
        return section
    top, lower, *others = section.header
    width = Counter(len(row.cells) for row in section.rows).most_common(1)[0][0]
    if (
        section.grid.is_transposed
        or not len(top.filled) == len(top.cells) < width
        or _count([lower], schema) < 2
    ):
        return section
    if len(top.cells) + len(lower.filled) <= width or width > 60:
        return section
    layouts = list(islice(_layouts(top, lower, width, schema), 2))
    if len(layouts) != 1:
        if not any(map(trailing_measure, top.filled.values())) and len(lower.filled) == width:
            return section
        fault = Message(
            "The merged cells of the header were lost, and it is not clear which columns each title covers. "
            "Use the Word or Excel file itself, or give each column a title with its unit."
        )
        return replace(section, fault=fault.at(section.grid.place(top)))
    restored = [
        Row(row.number, tuple(row.cell(pair[side]) for pair in layouts[0]), max(width, lower.width or 0))
        for side, row in enumerate((top, lower))
    ]
    return replace(section, header=(*restored, *others))


def _layouts(top: Row, lower: Row, width: int, schema: Schema) -> Iterator[list[tuple[int, int]]]:
    """Each way to deal the lower titles out to the upper ones so that their units agree."""
    below = list(lower.filled)
    keeps_gaps = len(below) < len(lower.cells) or (lower.width or 0) >= width
    nothing = len(lower.cells)
    dead_ends: set[tuple[int, int, int]] = set()

    def covers(upper: str, index: int) -> bool:
        match, measure = schema.match(lower.filled[index]), trailing_measure(upper)
        unit = match and schema.wanted[match.ids[0]].unit
        return not match or not measure or bool(unit and measure.fits(unit))

    def deal(at: int, taken: int, column: int) -> Iterator[list[tuple[int, int]]]:
        if at == len(top.cells):
            if taken == len(below) and column == width:
                yield []
            return
        if (at, taken, column) in dead_ends:
            return
        title, options = top.cells[at].text, []
        if column not in lower.filled if keeps_gaps else schema.match(title):
            options.append([(at, nothing)])
        else:
            for end in range(taken, len(below)):
                if not covers(title, below[end]) or (keeps_gaps and below[end] != column + end - taken):
                    break
                options.append([(at, index) for index in below[taken : end + 1]])
        dead_ends.add((at, taken, column))
        for option in options:
            used = sum(index != nothing for _, index in option)
            for rest in deal(at + 1, taken + used, column + len(option)):
                dead_ends.discard((at, taken, column))
                yield option + rest

    return deal(0, 0, 0)
