"""Steps, their typical mistakes, checks and diagrams, each read from its table."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from grader.answers import DEFAULT_KIND, Kind, kinds
from grader.conventions import EXACT
from grader.formulas.evaluation import Formula
from grader.formulas.sorts import RATIO, TRUTH, Sort, sort_in
from grader.formulas.tree import Name, substitute
from grader.messages import Message, Refusal, located
from grader.mistakes import Mistake
from grader.problem import Check, Diagram, Piece
from grader.quantities import Step
from grader.units import parse_unit
from variants.problem_files.fields import Fields, check_slug
from variants.problem_files.quantities import QUANTITY_KEYS, read_quantity
from variants.problem_files.scope import Scope

MAX_ALTERNATIVES = 12
MAX_POINTS = 100
CROSS_SECTIONS = ("round", "rectangle", "circle", "i-beam", "tee", "inverted-tee")
_KIND_SETTINGS = {key: rule for kind in kinds().values() for key, rule in kind.settings.items()}
_STEP_KEYS = (
    *QUANTITY_KEYS,
    *("formula", "kind", *_KIND_SETTINGS, "heading", "explanation", "balance"),
    *("points", "tolerance", "floor", "scale", "routes", "backwards"),
    *("mistakes", "sensible", "may_be_zero", "sign_group", "only_if", "hidden", "schemes"),
)


def kind_in(table: object) -> type[Kind]:
    return kinds()[Fields(table, _STEP_KEYS).word("kind", kinds(), DEFAULT_KIND)]


def completed(table: object) -> Mapping[str, object]:
    """With the keys that its kind supplies."""
    return {**kind_in(table).implied_keys(Fields(table)), **Fields(table).raw}


def is_function(table: object) -> bool:
    """Of z, and so without a value of its own."""
    return not kind_in(table).is_computed or "over" in Fields(table).raw


def step_sort(table: object) -> Sort | None:
    return kind_in(table).sort(Fields(table).unit())


def read_step(id: str, table: object, scope: Scope, mistake_ids: Collection[str]) -> Step:
    fields, kind, sort = Fields(table), kind_in(table), scope.sorts.get(id)
    if kind.file_key and not kind.takes_letters:
        raise Refusal(
            "Such a step is not written out. List its diagram under “{key}”.", key=kind.file_key
        ).at("kind")
    over = _read_formulas(fields, "over", scope, sort_in(parse_unit("m")))
    if "over" in fields.raw and len(over) != 2:
        raise Refusal('Two places are needed here, as in ["0", "l"].').at("over")
    scope = scope.along_member() if is_function(table) else scope
    formula = scope.formula(fields, "formula", sort)
    for key, rule in _KIND_SETTINGS.items():
        if key not in kind.settings and fields.raw.get(key, {}) != {}:
            raise Refusal(rule.at(key))
    backwards = (
        _read_formulas(fields, "backwards", scope, sort) if fields.raw.get("backwards", "") != "" else ()
    )
    step = Step(
        **read_quantity(id, fields, scope.tables),
        formula=formula,
        kind=kind.from_table(fields),
        heading=fields.text("heading", ""),
        explanation=scope.text(fields, "explanation", ""),
        balance=scope.formula(fields, "balance", None) if "balance" in fields.raw else None,
        points=fields.number("points", 1, at_least=0) if kind.is_askable else 0,
        tolerance=fields.number("tolerance", 0, at_least=0) / 100,
        floor=fields.number("floor", 0, at_least=0),
        scale=scope.formula(fields, "scale", sort) if "scale" in fields.raw else None,
        routes=_read_formulas(fields, "routes", scope, sort),
        backwards=backwards[0] if backwards else None,
        backward_routes=backwards[1:],
        mistakes=_read_mistakes(id, formula, fields, scope, mistake_ids),
        sensible=_read_limits(fields),
        may_be_zero=fields.flag("may_be_zero"),
        sign_group=fields.text("sign_group", ""),
        only_if=scope.formula(fields, "only_if", TRUTH) if "only_if" in fields.raw else None,
        accepts=scope.formula(fields, "accepts", TRUTH) if "accepts" in fields.raw else None,
        over=over,
        is_hidden=fields.flag("hidden"),
    )
    if step.points > MAX_POINTS:
        raise Refusal("Enter a number from {low} to {high}.", low=0, high=MAX_POINTS).at("points")
    if step.points and not step.label:
        raise Refusal("“{key}” is missing.", key="label")
    return step


def is_left_out(table: object, is_written: bool) -> bool:
    """Points that were taken away are written as 0.0. A step that never had any has 0."""
    fields = Fields(table)
    points = fields.raw.get("points")
    return bool(is_written or fields.text("label", "")) and isinstance(points, float) and not points


def _read_formulas(fields: Fields, key: str, scope: Scope, sort: Sort | None) -> tuple[Formula, ...]:
    """One formula, or a list of them."""
    is_single = isinstance(fields.raw.get(key), str)
    texts = [fields.raw[key]] if is_single else fields.items(key, limit=MAX_ALTERNATIVES)
    return tuple(scope.formula(Fields({key: text}), key, sort) for text in texts)


def _read_mistakes(
    id: str, right: Formula, fields: Fields, scope: Scope, known: Collection[str]
) -> dict[str, tuple[Formula, ...]]:
    listed = Fields(fields.table("mistakes"))
    with located("mistakes"):
        Fields(listed.raw, known)
        # A mistake may well break the dimensions, so it need only be a number. Its own step is the right value.
        return {
            mistake: tuple(
                Formula(substitute(formula.tree, {id: right.tree})) if id in formula.names else formula
                for formula in (
                    scope.numeric(each, mistake) for each in _read_formulas(listed, mistake, scope, None)
                )
            )
            for mistake in listed.raw
        }


def _read_limits(fields: Fields) -> tuple[float, float] | None:
    if "sensible" not in fields.raw:
        return None
    limits = fields.numbers("sensible")
    if len(limits) != 2 or not 0 <= limits[0] < limits[1]:
        raise Refusal("Two magnitudes are needed here: [least, greatest].").at("sensible")
    return limits[0], limits[1]


def read_mistake(id: str, table: object) -> Mistake:
    check_slug(id)
    fields = Fields(table, ("title", "hint"))
    return Mistake(Message.verbatim(fields.text("title")), Message.verbatim(fields.text("hint")))


def read_check(table: object, scope: Scope) -> Check:
    fields = Fields(table, ("holds", "message", "refuse"))
    return Check(
        scope.formula(fields, "holds", TRUTH), Message.verbatim(fields.text("message")), fields.flag("refuse")
    )


def read_diagram(id: str, table: object, scope: Scope, steps: Collection[str]) -> Diagram:
    fields = Fields(table, (*QUANTITY_KEYS, "pieces", "extrema", "upward", "across", "lengths", "members"))
    wanted = sort_in(fields.unit())
    listed = fields.items("pieces", required=True)
    with located("pieces"):
        pieces = tuple(_read_piece(piece, scope, wanted) for piece in listed)
    named = [end.tree.id for piece in pieces for end in piece.ends if isinstance(end.tree, Name)]
    for name in fields.texts("extrema"):
        scope.formula(Fields({"extrema": name}), "extrema", wanted)
    ordinates = tuple(dict.fromkeys(name for name in (*named, *fields.texts("extrema")) if name in steps))
    upward = (
        replace(scope, sorts={}).formula(fields, "upward", RATIO).number({}, EXACT)
        if "upward" in fields.raw
        else 1
    )
    diagram = Diagram(
        **read_quantity(id, fields, {}), pieces=pieces, ordinates=(), upward=-1 if upward < 0 else 1
    )
    if not fields.raw.keys() & {"across", "lengths"}:
        extrema = tuple(name for name in fields.texts("extrema") if name in steps)
        members = tuple(Fields({"members": each}).texts("members") for each in fields.items("members"))
        if members and [len(each) for each in members] != [2] * len(pieces):
            raise Refusal("A diagram needs one piece for each segment.").at("members")
        return replace(diagram, ordinates=ordinates, extrema=extrema, replaces=ordinates, members=members)
    lengths = _read_formulas(fields, "lengths", scope, sort_in(parse_unit("m")))
    if len(lengths) != len(pieces):
        raise Refusal("A diagram needs one piece for each segment.").at("lengths")
    return replace(diagram, across=fields.word("across", CROSS_SECTIONS), lengths=lengths)


def _read_piece(piece: object, scope: Scope, wanted: Sort) -> Piece:
    """A level, the two ends of a straight line, or a table that adds the curve between them."""
    if not isinstance(piece, Mapping):
        start, end = piece if isinstance(piece, list) and len(piece) == 2 else (piece, piece)
        piece = {"from": start, "to": end}
    fields = Fields(piece, ("from", "to", "curve", "from_routes", "to_routes"))
    return Piece(
        (scope.formula(fields, "from", wanted), scope.formula(fields, "to", wanted)),
        scope.along_member().formula(fields, "curve", wanted) if "curve" in fields.raw else None,
        tuple(_read_formulas(fields, key, scope, wanted) for key in ("from_routes", "to_routes")),
    )
