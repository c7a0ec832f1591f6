"""Files that are too large, damaged or of another kind."""

import contextlib
import random

import pytest

from grader.messages import Refusal
from variants.importing.formats.archives import MAX_UNPACKED_BYTES
from variants.importing.grid import MAX_BYTES, MAX_COLUMNS, MAX_ROWS
from variants.importing.rosters.reading import read_roster

ROWS = [["id", "name"], ["1", "Ada"], ["2", "Bo"]]
STUDENTS = [("1", "Ada"), ("2", "Bo")]


def refusal(content):
    with pytest.raises(Refusal) as raised:
        read_roster(content, "list")
    return str(raised.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n,,\r\n", "empty"),
        (b"x" * (MAX_BYTES + 1), "larger than the limit"),
        (b"1,x\n" * (MAX_ROWS + 1), "The limit is"),
        (b"x," * (MAX_COLUMNS + 1), "The limit is"),
        (b'id,name\n1,"Ada\n2,Bo\n', "row 2: A quotation mark"),
        (b"%PDF-1.7", "cannot be read"),
        (b"<html><table>", "web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
    ],
    ids=range(10),
)
def test_a_file_that_cannot_be_read(content, cause):
    assert cause in refusal(content)


def test_archives_are_bounded(files):
    def document(xml):
        return refusal(files.zip({"word/document.xml": xml}))

    assert "unpacks to more than" in document(b" " * (MAX_UNPACKED_BYTES + 1))
    assert "too complex" in document("<a>" * 500 + "</a>" * 500)
    assert "too complex" in document("<a>" + "<b/>" * 1_000_001 + "</a>")
    assert "too complex" in document('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')
    assert "has no table" in refusal(files.docx([]))
    assert "cannot be read" in refusal(files.zip({"notes.txt": "id,name"}))


def test_formatting_far_from_the_table_is_no_obstacle(files):
    def paint(book):
        book.worksheets()[0].write_blank(50_000, 16_000, None, book.add_format({"bold": True}))

    assert students_in(files.xlsx(ROWS, edit=paint)) == STUDENTS


def students_in(content):
    return [(entry.code, entry.name) for entry in read_roster(content, "list").entries]


def damaged(whole, seed):
    """Copies with one byte changed, and where."""
    rng = random.Random(seed)
    for _ in range(40):
        byte, at = rng.randrange(256), rng.randrange(len(whole))
        yield whole[:at] + bytes([byte]) + whole[at + 1 :], at


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "docx"])
def test_a_damaged_office_file_is_read_rightly_or_refused(files, kind):
    whole, outcomes = getattr(files, kind)(ROWS), []
    assert students_in(whole) == STUDENTS
    for content, _ in damaged(whole, kind):
        with contextlib.suppress(Refusal):
            outcomes.append(students_in(content))
    assert outcomes == [STUDENTS] * len(outcomes)
    assert len(outcomes) < 40


def test_a_damaged_byte_of_text_spoils_only_its_own_line():
    """Text has no checksum, so a changed letter cannot be noticed."""
    whole, read = b"id,name\n1,Ada\n2,Bo\n", 0
    assert students_in(whole) == STUDENTS
    for content, at in damaged(whole, "csv"):
        with contextlib.suppress(Refusal):
            found, line = students_in(content), whole[:at].count(b"\n")
            read += 1
            if line:
                assert len(found) == 2 and found[2 - line] == STUDENTS[2 - line], content
            elif found != STUDENTS:  # the title of the ids is lost, and the user is told
                assert found == [("", "Ada"), ("", "Bo")], content
                assert read_roster(content, "list").warnings
    assert read >= 10
