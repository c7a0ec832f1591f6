"""Who gets which variant."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gradebook.people import courses
from gradebook.teaching import assigning, parts
from grader.messages import Refusal
from sheets.key_tables import listed_givens
from sheets.translation import _, say
from variants.assigning.rules import MAX_DIGITS, RULE_NAMES, RULE_NOTES, Rule, rules_for
from web.forms import chosen
from web.service import database
from web.sessions import current_account

blueprint = Blueprint("assigning", __name__, url_prefix="/parts/<id:part_id>/rule")


@blueprint.app_template_global()
def rule_name(rule: Rule) -> str:
    return say(RULE_NAMES[rule])


@blueprint.get("")
def show(part_id: int, refusal: Refusal | None = None) -> str:
    seating = assigning.seating(database(), current_account().id, part_id)
    variants = [seat.variant for seat in seating.seats if seat.variant]
    return render_template(
        "importing/assigning.html",
        member=courses.open_course(database(), current_account().id, seating.assignment.course_id),
        assignment=seating.assignment,
        seating=seating,
        notes={rule: RULE_NOTES[rule] for rule in rules_for(seating.stock)},
        givens=listed_givens(variants) if variants else [],
        max_digits=MAX_DIGITS,
        faults=refusal.messages if refusal else (),
    )


@blueprint.post("")
def save(part_id: int) -> ResponseReturnValue:
    part = parts.open_part(database(), current_account().id, part_id, instructor=True)
    picks = {
        int(id): label
        for name, label in request.form.items()
        if (id := name.removeprefix("pick-")).isdecimal() and len(id) < 10
    }
    digits = request.form.get("digits", 0, type=int) if "digits" in request.form else part.rule_digits
    try:
        assigning.set_rule(
            database(), current_account().id, part_id, chosen("rule", Rule(part.rule)), digits, picks
        )
    except Refusal as refusal:
        return show(part_id, refusal), 422
    flash(_("Saved. Variants that are already issued stay as they are."))
    return redirect(url_for(".show", part_id=part_id))
