"""Rewrites the tables of docs/validation.md: python -m tests.validation.engine.tables"""

import re
from fractions import Fraction
from pathlib import Path

from tests.validation.engine.published import PUBLISHED
from tests.validation.engine.worked import WORKED

PAGE = Path(__file__).parents[3] / "docs" / "validation.md"


def table(name, cases):
    rows = [["Case", "Source", "Quantity", name.capitalize(), "Ours", "Apart"], ["---"] * 3 + ["---:"] * 3]
    for case in cases:
        lead = [case.title, f"[{case.source}]({case.link})" if case.link else case.source]
        for value in case.values():
            ours = f"{value.ours:.6g} {value.unit}".strip()
            apart = abs(value.ours / Fraction(value.number) - 1)
            rows.append(
                [*lead, value.name, *(x.replace("-", "−") for x in (value.printed, ours)), f"{apart:.2%}"]
            )
            lead = ["", ""]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def with_current_tables(page):
    for name, cases in (("published", PUBLISHED), ("worked", WORKED)):
        before, _old, after = re.split(rf"(?s)(?<=<!-- {name} -->\n)(.*)(?=<!-- /{name} -->)", page)
        page = f"{before}\n{table(name, cases)}\n{after}"
    return page


if __name__ == "__main__":
    PAGE.write_text(with_current_tables(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
