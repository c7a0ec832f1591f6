"""The tables of a Word document."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lxml import etree

from variants.importing.formats.archives import Archive
from variants.importing.formats.runs import cell_of
from variants.importing.formats.word.lists import UNCLEAR_NUMBERING, list_labels
from variants.importing.formats.word.markup import Element, Styles, attribute, inside, name_of, setting
from variants.importing.formats.word.text import runs_in
from variants.importing.grid import Budget, Cell, Grid, Row, RowCollector

_STRICT_NAME = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")


def read_docx(archive: Archive) -> list[Grid]:
    reader = _Reader(archive)
    blocks = list(inside(reader.body, "p", "tbl"))
    budget = Budget()
    grids: list[Grid] = []
    for position, block in enumerate(blocks):
        # Those above the table come last, so that its title wins over a note.
        around = blocks[position + 1 : position + 3] + blocks[max(position - 3, 0) : position]
        for table in _tables(block):
            rows = reader.rows(table, RowCollector(budget))
            notes = [*reader.footnotes(table), *(one for one in around if name_of(one) == "p")]
            captions = [(cell, note) for note in notes if (cell := reader.caption(note)).text]
            grids.append(
                Grid(
                    str(len(grids) + 1),
                    rows,
                    is_in_document=True,
                    captions=tuple(cell.text for cell, _ in captions if cell.text != "…"),
                    has_unread_caption=any(cell.fault and _has_formula(note) for cell, note in captions),
                )
            )
    return grids


def _parsed(part: bytes) -> Element:
    """A Strict file differs only in the names of its namespaces."""
    usual = _STRICT_NAME.sub(rb"http://schemas.openxmlformats.org/\1/2006/", part)
    return etree.fromstring(usual, etree.XMLParser(remove_blank_text=True, resolve_entities=False))


def _tables(block: Element) -> Iterator[Element]:
    """Also those in a text box or in another table's cell."""
    for table in [block] if name_of(block) == "tbl" else inside(block, "tbl"):
        yield table
        for inner in inside(table, "tbl"):
            yield from _tables(inner)


def _has_formula(paragraph: Element) -> bool:
    return any(name_of(one) in ("object", "oMath") for one in paragraph.iter())


def _is_deleted(element: Element) -> bool:
    return setting(element, "trPr/del" if name_of(element) == "tr" else "tcPr/cellDel") is not None


def _is_continued(cell: Element) -> bool:
    return setting(cell, "tcPr/vMerge") in ("", "continue")


def _shown_paragraphs(element: Element) -> Iterator[Element]:
    for child in inside(element, "p", "tr", "tc"):
        if name_of(child) != "p":
            if not _is_deleted(child) and not _is_continued(child):
                yield from _shown_paragraphs(child)
        elif setting(child, "pPr/rPr/del") is None:
            yield child
            yield from _shown_paragraphs(child)


class _Reader:
    def __init__(self, archive: Archive) -> None:
        main = archive.linked("officeDocument") or ""

        def part(kind: str) -> Element:
            name = archive.linked(kind, main)
            return _parsed(archive.parts[name] if name else b"<missing/>")

        self.body = _parsed(archive.parts[main])
        self._styles = Styles(part("styles"))
        has_lists = next(self.body.iter("{*}numPr", "{*}pStyle"), None) is not None
        paragraphs = _shown_paragraphs(self.body) if has_lists else ()
        self._labels = list_labels(paragraphs, part("numbering"), self._styles)
        self._notes = {
            (f"{name_of(note)}Reference", attribute(note, "id")): note
            for note in (*part("footnotes"), *part("endnotes"))
        }
        self._captions: dict[Element, Cell] = {}

    def footnotes(self, table: Element) -> Sequence[Element]:
        marks = table.iter("{*}footnoteReference", "{*}endnoteReference")
        keys = dict.fromkeys((name_of(mark), attribute(mark, "id")) for mark in marks)
        return [self._notes[key] for key in keys if key in self._notes]

    def caption(self, paragraph: Element) -> Cell:
        if paragraph not in self._captions:
            runs = runs_in(paragraph, self._styles)
            self._captions[paragraph] = cell_of(run for run in runs if not run.is_struck)
        return self._captions[paragraph]

    def rows(self, table: Element, collector: RowCollector) -> tuple[Row, ...]:
        merges: list[tuple[range, range]] = []
        open_merges: dict[int, int] = {}
        for number, row in enumerate((row for row in inside(table, "tr") if not _is_deleted(row)), 1):
            index = int(setting(row, "trPr/gridBefore") or 0)
            for element in (cell for cell in inside(row, "tc") if not _is_deleted(cell)):
                width = int(setting(element, "tcPr/gridSpan") or 1)
                if _is_continued(element) and index in open_merges:
                    numbers, indexes = merges[open_merges[index]]
                    merges[open_merges[index]] = range(numbers.start, number + 1), indexes
                else:
                    collector.put(number, index, self._cell(element))
                    open_merges[index] = len(merges)
                    merges.append((range(number, number + 1), range(index, index + width)))
                index += width
        return collector.rows(merge for merge in merges if len(merge[0]) * len(merge[1]) > 1)

    def _cell(self, element: Element) -> Cell:
        cell = cell_of(runs_in(element, self._styles))
        labels = (
            [self._labels[one] for one in inside(element, "p") if one in self._labels] if self._labels else []
        )
        label = next((one for one in labels if one.text), None)
        if label is None:
            return cell
        if not cell.text:
            return label
        # Word makes a list out of a typed “- 5” or “1. 5”, and then the text holds only the 5.
        return replace(cell, fault=UNCLEAR_NUMBERING) if cell.is_numeric and not cell.fault else cell
