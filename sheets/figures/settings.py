"""A figure's settings, worked out for one variant."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from grader.conventions import EXACT, Convention
from grader.formulas.evaluation import Formula, Values
from grader.formulas.tree import Amount, Name, Negation, Node, Number, Operation, walk
from grader.problem import Setting
from grader.quantities import Quantity
from grader.solving import Variant
from grader.tables import Column
from grader.topics import TopicSettings
from grader.units import DIMENSIONLESS, Dimension, Unit
from sheets.figures.plots import Plot
from sheets.figures.scene import Scene
from sheets.maths.linear import on_one_line
from sheets.maths.notation import Math, Symbol, Writer
from sheets.text import Text, amount, as_line, as_plain, equation, plain, prose, symbol_of
from sheets.translation import format_number

_LONGEST_PRODUCT = 9  # parts


@dataclass(frozen=True)
class Measured:
    """A value to draw. Its labels give the magnitude, since the drawing shows the direction."""

    value: float  # SI
    symbol: Text
    amount: str
    equation: Text
    is_letter: bool = False

    @property
    def under_symbol(self) -> Text:
        return () if self.is_letter else plain(self.amount)

    @property
    def signed(self) -> Text:
        sign = plain("−" if self.value < 0 else "")
        if self.is_letter:
            return sign + self.symbol
        return self.symbol + plain("\u00a0=\u00a0" if self.symbol else "") + sign + plain(self.amount)


@dataclass(frozen=True)
class FigureSettings:
    bound: Mapping[str, Setting]
    variant: Variant
    values: Values
    convention: Convention = EXACT
    is_solved: bool = False

    @property
    def numbers_segments(self) -> bool:
        return self.is_solved or not self.variant.layout.hides_cuts

    def has(self, key: str) -> bool:
        """Whether an optional setting was given, or a flag set."""
        return bool(self.bound.get(key))

    def is_told(self, *keys: str) -> bool:
        """Whether any of these settings is there, and has not gone with a step that was dropped."""
        formulas = (each for key in keys if isinstance(each := self.bound.get(key), Formula))
        return any(self.variant.layout.unstated.isdisjoint(each.names) for each in formulas)

    @property
    def has_letters(self) -> bool:
        """Then it is drawn to a scale that means nothing."""
        formulas = (each for each in self.bound.values() if isinstance(each, Formula))
        return any(self.variant.layout.quantities[name].is_letter for each in formulas for name in each.names)

    def text(self, key: str) -> Text:
        return prose(self.word(key), self.variant.layout.quantities, self.values)

    def word(self, key: str) -> str:
        word = self.bound[key]
        return word if isinstance(word, str) else str(word)  # str() would drop a text's translations

    def rows(self, key: str) -> list["FigureSettings"]:
        rows = self.bound[key]
        assert isinstance(rows, tuple)
        return [FigureSettings(row, self.variant, self.values, self.convention) for row in rows]

    def number(self, key: str) -> float:
        return self._formula(key).number(self.values, self.convention)

    def measured(self, key: str) -> Measured:
        formula, value = self._formula(key), self.number(key)
        named: list[Quantity] = [self.variant.layout.quantities[name] for name in formula.names]
        bare = formula.tree.operand if isinstance(formula.tree, Negation) else formula.tree
        if any(quantity.is_letter for quantity in named):
            letters = self._in_letters(bare)
            return Measured(value, letters, as_line(letters), letters, is_letter=True)
        units = [quantity.unit for quantity in named]
        units += [node.unit for node in walk(formula.tree) if isinstance(node, Amount | Column)]
        # The label takes the first unit in the formula that has the dimension of the whole.
        wanted = formula.dimension or DIMENSIONLESS
        if _short_product(formula.tree):  # qa is a force like the answers
            units += [
                step.unit for step in self.variant.layout.steps.values() if step.unit.dimension == wanted
            ]
        unit = next((each for each in units if each.dimension.without_angle() == wanted), _si_unit(wanted))
        shown = amount(Quantity(id="", label="", symbol="", unit=unit), abs(value))
        if isinstance(bare, Name):
            shown = amount(named[0], abs(value))
            return Measured(value, symbol_of(named[0]), shown, equation(named[0], abs(value)))
        match bare:
            case Operation("*", Number(factor), Name()) if named:
                multiple = plain(format_number(factor, 10)) + symbol_of(named[0])
                return Measured(value, multiple, shown, multiple + plain(f"\u00a0=\u00a0{shown}"))
        if (
            named
            and (product := _short_product(formula.tree))
            and all(x.id in self.variant.givens for x in named)
        ):
            letters = self._in_letters(product)
            return Measured(value, letters, shown, letters + plain(f"\u00a0=\u00a0{shown}"))
        return Measured(value, (), shown, plain(shown))

    def _in_letters(self, tree: Node) -> Text:
        def leaf(id: str, _unit: Unit | None) -> Math:
            return Symbol(symbol_of(self.variant.layout.quantities[id]) or plain(id))

        return on_one_line(Writer(leaf, self.convention, shows_units=True).write(tree))

    def equation(self, key: str) -> Text:
        return self.measured(key).equation

    def distance(self, key: str) -> str:
        return self.measured(key).amount

    def in_words(self, key: str) -> str:
        """For a description: “b = 40 mm”."""
        return as_plain(self.equation(key))

    def spoken(self, *keys: str) -> dict[str, str]:
        return {key: self.in_words(key) for key in keys}

    def _formula(self, key: str) -> Formula:
        formula = self.bound[key]
        assert isinstance(formula, Formula)
        return formula


Renderer = Callable[[FigureSettings], Scene]
RENDERERS: dict[str, Renderer] = {}
DiagramRenderer = Callable[[Scene, FigureSettings, Plot], None]
DIAGRAM_RENDERERS: dict[str, DiagramRenderer] = {}
SignRenderer = Callable[[TopicSettings], Scene]
SIGN_FIGURES: dict[str, SignRenderer] = {}


def draws(kind: str) -> Callable[[Renderer], Renderer]:
    """Makes a function the renderer of a kind of figure."""
    return lambda renderer: RENDERERS.setdefault(kind, renderer)


def draws_diagrams(kind: str) -> Callable[[DiagramRenderer], DiagramRenderer]:
    """For a kind whose diagrams lie on its members, and do not stand under it."""
    return lambda renderer: DIAGRAM_RENDERERS.setdefault(kind, renderer)


def draws_sign_rule(figure: str) -> Callable[[SignRenderer], SignRenderer]:
    """Likewise for the `figure` that a topic's sign rule names."""
    return lambda renderer: SIGN_FIGURES.setdefault(figure, renderer)


def _short_product(tree: Node) -> Node | None:
    """Such as qa or a/2, as booklets label a figure. It is given without its sign."""
    match tree:
        case Name() | Number():
            return tree
        case Negation(operand):
            return _short_product(operand)
        case Operation("**", Name(), Number()):
            return tree
        case Operation("*" | "/" as operator, left, right) if sum(1 for _ in walk(tree)) < _LONGEST_PRODUCT:
            first, second = _short_product(left), _short_product(right)
            return Operation(operator, first, second) if first and second else None
    return None


def _si_unit(dimension: Dimension) -> Unit:
    return Unit("" if dimension == DIMENSIONLESS else str(dimension), 1, dimension)
