"""Libraries are used by their public names. Ruff checks attributes, but its rule for imports objects to gettext's `_`."""

import ast
import re
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["root_packages"]


def private_imports(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            module = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for name in (module + each.name for each in node.names):
                if name.partition(".")[0] not in PACKAGES and re.search(r"(^|\.)_[^_]", name):
                    yield name


@pytest.mark.parametrize("package", PACKAGES)
def test_nothing_private_is_imported_from_a_library(package):
    sources = (path.read_text(encoding="utf-8") for path in (ROOT / package).rglob("*.py"))
    assert [name for source in sources for name in private_imports(source)] == []


def test_a_private_import_is_noticed():
    source = "import a._b\nfrom c import _d, e\nfrom _f import g\nfrom sheets.translation import _"
    assert list(private_imports(source)) == ["a._b", "c._d", "_f.g"]
