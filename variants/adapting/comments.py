"""Brings back the comments that a rewritten file has lost, as it may when entries are renamed, moved or removed."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher

# Texts are matched too, so that a # within one is passed over.
_PIECE = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|(?P<comment>#[^\r\n]*)|(?P<end>\n)''',
    re.DOTALL,
)


def with_comments(text: str, former: str) -> str:
    """Each stands before the line that has taken the place of the one it stood at."""
    old, new = list(_lines(former)), list(_lines(text))
    lost = Counter(comment for _, comment in old if comment) - Counter(comment for _, comment in new)
    if not lost:
        return text
    lines = [line for line, _ in new]
    before: list[list[str]] = [[] for _ in range(len(lines) + 1)]
    matcher = SequenceMatcher(None, [line for line, _ in old], lines, autojunk=False)
    for change, start, end, new_start, new_end in matcher.get_opcodes():
        for at in range(start, end) if change != "equal" else ():
            if lost[comment := old[at][1]] > 0:
                lost[comment] -= 1
                before[min(new_start + at - start, max(new_start, new_end - 1))].append(comment)
    return "\n".join(each for at, line in enumerate([*lines, ""]) for each in (*before[at], line))[:-1]


def _lines(text: str) -> Iterator[tuple[str, str]]:
    """Each with its comment. A text of several lines counts as one."""
    start, comment = 0, ""
    for piece in _PIECE.finditer(text + "\n"):
        comment = (piece["comment"] or comment).rstrip()
        if piece["end"]:
            yield text[start : piece.start()], comment
            start, comment = piece.end(), ""
