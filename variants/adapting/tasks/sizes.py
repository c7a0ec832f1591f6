"""A shaft's diameter and a bar's area: chosen, or given and checked."""

import math
from collections.abc import Collection

from grader.messages import Refusal, wording
from variants.adapting.tasks.bending import verdict
from variants.adapting.tasks.plan import Plan, borrowed, done_already, drawn_from

_DESIGN, _POWER = "shaft-design", "power-shaft"
_STRENGTH = {"heading": wording("Strength")}
_STEP = 5  # mm


def plan_shaft(plan: Plan, words: Collection[str]) -> None:
    is_stiff = "stiff-diameter" in words
    is_chosen, is_checked = is_stiff or "diameter" in words, "torsion-check" in words
    for is_wanted, steps in (
        (is_chosen or is_checked, r"T_max|tau(\d\w*|_max)"),
        ("tau" in words, r"tau(\d\w*|_max)|W\d*"),
        ("phi" in words, r"phi(\d+|_[A-Z])|J\d*"),
    ):
        if is_wanted and plan.goes_on_from(steps):
            raise done_already()
    if not words:
        return
    diameters = [row.get("d", each.get("d")) for each in plan.members for row in each["segments"]]
    if any(diameters) and (is_chosen or not all(diameters)):
        size = _only_size(plan, "m", [each for each in diameters if each])
    else:
        size = "diameter" if plan.is_taken("d") else "d"
    if not all(diameters):
        plan.setting("d", size)
    if is_chosen or is_checked:
        plan.given("tau_allow", borrowed(_DESIGN, "givens.tau_allow"))
    moduli = [row.get("G", each.get("G")) for each in plan.members for row in each["segments"]]
    if (is_stiff or "phi" in words) and not all(moduli):
        plan.given("G", borrowed(_DESIGN, "givens.G"))
        plan.setting("G", "G")
    if is_chosen:
        _choose_diameter(plan, size, is_stiff)
    elif not all(diameters):
        _give_diameter(plan, size)
    if is_checked:
        plan.ask("tau")
        label = wording("Is the shaft strong enough?")
        plan.step("strong_enough", _STRENGTH | verdict(label, "tau_max <= tau_allow"))


def _only_size(plan: Plan, unit: str, measures: list[str]) -> str:
    names = plan.names_in(measures)
    if names.intersection(dict(plan.own_steps)):
        raise done_already()
    if len(sizes := plan.givens_like(unit, names)) != 1:
        raise Refusal("To choose a size, every section must be a multiple of that one size.")
    return sizes[0]


def _symbol(plan: Plan, size: str) -> dict[str, str]:
    held = plan.own.get("givens", {}).get(size, {})
    symbol = plan.symbol("d") if size == "diameter" and not held else held.get("symbol")
    return {"symbol": symbol} if symbol else {}


def _choose_diameter(plan: Plan, size: str, is_stiff: bool) -> None:
    plan.setting("tau_allow", "tau_allow")
    label = wording("The diameter goes in steps of")
    plan.given("d_step", borrowed("cantilever-beam", "givens.d_step") | {"label": label, "default": _STEP})
    step = borrowed("cantilever-beam", "steps.d", d_min="max(d_tau, d_theta)" if is_stiff else "d_tau")
    if is_stiff:
        plan.setting("theta_allow", "theta_allow")
        plan.given("theta_allow", borrowed(_DESIGN, "givens.theta_allow") | {"default": 0.025})
        plan.shared("mistakes", "strength-ignored", borrowed(_POWER, "mistakes.strength-ignored"))
        step["mistakes"] = {
            "stiffness-ignored": "round_up(d_tau, d_step)",
            "strength-ignored": "round_up(d_theta, d_step)",
        }
    plan.step(size, step | _symbol(plan, size), is_for_given=True)


def _give_diameter(plan: Plan, size: str) -> None:
    """Around the one that the usual torque needs, so that a check may come out either way."""
    modulus = (plan.typical("T_max") or 3e3) / (plan.typical("tau_allow") or 80e6)
    middle = max(round(1000 * math.cbrt(16 * modulus / math.pi) / _STEP), 3)
    values = drawn_from([_STEP * (middle + each) for each in range(-1, 3)])
    given = {"label": wording("Diameter"), "unit": "mm", "above": 0}
    plan.given(size, given | _symbol(plan, size) | values)


def plan_bar(plan: Plan, words: Collection[str]) -> None:
    if "area" not in words and "axial-check" not in words:
        return
    if plan.goes_on_from(r"N_max\d*|sigma_max"):
        raise done_already()
    plan.given("sigma_allow", borrowed("supported-beam", "givens.sigma_allow"))
    if "area" in words:
        size = _only_size(plan, "m^2", [row["area"] for each in plan.members for row in each["segments"]])
        plan.setting("sigma_allow", "sigma_allow")
        label = wording("The area goes in steps of")
        plan.given("A_step", {"label": label, "symbol": "ΔA", "unit": "cm^2", "above": 0, "default": 0.5})
        step = {"label": wording("Area, rounded up"), "formula": "round_up(A_min, A_step)"}
        plan.step(size, borrowed("axial-bar", "steps.A") | step | _symbol(plan, size), is_for_given=True)
    else:
        label = wording("Is the bar strong enough?")
        plan.step("strong_enough", _STRENGTH | verdict(label, "sigma_max <= sigma_allow"))
