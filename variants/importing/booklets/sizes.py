"""Numbers whose unit or size is in doubt."""

import re
import statistics
from collections.abc import Sequence

from grader.messages import Message, Refusal, excerpt
from grader.problem import Problem
from grader.quantities import Given
from variants.importing.corrections import Asked, Corrections, Question
from variants.importing.formats.values import turned_into_date
from variants.importing.grid import Cell
from variants.importing.headers.columns import Header
from variants.importing.headers.measures import mentioned_measures
from variants.importing.records import Table

MAYBE_THOUSANDS = re.compile(r"(?<![\d.,])(?<!\d )[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])")
_DAY_NUMBERS = range(36526, 55000)  # a spreadsheet's numbers for the years 2000 to 2050
# How many times outside the problem's range: a column's median, and any one value. Centimetres are ten times off.
_FAR, _FAR_ALONE = 4, 20


def require_one_reading(cell: Cell, decimal_marks: set[str]) -> None:
    doubtful = None if cell.is_stored_number else MAYBE_THOUSANDS.search(cell.text)
    if doubtful and decimal_marks != {doubtful[1]}:
        raise Refusal(
            "“{text}” can be read in two ways. Write either {decimal} or {whole}.",
            text=doubtful[0],
            decimal=doubtful[0] + "0",
            whole=doubtful[0].replace(doubtful[1], ""),
        )


def is_far(given: Given, numbers: Sequence[float]) -> bool:
    usual = [abs(each) for each in given.pool if each and not isinstance(each, str)]
    if not usual and isinstance(given.default, float | int) and given.default:
        usual = [abs(given.default) / 2, abs(given.default) * 2]
    sizes = [abs(number) for number in numbers if number]
    if not (usual and sizes):
        return False

    def times_off(size: float) -> float:
        return max(size / max(usual), min(usual) / size)

    return (
        times_off(statistics.median(sizes)) > _FAR
        or max(map(times_off, (min(sizes), max(sizes)))) > _FAR_ALONE
    )


def ask_for_units(table: Table, problem: Problem, corrections: Corrections) -> None:
    """Of each column that names no unit, where a note or its values say that it is not in the problem's."""
    in_notes = [
        (note, measure) for note in dict.fromkeys(table.notes) for measure in mentioned_measures(note)
    ]
    for header in table.headers:
        for id, given in problem.givens.items():
            if id not in header.columns or id in corrections.units or header.measures[id].unit:
                continue
            causes = [
                Message(
                    "“{note}” names the unit {unit}. Say this column's unit.",
                    note=excerpt(note, 80),
                    unit=each.unit,
                )
                for note, each in in_notes
                if each.differs_from(given.unit)
            ]
            if given.unit.name and is_far(given, numbers := _bare_numbers(table, header, id)):
                causes.append(
                    Message(
                        "The column names no unit, and its values, such as {value}, are far from this problem's "
                        "usual ones in {unit}. Say its unit.",
                        value=next((each for each in numbers if is_far(given, [each])), numbers[0]),
                        unit=given.unit,
                    )
                )
            if causes:
                table.ask(Question(Asked.UNIT, id, causes[0].at(header.place(header.columns[id]))))


def _bare_numbers(table: Table, header: Header, id: str) -> list[float]:
    texts = (record.cell(id).text for record in table.records if record.header is header)
    plain = (text.replace(",", ".").replace("−", "-").replace(" ", "") for text in texts)
    return [
        float(text) * 10.0 ** header.measures[id].power
        for text in plain
        if re.fullmatch(r"[-+]?(\d{1,12}\.?\d*|\.\d+)([eE][-+]?\d\d?)?", text)
    ]


def check_stored_numbers(table: Table, problem: Problem) -> None:
    for id in problem.givens:
        if rounded := next((record for record in table.records if record.cell(id).is_shown_rounded), None):
            cause = Message(
                "The cell shows fewer digits than it holds. {value} was read.", value=rounded.cell(id).text
            )
            table.warnings.append(cause.at(rounded.place(id)))
        # A date whose format was cleared is a five-digit number among small ones.
        numbers = [record for record in table.records if record.cell(id).is_numeric]
        small = sum(bool(re.fullmatch(r"\d\d?([.,]\d+)?", record.cell(id).text)) for record in numbers)
        for record in numbers if 2 * small > len(numbers) else ():
            if re.fullmatch("[0-9]{5}", text := record.cell(id).text) and int(text) in _DAY_NUMBERS:
                table.ask(record.question(id, turned_into_date(text)))
