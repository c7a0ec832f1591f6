"""Runs the manual's commands that need no server, as they are written. tests/e2e has those of the service."""

import re
import shlex
import shutil

import pytest
import xlsxwriter
from click.testing import CliRunner

from tests.support.booklets import DIGIT_TABLE, ROWS, TITLES, text
from tests.support.processes import ROOT
from tests.variants.importing.conftest import Files
from twistmark.cli import main

COMMAND = re.compile(
    r"^(?:\$ )?twistmark ((?:problems|solve|variants|grade|read|check|shaft) .*)\n((?s:.*?))(?=^(?:\$ )?twistmark|\Z)",
    re.MULTILINE,
)


def examples_in(page):
    """Each command's arguments, with what the page says that it prints."""
    blocks = re.findall(r"(?ms)^```(?:sh|console)\n(.*?)^```", page.read_text(encoding="utf-8"))
    return [each for block in blocks for each in COMMAND.findall(block.replace("\\\n", ""))]


PAGES = [page for page in sorted(ROOT.glob("docs/*.md")) if examples_in(page)]


@pytest.fixture
def readers_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    (tmp_path / "booklet.docx").write_bytes(Files.docx([TITLES, *ROWS]))
    letters = [["Letter", *TITLES[1:]], ["A-M", *ROWS[0][1:]], ["N-Z", *ROWS[1][1:]]]
    (tmp_path / "letters.csv").write_text(text(*letters), encoding="utf-8")
    (tmp_path / "digits.csv").write_text(DIGIT_TABLE, encoding="utf-8")
    (tmp_path / "group.csv").write_text("id,name\n004125,Sample Ada Maria\n004126,Example Bo Lee\n")
    (tmp_path / "answers.csv").write_text("student,variant,M_R\n004125,1,2\n")
    with xlsxwriter.Workbook("answers.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["student", "M_R"])
        sheet.write_row(1, 0, ["004125", 2])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_commands_run_and_print_what_it_says(page, readers_files):
    for arguments, printed in examples_in(page):
        result = CliRunner().invoke(main, shlex.split(arguments, comments=True))
        assert result.exit_code == 0, (arguments, result.output)
        assert not printed.strip() or result.stdout.split() == printed.split()
