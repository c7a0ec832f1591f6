"""The built-in tables of profiles, and how a row's name is read."""

import hashlib
import json
import math

import pytest

from grader.messages import Refusal
from grader.solving import solve
from tests.support.profiles import POST, joist, post
from variants.problem_files.tables import MAX_COLUMNS, MAX_ROWS, read_table
from variants.sampling import draw_variants
from variants.steel_tables import steel_table, steel_table_ids

# Issued assignments read these tables by name. Corrected figures go into a new table, under a new name.
RELEASED = {
    "gb-706-channels": "dc0d44280a6826da",
    "gb-706-i": "88aee9fa2238a3a7",
    "gost-8239": "9c203e24e7ab2fe3",
    "gost-8240": "55d1af8948a989a0",
    "gost-8509": "ab8446c9a41d43a2",
    "ipe": "fe57bd144f67a25d",
}


def table(id):
    return read_table("profiles", {"from": id})


def rows_of(id):
    written = steel_table(id)
    return {name: dict(zip(written["columns"], row, strict=True)) for name, *row in written["rows"]}


def test_a_released_table_never_changes():
    def mark(id):
        figures = [steel_table(id)[key] for key in ("shape", "columns", "rows")]
        return hashlib.sha256(json.dumps(figures).encode()).hexdigest()[:16]

    assert {id: mark(id) for id in steel_table_ids()} == RELEASED


@pytest.mark.parametrize("id", steel_table_ids())
def test_each_row_meets_its_own_identities(id):
    shape = table(id).shape
    for name, row in rows_of(id).items():
        if name in table(id).doubtful:
            continue
        h, b, z = row["h"] / 10, row["b"] / 10, row.get("z_0")
        expected = {
            "W_x": row["I_x"] / (h - z if shape == "angle" else h / 2),
            "W_y": row["I_y"] / (b / 2 if shape == "i-beam" else b - z),
            "i_x": math.sqrt(row["I_x"] / row["A"]),
            "i_y": math.sqrt(row["I_y"] / row["A"]),
            "m": 0.785 * row["A"],
        }
        if shape == "angle":
            expected |= {"I_max": row["I_x"] + row["I_xy"], "I_x": (row["I_max"] + row["I_min"]) / 2}
        for column, value in expected.items():
            # The smallest angles have two digits, so half of the last one counts too.
            assert abs(row[column] - value) <= 0.015 * value + 0.005, (name, column)


@pytest.mark.parametrize(
    ("id", "name", "published"),
    [
        # Figures that textbooks commonly quote from these standards.
        ("gost-8239", "20", {"A": 26.8, "I_x": 1840, "W_x": 184, "S_x": 104, "s": 5.2}),
        ("gost-8239", "30", {"A": 46.5, "I_x": 7080, "W_x": 472, "I_y": 337}),
        ("gost-8240", "20U", {"A": 23.4, "I_x": 1520, "I_y": 113, "z_0": 2.07}),
        ("gost-8509", "100x8", {"A": 15.6, "I_x": 147, "z_0": 2.75}),
        ("gb-706-i", "22a", {"A": 42.128, "I_x": 3400, "W_x": 309}),
        ("gb-706-channels", "10", {"A": 12.748, "I_x": 198, "z_0": 1.52}),
        ("ipe", "IPE 300", {"A": 53.81, "I_x": 8356, "W_x": 557.1, "I_y": 603.8}),
    ],
)
def test_well_known_rows(id, name, published):
    assert {column: rows_of(id)[name][column] for column in published} == published


@pytest.mark.parametrize("id", steel_table_ids())
def test_every_name_reads_as_its_own_row(id):
    read = table(id)
    assert [read.name_at(read.position_of(name)) for name in read.names] == list(read.names)


@pytest.mark.parametrize(
    ("id", "name", "texts"),
    [
        (
            "gb-706-i",
            "20a",
            "20a|20A|20 а|№ 20а|No. 20a|I20a|I-20a|I №20а|Двутавр № 20а|工20a|20a号工字钢|２０ａ",
        ),
        ("gb-706-i", "20b", "20б|20B|thép chữ I số 20b"),
        ("gost-8239", "20", "20|20.0|20,00|N20|N° 20|#20|20#|I-beam 20"),
        ("gb-706-channels", "6.5", "6.5|6,5|6.50|[6.5|C6.5"),
        ("gost-8240", "6.5U", "6,5|6,5У|швеллер 6,5"),
        ("gost-8240", "16aU", "16а|16аУ|[ 16a|U16a"),
        ("gost-8240", "16U", "16|№16"),
        ("gost-8509", "100x8", "100×100×8|100х100х8|100*8|L 100x8|∟100×8|Уголок 100х8,0"),
        ("ipe", "IPE 200", "IPE200|ipe-200|200"),
    ],
)
def test_the_ways_to_write_a_name(id, name, texts):
    read = table(id)
    assert {text: read.name_at(read.position_of(text)) for text in texts.split("|")} == dict.fromkeys(
        texts.split("|"), name
    )


@pytest.mark.parametrize(
    ("id", "texts"),
    [
        ("gost-8239", "20a|21|2|200|-20|20.5|швеллер 20|[20|2I20|20 22|IPE 200|№|I| "),
        ("gost-8240", "I20|двутавр 20|20П"),
        ("gost-8509", "100x63x8|100x9"),
        ("gb-706-i", "20c|20в"),
        ("ipe", "HEA 200|20|I20"),
    ],
)
def test_no_row_is_guessed(id, texts):
    for text in texts.split("|"):
        with pytest.raises(Refusal, match="is not a row of the table"):
            table(id).position_of(text)


def test_a_name_that_fits_several_rows_lists_them():
    with pytest.raises(Refusal, match="“№ 20” may mean any of these rows: 20a, 20b"):
        table("gb-706-i").position_of("№ 20")
    with pytest.raises(Refusal, match="20x3, 20x4"):
        table("gost-8509").position_of("20")


def test_random_variants_keep_off_doubtful_rows():
    assert {each.givens["channel"] for each in draw_variants(post(), 30, "a")} == {"16a", "18a", "22a"}
    chosen = {solve(each).answers["profile"] for each in draw_variants(joist("gb-706-i"), 60, "a")}
    assert len(chosen) > 8 and chosen.isdisjoint(table("gb-706-i").doubtful)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"rows": [[str(n), 1] for n in range(MAX_ROWS + 1)]}, f"rows: At most {MAX_ROWS}"),
        ({"columns": {f"c{n}": "" for n in range(MAX_COLUMNS + 1)}}, f"1 to {MAX_COLUMNS} columns"),
        ({"rows": [["20a", 1], ["№ 20а", 2]]}, "row 2: The name “№ 20а” is defined twice"),
        ({"rows": [["20", 1, 2]]}, "row 1: A row is its name"),
        ({"rows": [["20", math.nan]]}, "row 1: A row is its name"),
        ({"rows": [["x" * 31, 1]]}, "too long"),
        ({"doubtful": ["21"]}, "doubtful: “21” is not defined"),
        ({"shape": "tee"}, "i-beam, channel, angle"),
    ],
)
def test_a_faulty_table_is_refused(changes, cause):
    with pytest.raises(Refusal, match=cause):
        read_table("own", {"columns": {"A": "cm^2"}, "rows": [["20", 1]]} | changes)


def test_a_choice_that_the_table_lacks_is_refused_with_its_place():
    with pytest.raises(Refusal, match=r"givens\.channel: choices: “19” is not a row"):
        post(POST.replace('"18a"', '"19"'))
