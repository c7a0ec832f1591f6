"""An instructor's own table of profiles, read to take the place of the one that a problem has."""

import re
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from grader.messages import Message, Refusal
from grader.reading.numbers import read_number
from grader.tables import Table, spelling
from grader.units import Unit
from variants.importing import records
from variants.importing.booklets.sizes import require_one_reading
from variants.importing.corrections import NO_CORRECTIONS, Corrections, TableRefusal, Understanding
from variants.importing.decimal_marks import decimal_marks
from variants.importing.finding import read_table
from variants.importing.given_names import profile_names
from variants.importing.headers.titles import Schema, Wanted
from variants.importing.labels import plain_label
from variants.importing.records import DataRow
from variants.importing.vocabulary import ROW_NUMBER, listed
from variants.problem_files import tables
from variants.problem_files.rewriting import as_written
from variants.steel_tables import steel_table, steel_table_ids

NAME = "profile"
_NAME_TITLES = listed("Name, Designation, Section, Size, Обозначение, Наименование, Ký hiệu, 名称, 规格")
_TITLES = {
    "h": "Height, Depth, Высота, Chiều cao, 高度",
    "b": "bf, Width, Ширина, Ширина полки, Chiều rộng, 宽度, 腿宽度",
    "s": "d, tw, Толщина стенки, 腰厚度",
    "t": "tf, Толщина полки, 平均腿厚度",
    "A": "F, Area, Площадь, Площадь сечения, Diện tích, 截面面积",
    "m": "G, Mass, Масса, Масса 1 м, Khối lượng, 理论重量",
    "I_x": "Jx",
    "I_y": "Jy",
    "W_x": "Welx",
    "W_y": "Wely",
    "i_x": "rx",
    "i_y": "ry",
    "z_0": "x0",
    "I_max": "Jmax, Ix0, Jx0, Ix0 max, Jx0 max, Iu",
    "I_min": "Jmin, Iy0, Jy0, Iy0 min, Jy0 min, Iv",
    "I_xy": "Jxy",
}
_TITLES_OF_ANGLES = _TITLES | {"h": "B", "t": "d, s, Thickness, Толщина, Толщина полки, 边厚度"}
# Books print these once for an equal angle.
_SAME_IN_ANGLES = {"h": "b", "s": "t", "I_y": "I_x", "W_y": "W_x", "i_y": "i_x"}
_ABOUT_Z = re.compile(r"[IJWiS][ _,.]?(?:[ep]l[ _,.]?)?z(?![a-z])")
_ABOUT_AN_AXIS = re.compile(r"[IWiS]_[xy]")


@dataclass(frozen=True)
class ProfileTable:
    entry: Mapping[str, object]  # as a problem file spells it out
    warnings: tuple[Message, ...]
    understood: Understanding


def columns_to_find(present: Table, needed: Sequence[str]) -> list[str]:
    """An angle is named by its sizes, so it needs no column of names."""
    if present.shape != "angle":
        return [NAME, *needed]
    return list(dict.fromkeys(["b", "t", *(_SAME_IN_ANGLES.get(id, id) for id in needed)]))


def read_profile_table(
    content: bytes,
    file_name: str,
    present: Table,
    needed: Sequence[str],
    corrections: Corrections = NO_CORRECTIONS,
) -> ProfileTable:
    """The `needed` columns, in the units that `present` has them in."""
    sought, units = columns_to_find(present, needed), _units(present)
    schema = _schema(present, sought, units)
    # Other columns are only recognised. An angle's second leg is read, to see that it equals the first.
    unread = {id: None for id in schema.wanted if id not in sought and (id, present.shape) != ("h", "angle")}
    try:
        table = read_table(
            content,
            file_name,
            schema,
            replace(corrections, columns={**unread, **corrections.columns}),
            _is_note,
        )
    except TableRefusal as refusal:
        _require_axes(refusal.understood, present, sought, corrections)
        raise
    _require_axes(table.understood, present, sought, corrections)
    if len(table.records) > tables.MAX_ROWS:
        raise table.refusal(Message("A table may have at most {limit} profiles.", limit=tables.MAX_ROWS))
    _require_units(table, {id: units[id] for id in sought if id != NAME})
    marks = decimal_marks(
        cell for record in table.records for cell in record.row.cells if cell is not record.cell(NAME)
    )
    sources = {id: id for id in sought if id != NAME}  # for each column to write, the one that is read
    if present.shape == "angle":
        sources |= {id: same for id, same in _SAME_IN_ANGLES.items() if same in sought}
    rows: list[list[object]] = []
    first_rows: dict[str, DataRow] = {}
    for record in table.records:
        figures: dict[str, float] = {}
        numbered = [id for id in sought if id != NAME]
        for id in numbered:
            with table.checking(record, id):
                figures[id] = _figure(record, id, units[id], marks, present.shape)
        if len(figures) < len(numbered):
            continue
        with table.checking(record, sought[0]):
            name = _name_of_angle(record, figures, units) if present.shape == "angle" else _name(record)
            if (first := first_rows.setdefault(spelling(name), record)) is not record:
                raise Refusal("“{value}” is already in {place}.", value=name, place=first.place())
            rows.append([name, *(as_written(figures[id]) for id in sources.values())])
    table.refuse_if_faulty()
    entry = {"shape": present.shape} if present.shape else {}
    columns = {id: units[source].name for id, source in sources.items()}
    return ProfileTable(
        {**entry, "columns": columns, "rows": rows}, table.located_warnings(), table.understood
    )


def _units(present: Table) -> dict[str, Unit]:
    """Also of the usual columns that are not needed, or i_x could be taken for a missing I_x."""
    alike = (id for id in steel_table_ids() if steel_table(id)["shape"] == present.shape)
    known = [*(tables.read_table("usual", {"from": id}) for id in alike), present]
    return {id: column.unit for each in known for id, column in each.columns.items()}


def _schema(present: Table, sought: Sequence[str], units: Mapping[str, Unit]) -> Schema:
    is_angle = present.shape == "angle"
    titles = _TITLES_OF_ANGLES if is_angle else _TITLES if present.shape else {}
    wanted = [Wanted(NAME, (NAME, *profile_names(present)), (*_NAME_TITLES, *ROW_NUMBER))]
    for id, unit in units.items():
        if not (is_angle and id == "s"):
            column = present.columns.get(id) if id in sought else None
            typical = unit.from_si(statistics.median(column.values)) if column else None
            wanted.append(Wanted(id, listed(titles[id]) if id in titles else (), (), unit, typical))
    return Schema(wanted, [(id,) for id in sought], is_all_numbers=True)


def _is_note(record: DataRow) -> bool:
    return record.starts_as_a_footer or not any(
        record.cell(id).fault or record.cell(id).text[:1].isdigit()
        for id in record.header.columns
        if id != NAME
    )


def _require_axes(
    understood: Understanding, present: Table, sought: Sequence[str], corrections: Corrections
) -> None:
    """European tables call the strong axis y, and some textbooks call it z."""
    unsure = [id for id in sought if _ABOUT_AN_AXIS.fullmatch(id) and id not in corrections.columns]
    if present.shape and unsure and any(_ABOUT_Z.match(each.title) for each in understood.columns):
        columns = (replace(x, holds=None) if x.holds in unsure else x for x in understood.columns)
        cause = Message(
            "The file has a z axis. Here x is the strong axis and y the weak one. Say which columns hold {names}.",
            names=", ".join(unsure),
        )
        raise TableRefusal(replace(understood, columns=tuple(columns)), cause.at(understood.file_name))


def _require_units(table: records.Table, units: Mapping[str, Unit]) -> None:
    for header in table.headers:
        for id, unit in units.items():
            if unit.name and not header.measures[id].unit:
                cause = Message("This column names no unit. Say its unit, such as {unit}.", unit=unit)
                table.faults.append(cause.at(header.place(header.columns[id])))
    table.refuse_if_faulty()


def _figure(record: DataRow, id: str, unit: Unit, marks: set[str], shape: str) -> float:
    if fault := record.number_fault(id):
        raise Refusal(fault)
    text = record.filled_text(id)
    require_one_reading(record.cell(id), marks)
    written_in = Unit(unit.name, unit.factor * record.header.measures[id].factor(unit), unit.dimension)
    figure = float(f"{unit.from_si(written_in.to_si(read_number(text, written_in, 'ru'))):.10g}")
    if shape and id == "I_xy":
        figure = abs(figure)  # its sign depends on how the angle is turned
    if shape and figure <= 0:
        raise Refusal("{value} must be greater than {limit}.", value=figure, limit=0)
    return figure


def _name(record: DataRow) -> str:
    if fault := record.number_fault(NAME):
        raise Refusal(fault)
    name = plain_label(record.filled_text(NAME, tables.MAX_NAME).removeprefix("№").strip())
    if not spelling(name):
        raise Refusal("The cell is empty.")
    return re.sub(r"(?<=\d),(?=\d)", ".", name)


def _name_of_angle(record: DataRow, figures: Mapping[str, float], units: Mapping[str, Unit]) -> str:
    if record.cell("h").text not in ("", record.cell("b").text):
        raise Refusal("The legs differ, but this problem takes equal angles.")
    return "x".join(f"{units[id].to_si(figures[id]) * 1000:g}" for id in ("b", "t"))
