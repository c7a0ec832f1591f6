"""A frame's figure in words, for those who cannot see it."""

from collections.abc import Iterator

from sheets.figures.settings import FigureSettings
from sheets.text import Text, as_plain, plain, symbol
from sheets.translation import _, format_number, join_sentences


def describe(settings: FigureSettings) -> str:
    return join_sentences(_sentences(settings))


def load_text(row: FigureSettings, key: str) -> Text:
    return row.text("text") if row.has("text") else row.equation(key)


def stiffness_text(row: FigureSettings) -> Text:
    factor = row.measured("stiffness")
    if factor.is_letter:
        return factor.symbol + plain("·") + symbol("EI")
    return plain("" if factor.value == 1 else format_number(factor.value)) + symbol("EI")


def member_title(row: FigureSettings, key: str = "member") -> str:
    return row.word(key).replace(" ", "–")


def _sentences(settings: FigureSettings) -> Iterator[str]:
    lines = [sorted({row.number(axis) for row in settings.rows("nodes")}) for axis in "xy"]
    nodes = (
        f"{row.word('name')} ({lines[0].index(row.number('x')) + 1}; {lines[1].index(row.number('y')) + 1})"
        for row in settings.rows("nodes")
    )
    members = (
        member_title(row) + (f" ({as_plain(stiffness_text(row))})" if row.has("stiffness") else "")
        for row in settings.rows("segments")
    )
    widths, heights = (
        "; ".join(x.in_words("length") for x in settings.rows(key)) for key in ("widths", "heights")
    )
    yield _(
        "A frame. Its nodes, each with its column from the left and its level from the bottom: {nodes}. "
        "Between the columns: {widths}. Between the levels: {heights}. "
        "Its members, each dashed on the right as seen from its first node: {members}.",
        nodes=", ".join(nodes),
        widths=widths or "0",
        heights=heights or "0",
        members=", ".join(members),
    )
    for row in settings.rows("supports"):
        yield {
            "pin": _("A pin holds {node}.", node=row.word("node")),
            "roller": _("A roller holds {node} vertically.", node=row.word("node")),
            "side-roller": _("A roller holds {node} horizontally.", node=row.word("node")),
            "fixed": _("A wall holds {node}.", node=row.word("node")),
        }[row.word("kind")]
    for row in settings.rows("hinges"):
        node, *toward = row.word("names").split()
        if toward:
            yield _("The member {member} is hinged at {node}.", member=member_title(row, "names"), node=node)
        else:
            yield _("A hinge is at {node}.", node=node)
    for row in settings.rows("couples"):
        load = {"load": as_plain(load_text(row, "value")), "node": row.word("node")}
        if row.number("value") > 0:
            yield _("At {node}, the couple {load}, counterclockwise.", **load)
        else:
            yield _("At {node}, the couple {load}, clockwise.", **load)
    for row in settings.rows("forces"):
        yield from (_("At {node}, the force {load}.", node=row.word("node"), load=x) for x in _directed(row))
    for row in settings.rows("distributed"):
        for each in _directed(row):
            if row.has("projected"):
                yield _(
                    "On the projection of {member}, a uniform load: {load}.",
                    member=member_title(row),
                    load=each,
                )
            else:
                yield _("On {member}, a uniform load: {load}.", member=member_title(row), load=each)


def _directed(row: FigureSettings) -> Iterator[str]:
    for key in (each for each in "xy" if row.has(each) and row.number(each)):
        load = as_plain(load_text(row, key))
        yield {
            ("x", True): _("{load} to the right", load=load),
            ("x", False): _("{load} to the left", load=load),
            ("y", True): _("{load} upward", load=load),
            ("y", False): _("{load} downward", load=load),
        }[key, row.number(key) > 0]
