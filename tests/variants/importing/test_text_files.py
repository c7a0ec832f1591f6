import csv
import io

import pytest

from variants.importing.formats import read_document

TITLES = {"Шифр", "Фамилия, имя, отчество", "variant", "a, m", "b, m"}
TABLES = [
    [["Шифр", "Фамилия, имя, отчество"], ["01", "Пробная, Ольга"]],
    [["variant", "a, m", "b, m"], ["1", "0,5", "1,5"]],
    [["004125", "Bo O'Sample"], ["004126", "Ada Sample"]],
    [["1", "0,5", "1,5"], ["2", "2", "2,5"]],
]


@pytest.mark.parametrize("rows", TABLES, ids=range(len(TABLES)))
@pytest.mark.parametrize("title", [[], [["Table 2, spring"]]], ids=["bare", "titled"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_commas_in_cells_and_titles_are_no_delimiters(rows, title, delimiter):
    csv.writer(file := io.StringIO(), delimiter=delimiter).writerows(title + rows)
    document = read_document(file.getvalue().encode(), None, lambda cells: len(TITLES & set(cells)))
    assert [[cell.text for cell in row.cells] for row in document.grids[0].rows] == title + rows
