"""The built-in tables of rolled profiles. Issued problems read them, so a released table is never edited."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent


@cache
def steel_table_ids() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


@cache
def steel_table(id: str) -> dict[str, Any]:
    """As a problem file would spell it out."""
    return tomllib.loads((FOLDER / f"{id}.toml").read_text(encoding="utf-8"))
