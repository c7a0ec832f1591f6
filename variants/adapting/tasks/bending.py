"""A beam's or a frame's section, its strength, and a beam's deflections."""

from bisect import bisect
from collections.abc import Collection

from grader.messages import Refusal, wording
from grader.tables import Table
from variants.adapting.tasks.plan import Plan, borrowed, done_already, drawn_from
from variants.problem_files.rewriting import Contents, as_written
from variants.problem_files.tables import read_table

SHAPES = ("i-beam", "round", "rectangle")
_STEEL, _TIMBER, _BENT = "supported-beam", "cantilever-beam", "beam-deflection"
_INERTIA = wording("Second moment of area about the neutral axis")


def plan_bending(plan: Plan, words: Collection[str]) -> None:
    shape = next((each for each in SHAPES if each in words), "")
    is_checked, is_sheared = "bending-check" in words, "shear" in words
    stiffnesses = [each["stiffness"] for each in plan.members if plan.kind == "beam" and "stiffness" in each]
    # Points that were marked while the task was ticked still need the stiffness.
    is_bent = "deflections" in words or any(each.get("points") for each in plan.members)
    needs_stiffness = is_bent and len(stiffnesses) < len(plan.members)
    if (shape or is_checked) and (plan.goes_on_from("M_max") or _has_own_section(plan)):
        raise done_already()
    if (shape or is_checked) and plan.kind == "frame" and any(x.get("stiffness") for x in plan.members):
        raise Refusal("The members differ in stiffness, so they cannot have one section.")
    if is_sheared and plan.goes_on_from("Q_max"):
        raise done_already()

    has_section = bool(shape or is_checked or is_sheared or (needs_stiffness and _has_own_section(plan)))
    read = plan.names_in(stiffnesses) if stiffnesses else plan.own.get("givens", {})
    inertias = plan.givens_like("m^4", read)
    inertia = inertias[0] if len(inertias) == 1 else "I_x"
    if has_section and _has_own_section(plan):
        _require_i_beam(plan)
    elif has_section:
        if plan.givens_like("N*m^2", read) or (stiffnesses and len(inertias) != 1):
            raise Refusal("The beam's stiffness is given, so it cannot follow from a section.")
        _choose(plan, shape) if shape else _give(plan, is_checked)
    if has_section and (needs_stiffness or inertias or (is_sheared and shape in ("", "i-beam"))):
        plan.step(inertia, _inertia(shape), is_for_given=True)
    if is_sheared:
        _check_shear(plan, shape, inertia)
    if needs_stiffness:
        _stiffen(plan, inertia, has_section)


def _has_own_section(plan: Plan) -> bool:
    is_chosen = any(entry.get("kind") in ("size", "profile") for _, entry in plan.own_steps)
    is_drawn = any("section" in each for each in (plan.own, *plan.own.get("schemes", {}).values()))
    return is_chosen or is_drawn or plan.is_taken("profile")


def _require_i_beam(plan: Plan) -> None:
    """The only section of an author's own whose properties are known."""
    held = (plan.own.get("givens", {}) | plan.own.get("steps", {})).get("profile", {})
    table = plan.problem.tables.get(held.get("table", ""))
    if "schemes" in held or not table or table.shape != "i-beam":
        raise Refusal("The problem has a section of its own. Add this task as steps that read it.")


def _table(plan: Plan) -> Table:
    entry = borrowed(_STEEL, "tables.beams")
    plan.shared("tables", "beams", entry)
    return plan.problem.tables.get("beams") or read_table("beams", entry)


def _choose(plan: Plan, shape: str) -> None:
    plan.given("sigma_allow", borrowed(_STEEL, "givens.sigma_allow"))
    plan.step("W_min", borrowed(_STEEL if shape == "i-beam" else _TIMBER, "steps.W_min"))
    if shape == "i-beam":
        _table(plan)
        plan.step("profile", borrowed(_STEEL, "steps.profile"))
        plan.step("W_x", borrowed(_STEEL, "steps.W_x"))
    elif shape == "round":
        d = plan.symbol("d")
        plan.given("d_step", borrowed(_TIMBER, "givens.d_step") | {"default": 5})
        plan.step("d_min", borrowed(_TIMBER, "steps.d_min"))
        plan.step("diameter", borrowed(_TIMBER, "steps.d") | {"symbol": d})
        plan.step("W_x", borrowed(_TIMBER, "steps.W_round", d="diameter"))
    else:
        names = {"b": "width", "h": "height", "k": "ratio"}
        ratio = borrowed(_TIMBER, "givens.k", without=["choices"]) | {"default": 2}
        plan.given("ratio", ratio | {"symbol": plan.symbol("k")})
        plan.given("b_step", borrowed(_TIMBER, "givens.b_step") | {"default": 5})
        plan.step("b_min", borrowed(_TIMBER, "steps.b_min", k="ratio"))
        for letter in "bh":
            entry = borrowed(_TIMBER, f"steps.{letter}", b="width", k="ratio")
            plan.step(names[letter], entry | {"symbol": plan.symbol(letter)})
        plan.step("W_x", borrowed(_TIMBER, "steps.W_rectangle", b="width", h="height"))
    plan.step("sigma_max", borrowed(_STEEL, "steps.sigma_max"))


def _fitting_rows(plan: Plan, table: Table) -> list[int]:
    """Around the one that the usual moment needs, so that a check may come out either way."""
    moduli = table.columns["W_x"].values
    rows = sorted(
        (at for at, name in enumerate(table.names) if name not in table.doubtful), key=moduli.__getitem__
    )
    needed = (plan.typical("M_max") or 50e3) / (plan.typical("sigma_allow") or 160e6)
    at = bisect([moduli[each] for each in rows], needed)
    return rows[max(at - 2, 0) : at + 3]


def _give(plan: Plan, is_checked: bool) -> None:
    table = _table(plan)
    given = {"label": wording("I-beam, with its web upright"), "symbol": "", "table": "beams"}
    plan.given("profile", given | drawn_from([table.names[at] for at in _fitting_rows(plan, table)]))
    if is_checked:
        plan.given("sigma_allow", borrowed(_STEEL, "givens.sigma_allow"))
        plan.step("W_x", borrowed(_STEEL, "steps.W_x") | {"heading": wording("Strength")})
        plan.step("sigma_max", borrowed(_STEEL, "steps.sigma_max", without=["routes"]))
        is_beam = plan.kind == "beam"
        label = wording("Is the beam strong enough?") if is_beam else wording("Is the frame strong enough?")
        plan.step("strong_enough", verdict(label, "sigma_max <= sigma_allow"))


def verdict(label: str, condition: str) -> Contents:
    return {"label": label, "symbol": "", "kind": "yes_no", "formula": condition}


def _inertia(shape: str) -> Contents:
    formulas = {"round": "round_moment(diameter)", "rectangle": "width * height^3 / 12"}
    entry = borrowed(_BENT, "steps.I_x")
    if shape == "rectangle":
        entry["mistakes"] = {"width-and-height-swapped": "height * width^3 / 12"}
    return entry | {"label": _INERTIA, "formula": formulas[shape]} if shape in formulas else entry


def _check_shear(plan: Plan, shape: str, inertia: str) -> None:
    heading = {"heading": wording("The check in shear")}
    plan.given("tau_allow", borrowed(_STEEL, "givens.tau_allow"))
    if shape in ("round", "rectangle"):
        peak, area = ("4 / 3", "(pi * diameter^2 / 4)") if shape == "round" else ("3 / 2", "(width * height)")
        plan.shared("mistakes", "mean-shear-stress", borrowed(_TIMBER, "mistakes.mean-shear-stress"))
        plan.step("tau_max", heading | borrowed(_TIMBER, "steps.tau_max", peak=peak, area=area))
    else:
        plan.shared("mistakes", "flange-for-web", borrowed(_STEEL, "mistakes.flange-for-web"))
        plan.step("S_x", heading | borrowed(_STEEL, "steps.S_x"))
        plan.step("web", borrowed(_STEEL, "steps.s") | {"symbol": plan.symbol("s")})
        plan.step("tau_max", borrowed(_STEEL, "steps.tau_max", s="web", I_x=inertia))
    plan.step("strong_in_shear", borrowed(_STEEL, "steps.strong_in_shear"))


def _stiffen(plan: Plan, inertia: str, has_section: bool) -> None:
    plan.setting("stiffness", "EI")
    if plan.givens_like("N*m^2", ["EI"]):
        return
    plan.given("E", borrowed(_BENT, "givens.E"))
    if not has_section:
        table = read_table("beams", borrowed(_STEEL, "tables.beams"))
        column = table.columns["I_x"]
        values = [as_written(round(column.values[at] * 1e8)) for at in _fitting_rows(plan, table)[-3:]]
        plan.given(inertia, {"label": _INERTIA, "unit": "cm^4", "above": 0} | drawn_from(values))
    plan.step("EI", {"heading": wording("Stiffness")} | borrowed(_BENT, "steps.EI", I_x=inertia))
