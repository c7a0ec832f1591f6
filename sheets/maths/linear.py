"""A formula on one line, where it cannot be set as mathematics: in a figure, a cell or a note."""

from sheets.maths.notation import Digits, Fenced, Fraction, Math, MathRow, Power, Root, Sign, Symbol, Words
from sheets.text import Text, as_plain, plain

_RAISED = str.maketrans("−0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def on_one_line(math: Math) -> Text:
    match math:
        case Symbol(text):
            return text
        case Digits(text) | Words(text):
            return plain(text)
        case Sign(text, spaced):
            return plain(f" {text} " if spaced else text)
        case MathRow(items):
            # Or a/b·c would seem to divide by c too.
            is_product = [not (isinstance(each, Sign) and each.spaced) for each in items[1:]]
            return tuple(
                run
                for item, has_factor in zip(items, [*is_product, False], strict=True)
                for run in on_one_line(Fenced(item) if isinstance(item, Fraction) and has_factor else item)
            )
        case Fraction(top, bottom):
            return on_one_line(Fenced(top) if _is_compound(top) else top) + plain("/") + _tight(bottom)
        case Power(base, exponent):
            raised = as_plain(on_one_line(exponent))
            is_whole = raised.removeprefix("−").isdigit()
            return on_one_line(base) + (
                plain(raised.translate(_RAISED)) if is_whole else plain("^") + _tight(exponent)
            )
        case Root(body, degree):
            return plain("√") + _tight(body) if degree == 2 else _tight(body) + plain(f"^(1/{degree})")
        case Fenced(body, fences):
            return plain(fences[0]) + on_one_line(body) + plain(fences[1])


def _is_compound(math: Math) -> bool:
    items = math.items if isinstance(math, MathRow) else (math,)
    return any(isinstance(x, Fraction) or (isinstance(x, Sign) and x.spaced) for x in items)


def _tight(math: Math) -> Text:
    return on_one_line(Fenced(math) if isinstance(math, MathRow | Fraction) else math)
