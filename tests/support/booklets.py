"""Made-up tables for shaft-design."""

import pytest

from variants.importing.corrections import TableRefusal

DIGIT_TABLE = """Цифра шифра;Схема;a, м;b, м;c, м;M1, кНм;M2, кНм;M3, кНм;M4, кНм;[θ], рад/м
1;1;1,6;2;1,3;1,6;0,3;1,9;1;0,032
2;2;1,6;1,8;2;0,6;0,8;2,3;1,2;0,021
3;3;1,1;1,9;1,2;1,9;1,9;1,4;2;0,026
4;4;1,1;1,8;2;1,4;0,8;1,9;0,9;0,027
5;5;1,5;1,9;1,7;0,6;1,1;0,9;2,2;0,035
6;6;1,4;1,5;1,4;2,1;2;0,6;1,7;0,026
7;7;1,2;1,8;1,6;1,4;1,8;0,3;1,8;0,019
8;8;1,4;1,3;1,9;2,5;1,8;0,7;2,1;0,035
9;9;1,9;1,1;1,4;0,6;1,8;1,7;1,8;0,038
0;10;1,5;1,4;1,1;2,5;1,9;2,2;1,2;0,022
;е;г;д;е;г;д;е;д;г
"""


def numbered_table(count, with_schemes=True):
    """Row 3 has a = 1.03, and so on."""
    rows = [["variant", "scheme", "a", "b", "c", "M1", "M2", "M3", "M4", "theta_allow"]]
    rows += [[n, n, f"1.{n:02}", 1.8, 1.7, 2.3, 1.9, 1.2, 0.5, 0.015] for n in range(1, count + 1)]
    return "".join(",".join(map(str, row if with_schemes else [row[0], *row[2:]])) + "\n" for row in rows)


TITLES = ["variant", "scheme", "a, m", "b, m", "c, m", *(f"M{n}, kN·m" for n in (1, 2, 3, 4)), "[θ], rad/m"]
ROWS = [[1, 4, 2, 1, 1.5, 2, 2.5, 1, 0.4, 0.03], [2, 9, 1.2, 1.1, 1.5, 0.7, 1.1, 2.4, 0.5, 0.025]]


def text(*rows):
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


def asked(read, content, **corrections):
    with pytest.raises(TableRefusal) as refusal:
        read(content, **corrections)
    return [(each.kind.value, each.name) for each in refusal.value.understood.questions if each.is_open]
