"""A formula as MathML, which browsers set and screen readers speak."""

from html import escape

from sheets.maths.notation import Digits, Fenced, Fraction, Math, MathRow, Power, Root, Sign, Symbol, Words
from sheets.text import Run


def as_mathml(math: Math) -> str:
    return f'<math displaystyle="true">{_element(math)}</math>'


def _element(math: Math) -> str:
    match math:
        case Symbol(runs):
            elements: list[str] = []
            for run in runs:
                subscripted = run.subscript and elements
                elements.append(
                    f"<msub>{elements.pop()}{_letter(run)}</msub>" if subscripted else _letter(run)
                )
            return _grouped(elements)
        case Digits(text):
            return f"<mn>{escape(text)}</mn>"
        case Words(text):
            return "<mtext>" + escape(text).replace(" ", "\u00a0") + "</mtext>"
        case Sign(text, spaced):
            space = ".25em" if spaced else ".08em"
            return f'<mo lspace="{space}" rspace="{space}">{escape(text)}</mo>'
        case MathRow(items):
            return _grouped(list(map(_element, items)))
        case Fraction(top, bottom):
            return f"<mfrac>{_element(top)}{_element(bottom)}</mfrac>"
        case Power(base, exponent):
            return f"<msup>{_element(base)}{_element(exponent)}</msup>"
        case Root(body, 2):
            return f"<msqrt>{_element(body)}</msqrt>"
        case Root(body, degree):
            return f"<mroot>{_element(body)}<mn>{degree}</mn></mroot>"
        case Fenced(body, fences):
            spacing = "" if fences == "()" else ' lspace="0" rspace="0"'  # brackets have none anyway
            opening, closing = (f"<mo{spacing}>{fence}</mo>" for fence in fences)
            return f"<mrow>{opening}{_element(body)}{closing}</mrow>"


def _grouped(elements: list[str]) -> str:
    return elements[0] if len(elements) == 1 else f"<mrow>{''.join(elements)}</mrow>"


def _letter(run: Run) -> str:
    # An italic <mi> maps to code points that phones often lack, so the style sheet slants it instead.
    slant = ' class="variable"' if run.face == "italic" else ""
    upright = ' mathvariant="normal"' if len(run.text) == 1 else ""  # a longer one is upright anyway
    return f"<mi{upright}{slant}>{escape(run.text)}</mi>"
