"""Multiplies a formula out and collects its terms, so that a key in letters reads 5M/3."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce

from grader.formulas.tree import PI, Call, Name, Negation, Node, Number, Operation, walk

Factors = frozenset[tuple[Node, float]]  # each a name, a call or a sum in brackets, with its power
Terms = dict[Factors, float]

DIGITS = 6
_MOST_TERMS = 12  # in a product that is multiplied out
_LARGEST_DENOMINATOR = 500
_NOISE = 1e-11


def constant(value: float) -> Terms:
    return {frozenset(): value} if value else {}


def factor(node: Node, number: float = 1) -> Terms:
    return {frozenset([(node, 1.0)]): number}


def added(*sums: Terms) -> Terms:
    total: Terms = {}
    for factors, number in (term for terms in sums for term in terms.items()):
        summed = total.get(factors, 0) + number
        total[factors] = summed if abs(summed) > _NOISE * abs(number) else 0
    return {factors: number for factors, number in total.items() if number}


def times(left: Terms, right: Terms) -> Terms:
    if len(left) * len(right) > _MOST_TERMS and min(len(left), len(right)) > 1:
        left, right = _as_one_term(left), _as_one_term(right)
    return added(*({_joined(a, b): x * y} for a, x in left.items() for b, y in right.items()))


def divided(top: Terms, bottom: Terms) -> Terms:
    """A sum goes into brackets first, where it may cancel."""
    return times(_as_one_term(top) if len(bottom) > 1 else top, raised(bottom, -1))


def raised(terms: Terms, power: float) -> Terms:
    if len(terms) > 1 and power in (1, 2, 3):
        return reduce(times, [terms] * int(power))
    if not terms:
        return {}
    ((factors, number),) = _as_one_term(terms).items()
    if not float(power).is_integer() and (number < 0 or any(isinstance(x, Operation) for x, _ in factors)):
        return {frozenset([(tree_of(terms), power)]): 1}  # a bracket alone may be negative
    return {frozenset((node, each * power) for node, each in factors if power): number**power}


def keeps_its_sign(terms: Terms) -> bool:
    """Whatever positive values its names have."""
    nodes = (node for factors in terms for node, _ in factors)
    parts = (part for node in nodes for part in walk(node))
    is_signed = any(
        isinstance(x, Negation | Call) or (isinstance(x, Operation) and x.operator == "-") for x in parts
    )
    return not is_signed and len({number > 0 for number in terms.values()}) < 2


def simplest(terms: Terms) -> Terms:
    """Over a common denominator, if that is shorter."""
    below = {x: n for factors in terms for x, n in factors if isinstance(x, Operation) and n == -1}
    if len(terms) < 2 or len(below) != 1:
        return terms
    (bracket,) = below
    cleared = ((_product_of(_joined(x, [(bracket, 1)]), 1), number) for x, number in terms.items())
    above = added(*(times(_opened(node), constant(number)) for node, number in cleared))
    joined = times(_as_one_term(above), {frozenset([(bracket, -1.0)]): 1})
    return min(joined, terms, key=lambda each: sum(1 for _ in walk(tree_of(each))))


def _opened(node: Node) -> Terms:
    match node:
        case Number(value):
            return constant(value)
        case Negation(operand):
            return times(_opened(operand), constant(-1))
        case Operation("+" | "-" as sign, left, right):
            return added(_opened(left), times(_opened(right), constant(1 if sign == "+" else -1)))
        case Operation("*" | "/" as sign, left, right):
            return (times if sign == "*" else divided)(_opened(left), _opened(right))
        case Operation("**", base, Number(power)):
            return raised(_opened(base), power)
    return factor(node)


def _joined(first: Factors, second: Iterable[tuple[Node, float]]) -> Factors:
    powers = dict(first)
    for node, power in second:
        powers[node] = round(powers.get(node, 0) + power, 12)
    return frozenset((node, power) for node, power in powers.items() if power)


def _shared(terms: Terms) -> tuple[Factors, Terms]:
    """The factors that every term has, and the rest."""
    powers = [dict(factors) for factors in terms]
    shared = frozenset(
        (node, min((each[node] for each in powers), key=abs))
        for node in powers[0]
        if all(each.get(node, 0) * powers[0][node] > 0 for each in powers)
    )
    return shared, {_joined(x, ((node, -n) for node, n in shared)): number for x, number in terms.items()}


def _as_one_term(terms: Terms) -> Terms:
    if len(terms) < 2:
        return terms
    shared, rest = _shared(terms)
    first = rest[_in_order(rest)[0]]
    bracket = _sum_of({factors: number / first for factors, number in rest.items()})
    return {_joined(shared, [(bracket, 1)]): first}


def _in_order(terms: Terms) -> list[Factors]:
    return sorted(terms, key=lambda factors: sorted((repr(node), power) for node, power in factors))


def tree_of(terms: Terms) -> Node:
    if len(terms) < 2:
        return _sum_of(terms)
    shared, rest = _shared(terms)
    below = frozenset(each for each in shared if each[1] < 0)
    if not below:
        return _sum_of(terms)
    above = _sum_of(times({shared - below: 1}, rest))
    return Operation("/", above, _product_of(frozenset((node, -power) for node, power in below), 1))


def _sum_of(terms: Terms) -> Node:
    order = _in_order(terms)
    order.sort(key=lambda factors: factors != next((each for each in order if terms[each] > 0), None))
    tree: Node | None = None
    for factors in order:
        product, is_negative = _product_of(factors, abs(terms[factors])), terms[factors] < 0
        if tree is None:
            tree = Negation(product) if is_negative else product
        else:
            tree = Operation("-" if is_negative else "+", tree, product)
    return tree or Number(0)


def _product_of(factors: Factors, number: float) -> Node:
    ratio = Fraction(number).limit_denominator(_LARGEST_DENOMINATOR)
    is_fraction = factors and ratio.numerator < 1000 and abs(ratio - number) < 1e-9 * number
    is_short = (
        round(number, 2) == round(number, 9) and max(ratio.numerator, ratio.denominator) > 9
    )  # 0.35 reads better than 7/20
    top, bottom = (ratio.numerator, ratio.denominator) if is_fraction and not is_short else (number, 1)
    ordered = sorted(
        factors, key=lambda each: (each[0] != Name(PI), not isinstance(each[0], Name), repr(each[0]))
    )

    def side(coefficient: float, keeps: Callable[[float], bool]) -> list[Node]:
        rounded = float(f"{coefficient:.{DIGITS}g}")
        return [Number(rounded)] * (rounded != 1) + [_power(x, abs(n)) for x, n in ordered if keeps(n)]

    def multiplied(nodes: list[Node]) -> Node:
        return reduce(lambda left, right: Operation("*", left, right), nodes) if nodes else Number(1)

    above, below = side(top, lambda n: n > 0), side(bottom, lambda n: n < 0)
    return Operation("/", multiplied(above), multiplied(below)) if below else multiplied(above)


def _power(node: Node, power: float) -> Node:
    ratio = Fraction(power).limit_denominator(12)
    if ratio == 1:
        return node
    if ratio == Fraction(1, 2):
        return Call("sqrt", (node,))
    if ratio.denominator > 1 and abs(ratio - power) < 1e-9:
        return Operation("**", node, Operation("/", Number(ratio.numerator), Number(ratio.denominator)))
    return Operation("**", node, Number(power))
