"""Which rows of a roster are students: not its notes, nor staff, nor those who have dropped the course."""

import re
from dataclasses import replace

from grader.messages import Message, excerpt
from variants.importing.corrections import Asked, Corrections, Question
from variants.importing.headers.titles import Schema
from variants.importing.records import DataRow, Table
from variants.importing.rosters.study_status import StudyStatus, standing_of
from variants.importing.rosters.words import NAME_PARTS, REMARK

GROUP_IN_TITLE = re.compile(
    r"(?:\b(?:групп[аы]|group|class|section|lớp)\b|班级)[\s:：,№]*((?=[\w/-]*\d)\w[\w/-]*)", re.IGNORECASE
)
_CANVAS_ROWS = re.compile(r"Points Possible.*|((Manual Posting|Muted)(, )?)+")
_TEST_NAMES = ({"test", "student"}, {"тестовый", "студент"}, {"测试学生"}, {"测试", "学生"})
_MOST_ASKED_ONE_BY_ONE = 10


def is_note(record: DataRow) -> bool:
    """A row with only a name or only an id is a student with something missing, and no note."""
    code = record.cell("id").text or record.cell("email").text
    names = [text for id in NAME_PARTS if (text := record.cell(id).text)]
    text = record.row.text
    is_total = len(names) == 1 and any(map(record.is_footer_word, NAME_PARTS))
    if is_total or _is_the_lms_own(record, names):
        return True
    if names and re.search(r"[\d@]", code) and ":" not in text:
        return False
    if len(record.row.filled) == 1 and re.fullmatch(r"\d+\.?", record.cell("position").text):
        return True  # a numbered line that is left blank
    if record.starts_as_a_footer and not (names and code):
        return True
    if len(record.row.filled) == 1:
        is_sentence = bool(code) and len(code.split()) > 2 and not re.search(r"\d{3}", code)
        is_aside = not (code or names) and not record.row.has_numbers
        return is_sentence or is_aside or bool(re.search("[:：]", text) or GROUP_IN_TITLE.search(text))
    return not (code or names) and not record.cell("group").text


def _is_the_lms_own(record: DataRow, names: list[str]) -> bool:
    """Canvas's points row and test student, and Blackboard's preview user."""
    text = record.row.text
    if _CANVAS_ROWS.fullmatch(text) or "_previewuser" in text.casefold():
        return True
    cells = {column.title.casefold(): record.row.cell(at).text for at, column in record.header.all.items()}
    is_canvas = "id" in cells and ("sis login id" in cells or "sis user id" in cells or "section" in cells)
    has_test_name = set(re.findall(r"\w+", " ".join(names).casefold())) in _TEST_NAMES
    if has_test_name and not (record.cell("id").text or record.cell("email").text):
        return True
    if not is_canvas or cells.get("sis user id"):
        return False
    # In any language, the test student's login is 40 hexadecimal digits, and the points row has no user's number.
    login = cells.get("sis login id")
    return (
        has_test_name
        or bool(re.fullmatch("[0-9a-f]{40}", login or ""))
        or (login == cells["id"] == "" and "(" in text)
    )


def who_studies(table: Table, corrections: Corrections) -> list[DataRow]:
    """Staff are told of each row that is left out, and asked about a role or a status that is not known."""
    words: dict[int, str] = {}  # by the record's place: what says that they do not study
    remarks = Schema([REMARK], needs=())
    for at, record in enumerate(table.records):
        for column in record.header.unused:
            text = record.row.cell(column.index).text
            is_remark = record.header.section.grid.is_headless or remarks.match(column.title)
            if text and is_remark and column.index + 1 not in corrections.ignored and _says_left(text):
                words[at] = text
        for id in ("role", "status"):
            with table.checking(record, id):
                if _standing(record, id) is StudyStatus.DOES_NOT:
                    words[at] = record.cell(id).text
    kept = [record for at, record in enumerate(table.records) if at not in words]
    for at, word in words.items():
        record = table.records[at]
        name = " ".join(text for id in NAME_PARTS if (text := record.cell(id).text))
        cause = Message(
            "{name} is left out: the list says “{word}”.", name=excerpt(name, 80), word=excerpt(word)
        )
        (table.warnings if kept else table.faults).append(cause.at(record.place()))
    for id in ("role", "status"):
        if id not in corrections.columns:
            _ask_about_unknown_words(table, kept, id)
    return kept


def _says_left(remark: str) -> bool:
    """“Tutor 2” there says who teaches the student."""
    is_other = re.fullmatch(r"none|\D+\d{1,2}", remark, re.IGNORECASE)
    return standing_of(remark) is StudyStatus.DOES_NOT and not is_other


def _standing(record: DataRow, id: str) -> StudyStatus | None:
    text = record.text(id)
    if not text.strip("-–—"):
        return StudyStatus.STUDIES
    if record.header.columns[id].title.casefold() == "permission":  # WeBWorK's levels
        return StudyStatus.STUDIES if text == "0" else StudyStatus.DOES_NOT
    return standing_of(text, is_titled=id == "status")


def _ask_about_unknown_words(table: Table, records: list[DataRow], id: str) -> None:
    unknown = [record for record in records if not record.cell(id).fault and _standing(record, id) is None]
    if not unknown or len({record.cell(id).text.casefold() for record in table.records}) == 1:
        return  # what is said of everyone sets nobody apart
    if len(unknown) > _MOST_ASKED_ONE_BY_ONE:
        cause = Message(
            "It is not clear whether these mean students of the course: {words}. "
            "Say that this column holds {name} to enrol them, or remove the rows of any who are not.",
            words=excerpt(", ".join(dict.fromkeys(record.cell(id).text for record in unknown)), 200),
            name=id,
        )
        header = unknown[0].header
        column = header.columns[id]
        table.ask(Question(Asked.COLUMN, str(column.index + 1), cause.at(header.place(column))))
        return
    options = {"student": Message("A student"), "dropped": Message("Leave them out")}
    for record in unknown:
        cause = Message(
            "It is not clear whether “{word}” means a student of the course. Answer “student” or “dropped”.",
            word=excerpt(record.cell(id).text),
        )
        table.ask(replace(record.question(id, cause), options=options))
