"""What a spreadsheet's cell shows is read, or else the cell is a fault."""

import io

import pytest
import xlwt

from grader.messages import Refusal
from tests.support.answering import picture
from variants.importing.formats import read_document

ROWS = [["id", "name"], [(7, "000"), "Ada Sample"], [8, "Bo Sample"]]
TEXTS = [["id", "name"], ["007", "Ada Sample"], ["8", "Bo Sample"]]


def grid(content):
    return read_document(content, None, len).grids[0]


def texts(content):
    return [[cell.text for cell in row.cells] for row in grid(content).rows]


def faults(content):
    cells = ((row.number, at, cell) for row in grid(content).rows for at, cell in enumerate(row.cells))
    return {(number, at): str(cell.fault) for number, at, cell in cells if cell.fault}


SAVED = {
    "escaped line end": [("Ada Sample", "Ada_x000D_\nSample_x000D_")],
    "runs after plain text": [("Ada Sample</t>", 'Ada</t><r><rPr><b/></rPr><t xml:space="preserve"> Sample</t></r>')],
    "escapes in runs": [("<t>Ada Sample</t>", "<r><t>Ada_x000D_</t></r><r><t>Sample</t></r>")],
    "pronunciation": [("Ada Sample</t>", 'Ada Sample</t><rPh sb="0" eb="1"><t>エイダ</t></rPh>')],
    "strict": [
        (f"schemas.openxmlformats.org/{name}/2006/", f"purl.oclc.org/ooxml/{name}/")
        for name in ("spreadsheetml", "officeDocument")
    ],
    "empty style": [('<c r="A3" s="1"', '<c r="A3" s=""')],
    "no references": [(f' r="{column}{row}"', "") for column in ("A", "B", "") for row in (1, 2, 3)],
    "letter case": [("xl/sharedStrings", "xl/SharedStrings"), ("xl/styles", "xl/Styles")],
    "another sheet name": [("sheet1.xml", "data.xml")],
    "another book name": [("workbook.xml", "book2.xml")],
    "another name for the strings": [("sharedStrings.xml", "texts.xml")],
    "absolute links": [('Target="worksheets', 'Target="/xl/worksheets')],
    "wrong size": [('ref="A1:B3"', 'ref="A1:XFD1048576"'), ('uniqueCount="4"', 'uniqueCount="99999999999"')],
    "filter": [
        ("</sheetData>", '</sheetData><autoFilter ref="A1:B3"><filterColumn colId="1"><customFilters>'
         '<customFilter operator="notEqual" val=" "/></customFilters></filterColumn></autoFilter>'),
    ],
}  # fmt: skip


@pytest.mark.parametrize("case", SAVED)
def test_a_workbook_reads_the_same_however_it_is_saved(files, case):
    assert texts(files.edited(files.xlsx(ROWS), *SAVED[case])) == TEXTS


@pytest.mark.parametrize("number_format", [14, *range(27, 37), *range(50, 59), 'm"月"d"日"'])
def test_a_chinese_date_is_no_number(files, number_format):
    content = files.xlsx([["group", (46024, number_format)]])
    assert "into a date (2026-01-02)" in faults(content)[1, 1]


@pytest.mark.parametrize(
    ("number_format", "text"),
    [(9, "200%"), ('0" m"', "2 m"), (r"0\ \m\m", "2 mm"), ("0.00E+00", "2"), ("[Red]0.0", "2"), ("@", "2")],
)
def test_other_formats_are_no_dates(files, number_format, text):
    assert texts(files.xlsx([[(2, number_format)]])) == [[text]]


def test_struck_out_text_in_xlsx(files):
    def strike(book):
        line, sheet = book.add_format({"font_strikeout": True}), book.worksheets()[0]
        sheet.write_rich_string("A1", line, "1", "2")
        sheet.write_row("B1", [3, "Ada"], line)

    content = files.xlsx([], edit=strike)
    assert texts(content) == [["2", "3", "Ada"]]
    assert list(faults(content)) == [(1, 1), (1, 2)]


def test_struck_out_text_and_chinese_dates_in_xls():
    book, file, line = xlwt.Workbook(), io.BytesIO(), xlwt.easyxf("font: struck_out on")
    sheet = book.add_sheet("Data")
    sheet.write_rich_text(0, 0, [("1", line.font), ("2", xlwt.Font())])
    sheet.write(0, 1, 3, line)
    sheet.write(0, 2, 46024, xlwt.easyxf(num_format_str='m"月"d"日"'))
    book.save(file)
    assert texts(file.getvalue()) == [["2", "3", "2026-01-02"]]
    assert list(faults(file.getvalue())) == [(1, 1), (1, 2)]


def test_a_picture_in_a_cell_is_a_fault_and_a_logo_or_figure_is_not(files):
    def draw(book):
        sheet, image = book.worksheets()[0], {"image_data": io.BytesIO(picture()), "y_scale": 0.5}
        for place in ("A1", "B3", "E3", "A9"):
            sheet.insert_image(place, "a.png", image)
        sheet.embed_image("A4", "a.png", image)
        sheet.insert_textbox("A12", "Take G = 70 GPa")

    content = files.xlsx([["Title"], *ROWS], edit=draw)
    assert sorted(faults(content)) == [(3, 1), (4, 0)]
    assert all("picture" in fault for fault in faults(content).values())
    assert grid(content).captions == ("Take G = 70 GPa",)


def test_an_equation_object_in_xlsx(files):
    corners = "".join(f"<{end}><col>1</col><row>0</row></{end}>" for end in ("from", "to"))
    embedded = f'<oleObject progId="Equation.3"><objectPr><anchor>{corners}</anchor></objectPr></oleObject>'
    content = files.edited(
        files.xlsx(ROWS), ("</worksheet>", f"<oleObjects>{embedded}</oleObjects></worksheet>")
    )
    assert list(faults(content)) == [(1, 1)]
    assert not grid(content).has_unread_caption
    assert grid(files.edited(content, (f"<anchor>{corners}</anchor>", ""))).has_unread_caption


def test_a_value_in_the_far_corner_is_refused(files):
    with pytest.raises(Refusal, match="The limit is"):
        grid(files.xlsx(ROWS, edit=lambda book: book.worksheets()[0].write("XFD1048576", 1)))
    repeated = ods_cell("1", 'table:number-columns-repeated="16000"')
    with pytest.raises(Refusal, match="The limit is"):
        grid(
            files.ods_of(
                f'<table:table-row table:number-rows-repeated="1000000">{repeated}</table:table-row>'
            )
        )


def ods_cell(text, attributes='office:value-type="string"', more=""):
    return f"<table:table-cell {attributes}>{more}<text:p>{text}</text:p></table:table-cell>"


def ods_row(*cells):
    return f"<table:table-row table:style-name='line'>{''.join(cells)}</table:table-row>"


ODS_STYLES = (
    '<style:style style:name="old"><style:text-properties style:text-line-through-style="solid"/></style:style>'
    '<style:style style:name="up"><style:text-properties style:text-position="super 58%"/></style:style>'
    '<style:style style:name="line"><style:properties style:row-height="5mm" style:column-width="2cm"/></style:style>'
)


def test_cells_in_ods(files):
    row = ods_row(
        ods_cell('<text:span text:style-name="old">1</text:span>2'),
        ods_cell('10<text:span text:style-name="up">3</text:span>'),
        ods_cell("1<text:line-break/>2", more="<office:annotation><text:p>Why?</text:p></office:annotation>"),
        ods_cell("3", 'office:value-type="float" office:value="3" table:style-name="old"'),
        ods_cell("θ,", more="<draw:frame><draw:image/></draw:frame>"),
        '<table:table-cell table:formula="of:=1+1"/>',
        '<table:covered-table-cell office:value-type="float" office:value="9"/>',
        ods_cell("end"),
    )
    content = files.ods_of(row, ODS_STYLES)
    assert texts(content) == [["2", "10³", "1 2", "3", "θ, …", "=…", "", "end"]]
    assert list(faults(content)) == [(1, 3), (1, 4), (1, 5)]


def test_a_line_of_another_kind_and_a_long_duration_in_ods(files):
    styles = ODS_STYLES.replace('through-style="solid"', 'through-type="single"')
    duration = ods_cell("36:00", 'office:value-type="time" office:time-value="PT36H00M00S"')
    content = files.ods_of(
        ods_row(ods_cell('<text:span text:style-name="old">1</text:span>2'), duration), styles
    )
    assert texts(content)[0][0] == "2"
    assert list(faults(content)) == [(1, 1)]


def test_an_equation_placed_on_the_page_in_ods(files):
    frame = 'svg:x="2.5cm" svg:y="0.5cm" svg:width="1cm" svg:height="4mm"'
    table = (
        f'<table:shapes><draw:frame {frame}><draw:object xlink:href="./Object 1"/></draw:frame></table:shapes>'
        '<table:table-column table:style-name="line" table:number-columns-repeated="9"/>'
    ) + ods_row(ods_cell("a")) * 3
    equation = {"Object 1/content.xml": '<math xmlns="http://www.w3.org/1998/Math/MathML"/>'}
    assert list(faults(files.ods_of(table, ODS_STYLES, equation))) == [(2, 1)]


def test_hidden_sheets_and_rows(files):
    def hide(book):
        book.worksheets()[0].set_row(1, options={"hidden": True})
        book.worksheets()[1].hide()
        book.add_chartsheet().set_chart(chart := book.add_chart({"type": "line"}))
        chart.add_series({"values": "=Data!A2:A3"})

    shown, hidden = read_document(files.xlsx(ROWS, more={"Old & new": ROWS}, edit=hide), None, len).grids
    assert (shown.is_hidden, hidden.is_hidden, hidden.name) == (False, True, "Old & new")
    assert [row.is_hidden for row in shown.rows] == [False, True, False]
