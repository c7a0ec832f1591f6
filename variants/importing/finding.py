"""Finds the wanted table among a file's sheets, and reads it into records."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cache

from grader.messages import Message, Refusal, excerpt
from variants.importing.corrections import (
    Asked,
    Corrections,
    Question,
    TableRefusal,
    Understanding,
    UnderstoodColumn,
)
from variants.importing.formats import read_document
from variants.importing.grid import Grid
from variants.importing.headers.columns import Header
from variants.importing.headers.sections import find_sections
from variants.importing.headers.titles import Schema
from variants.importing.records import IsNote, Table
from variants.importing.retyping import retyped

Supplied = Callable[[Grid, Schema], Collection[str]]


def read_table(
    content: bytes,
    file_name: str,
    schema: Schema,
    corrections: Corrections,
    is_note: IsNote,
    prepare: Callable[[Grid, Schema], Grid] = lambda grid, schema: grid,
    supplied: Supplied = lambda grid, schema: (),
) -> Table:
    """`supplied` tells what a sheet gives outside its columns."""
    understood = Understanding(choices=tuple(schema.wanted), file_name=file_name)
    try:
        _check_names(corrections, schema)
        document = read_document(content, corrections.encoding, schema.count_titles)
        names = tuple(grid.name for grid in document.grids if grid.name)
        understood = replace(understood, sheets=names, encoding=document.encoding)
        shown, answered = retyped(document.grids, corrections.cells)
        understood = replace(understood, questions=tuple(answered))
        grids = [prepare(grid, schema) for grid in _chosen(shown, corrections.sheet)]
        found = [headers for grid in grids if (headers := _headers(grid, schema, corrections, supplied))]
        complete = _continued([headers for headers in found if not _best(headers).missing])
        candidates = [one for one in complete if any(header.section.rows for header in one)] or complete
        headers = candidates[0] if candidates else max(found, key=lambda headers: len(_best(headers).columns))
        best = _best(headers)
        understood = _described(understood, best)
        if any(_contents(other) != _contents(headers) for other in candidates[1:]):
            rivals = ", ".join(excerpt(other[0].section.grid.name) for other in candidates)
            raise Refusal(
                "Several sheets or tables could be read: {names}. Say which, or keep only one.", names=rivals
            )
        if best.missing:
            lacking = Question(Asked.COLUMN, "", _missing_columns(best))
            understood = replace(understood, questions=(*answered, *best.questions, lacking))
            causes = (each.cause for each in best.questions)
            raise Refusal(*best.faults, *causes, lacking.cause, *document.warnings)
    except Refusal as refusal:
        raise TableRefusal(understood, *(message.at(file_name) for message in refusal.messages)) from None

    table = Table(
        file_name, understood, list(document.warnings), grids=[grid for grid in shown if not grid.is_hidden]
    )
    if best.section.grid.is_headless:
        table.warnings.append(Message("There is no header, so each column was told by what it holds."))
    read = {header.section.grid.name: None for header in headers}
    if corrections.sheet is None and (others := [name for name in names if name not in read]):
        table.warnings.append(
            Message(
                "Of the file's sheets or tables, “{read}” was read, and these were not: {others}.",
                read=", ".join(read),
                others=excerpt(", ".join(others), 200),
            )
        )
    table.take(headers, is_note)
    return table


def _check_names(corrections: Corrections, schema: Schema) -> None:
    with_units = [id for id, wanted in schema.wanted.items() if wanted.unit]
    in_rows = [id for id in schema.wanted if id != schema.key]
    for corrected, known in (
        (list(corrections.columns), list(schema.wanted)),
        ([*corrections.units, *(name.rpartition(":")[2] for name in corrections.materials)], with_units),
        ([*corrections.values, *corrections.picks], in_rows),
    ):
        for id in corrected:
            if id not in known:
                raise Refusal("“{name}” is not one of: {known}.", name=excerpt(id), known=", ".join(known))


def _chosen(grids: Sequence[Grid], sheet: str | None) -> Sequence[Grid]:
    if sheet is None or not grids[0].name:
        return [grid for grid in grids if not grid.is_hidden] or grids
    named = [grid for grid in grids if grid.name.strip().casefold() == sheet.strip().casefold()]
    if chosen := named or [grid for number, grid in enumerate(grids, 1) if str(number) == sheet]:
        return chosen
    names = excerpt(", ".join(grid.name for grid in grids), 200)
    raise Refusal("There is no sheet “{name}”. The sheets are: {names}.", name=excerpt(sheet), names=names)


def _headers(grid: Grid, schema: Schema, corrections: Corrections, supplied: Supplied) -> list[Header]:
    outside = cache(lambda: supplied(grid, schema))
    upright = [Header(section, schema, corrections, outside) for section in find_sections(grid, schema)]
    if grid.is_headless or (
        not _best(upright).missing and any(header.section.rows for header in upright) and _is_titled(upright)
    ):
        return upright
    turned = [
        Header(section, schema, corrections, outside) for section in find_sections(grid.transposed(), schema)
    ]
    return turned if turned and _titles(turned) > _titles(upright) else upright


def _titles(headers: Sequence[Header]) -> int:
    return sum(column.match is not None for column in _best(headers).all.values())


def _is_titled(headers: Sequence[Header]) -> bool:
    """Corrections can complete any header, also one that is really the first row of a turned table."""
    return _titles(headers) > 1


def _best(headers: Sequence[Header]) -> Header:
    return max(headers, key=lambda header: (not header.missing, len(header.columns)))


def _continued(found: Sequence[list[Header]]) -> list[list[Header]]:
    """Joins a document's tables where one goes on from the other: same columns, new first cells."""
    joined: list[list[Header]] = []
    for headers in found:
        if joined and headers[0].section.grid.is_in_document:
            earlier, later = _best(joined[-1]), _best(headers)
            key = next(iter(earlier.columns))
            if earlier.columns.keys() == later.columns.keys() and not (
                set(earlier.values(earlier.columns[key])[1:]) & set(later.values(later.columns[key]))
            ):
                joined[-1] += headers
                continue
        joined.append(list(headers))
    return joined


def _contents(headers: Sequence[Header]) -> list[dict[int, str]]:
    return [row.filled for header in headers for row in (*header.section.header, *header.section.rows)]


def _missing_columns(header: Header) -> Message:
    cause = Message(
        "These columns are missing: {missing}. The header has: {found}.",
        missing=", ".join(header.missing),
        found=excerpt(" | ".join(column.title for column in header.all.values() if column.title), 200),
    )
    return cause.at(header.section.grid.place(header.section.header[0]))


def _described(understood: Understanding, header: Header) -> Understanding:
    holds = {key.index: header.schema.key for key in header.keys}
    holds |= {column.index: id for id, column in header.columns.items()}
    columns = tuple(
        UnderstoodColumn(
            index + 1,
            column.title,
            holds.get(index),
            str(header.measures[holds[index]] if index in holds else column.measure),
            tuple(header.values(column)[:3]),
        )
        for index, column in header.all.items()
    )
    grid = header.section.grid
    return replace(understood, sheet=grid.name, is_transposed=grid.is_transposed, columns=columns)
