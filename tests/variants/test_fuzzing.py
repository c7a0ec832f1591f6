import re
import subprocess
import sys

import pytest

from tests.support.processes import ROOT


@pytest.mark.parametrize(
    ("parser", "cases"),
    [("tables", 150), ("formulas", 2000), ("problems", 60), ("expressions", 600), ("drawings", 150)],
)
def test_mangled_input_is_read_or_refused_within_the_caps(parser, cases):
    command = [sys.executable, "-m", "tests.support.fuzzing", parser, "--cases", str(cases)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=600)
    assert re.search(r"^[1-9]\d* read, [1-9]\d* refused, 0 failed$", done.stdout, re.MULTILINE), done
