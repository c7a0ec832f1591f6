"""What a Word cell shows is read, or else the cell is a fault."""

import pytest

from grader.messages import Refusal
from variants.importing.formats import read_document

IDS = ["variant", "scheme", "a", "b", "c", "M1", "M2", "M3", "M4", "theta_allow"]
ROW = [1, 4, 2, 1, 3, 2, 2, 1, 4, 0.03]


def run(text, settings=""):
    return f'<w:r><w:rPr>{settings}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def math(name, *inner, **parts):
    held = [*inner, *(math(key, value) for key, value in parts.items())]
    xml = "".join(one if one.startswith("<") else f"<m:r><m:t>{one}</m:t></m:r>" for one in held)
    return f"<m:{name}>{xml}</m:{name}>"


def item(list_id, level=0):
    return f'<w:pPr><w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{list_id}"/></w:numPr></w:pPr>'


def numbering(form="decimal", text="%1.", start=1):
    level = f'<w:start w:val="{start}"/><w:numFmt w:val="{form}"/><w:lvlText w:val="{text}"/>'
    again = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="21"/></w:lvlOverride>'
    return f'<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0">{level}</w:lvl></w:abstractNum>' + "".join(
        f'<w:num w:numId="{id}"><w:abstractNumId w:val="0"/>{again * (id == 3)}</w:num>' for id in (1, 2, 3)
    )


def document(content):
    return read_document(content, None, len)


def cells(content):
    return [row.cells[0] for grid in document(content).grids for row in grid.rows]


STYLES = (
    '<w:style w:styleId="Old"><w:rPr><w:strike/></w:rPr></w:style>'
    '<w:style w:styleId="Older"><w:basedOn w:val="Old"/></w:style>'
    f'<w:style w:styleId="Listed">{item(1)}</w:style>'
)
HALF = math("f", num="1", den="2")
SQUARE = '<m:dPr><m:begChr m:val="["/><m:endChr m:val="]"/></m:dPr>'
READ = {
    "struck out": (run(1, "<w:strike/>") + run(2), "2"),
    "struck out twice": (run(1, "<w:dstrike/>") + run(2), "2"),
    "struck out by a style": (run(1, '<w:rStyle w:val="Older"/>') + run(2), "2"),
    "not struck out": (run(1, '<w:rStyle w:val="Old"/><w:strike w:val="0"/>') + run(2), "12"),
    "once struck out": (run(1, "<w:rPrChange><w:rPr><w:strike/></w:rPr></w:rPrChange>") + run(2), "12"),
    "tracked": (f"<w:del><w:r><w:delText>1</w:delText></w:r></w:del><w:ins>{run(2)}</w:ins>", "2"),
    "hidden": (run(1, "<w:vanish/>") + run(2), "2"),
    "raised by hand": (run(10) + run(3, '<w:position w:val="6"/>'), "10³"),
    "index": (run("M") + run(1, '<w:vertAlign w:val="subscript"/>'), "M1"),
    "index on a number": (run(2) + run(1, '<w:vertAlign w:val="subscript"/>'), "2₁"),
    "a line": (
        run("No.") + '<w:r><w:pict><line xmlns="urn:schemas-microsoft-com:vml"/></w:pict></w:r>',
        "No.",
    ),
    "brackets": (math("oMath", "a", math("d", e="cm")), "a(cm)"),
    "square brackets": (math("oMath", math("d", SQUARE, e="𝜃")), "[θ]"),
    "power": (math("oMath", "2·", math("sSup", e="10", sup="-3")), "2·10⁻³"),
    "broken power": (math("oMath", math("sSup", e="4", sup="0.5")), "4^(0.5)"),
    "fraction of sums": (math("oMath", math("f", num="1+2", den="2π")), "(1+2)/(2π)"),
    "unit as a fraction": (run("θ, ") + math("oMath", math("f", num="°", den="m")), "θ, °/m"),
    "mixed number": (run(1) + math("oMath", HALF), "1 1/2"),
}
FAULTY = {
    "object": run("θ, ") + "<w:r><w:object/></w:r>",
    "picture": run(5) + "<w:r><w:drawing/></w:r>",
    "all struck out": run(12, "<w:strike/>"),
    "cube root": math("oMath", math("rad", deg="3", e="8")),
    "sum": math("oMath", math("nary", sub="1", sup="2", e="3")),
    "digits after a fraction": math("oMath", HALF, "3"),
    "equation field": run(1) + r"<w:r><w:instrText> EQ \f(1;2)</w:instrText></w:r>",
    "dingbat": run(1) + '<w:r><w:sym w:font="Wingdings" w:char="F031"/></w:r>',
    "a minus made into a list": item(1) + run(5),
}


@pytest.mark.parametrize("case", READ)
def test_a_cell_reads_as_it_shows(files, case):
    (cell,) = cells(files.docx([[READ[case][0]]], styles=STYLES))
    assert (cell.text, cell.fault) == (READ[case][1], None)


@pytest.mark.parametrize("case", FAULTY)
def test_what_cannot_be_read_is_a_fault(files, case):
    (cell,) = cells(files.docx([[FAULTY[case]]], numbering=numbering("bullet", "–")))
    assert cell.text
    assert cell.fault


def test_equations_give_their_values_and_units(files, read):
    header = [*IDS[:2], math("oMath", "a", math("d", e="cm")), *IDS[3:]]
    row = [*ROW[:2], 150, math("oMath", math("rad", e="2")), run(1) + math("oMath", HALF), *ROW[5:]]
    givens = read(files.docx([header, row])).variants[0].givens
    assert [givens[id] for id in "abc"] == pytest.approx([1.5, 1.41421356, 1.5])
    with pytest.raises(Refusal, match=r"row 2, column M1.*struck out"):
        read(files.docx([IDS, [*ROW[:5], FAULTY["all struck out"], *ROW[6:]]]))


@pytest.mark.parametrize(
    ("definition", "lists", "labels"),
    [
        (numbering(), (1, 1, 1), "1|2|3"),
        (numbering(start=11), (1, 1, 2), "11|12|13"),
        (numbering(), (1, 3, 3), "1|21|22"),
        (numbering("upperRoman", "%1)", 8), (1, 1, 1), "VIII|IX|X"),
        (numbering("russianUpper"), (1, 1, 1), "А|Б|В"),
        (numbering("decimalZero", "2.%1"), (1, 1, 1), "2.01|2.02|2.03"),
    ],
    ids=range(6),
)
def test_a_list_runs_on_into_the_next_table(files, definition, lists, labels):
    first, *others = ([item(id)] for id in lists)
    assert [
        one.text for one in cells(files.docx([first], more=[others], numbering=definition))
    ] == labels.split("|")


def test_a_list_counts_paragraphs_outside_the_table_and_those_numbered_by_a_style(files):
    by_style = '<w:pPr><w:pStyle w:val="Listed"/></w:pPr>'
    content = files.docx([[by_style]], before=f"<w:p>{item(1)}</w:p>", numbering=numbering(), styles=STYLES)
    assert cells(content)[0].text == "2"


def test_footnotes_are_captions_and_an_unread_formula_is_told_of(files):
    content = files.docx(
        [[run("a") + '<w:r><w:footnoteReference w:id="2"/></w:r>']],
        before=f"<w:p>{run('Take G = ')}<w:r><w:object/></w:r></w:p>",
        footnotes=f'<w:footnote w:id="2"><w:p>{run("In cm.")}</w:p></w:footnote>',
    )
    assert document(content).grids[0].captions == ("In cm.", "Take G = …")
    assert document(content).grids[0].has_unread_caption


@pytest.mark.parametrize(
    "changes",
    [
        [
            (f"schemas.openxmlformats.org/{name}/2006/", f"purl.oclc.org/ooxml/{name}/")
            for name in ("wordprocessingml", "officeDocument")
        ],
        [("document.xml", "document2.xml")],
        [('Target="styles.xml"', 'Target="NULL"')],
        [('Target="word/document.xml"', 'Target="/Word/Document.xml"')],
        [("document.main", "template.main")],
    ],
    ids=["strict", "another name", "broken link", "letter case", "template"],
)
def test_a_document_opens_however_it_is_packed(files, changes):
    assert cells(files.edited(files.docx([["Ada"]], styles=STYLES), *changes))[0].text == "Ada"
