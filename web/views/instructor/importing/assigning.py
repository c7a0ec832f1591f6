"""Who gets which variant."""

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from gradebook.teaching import assigning
from sheets.key_tables import listed_givens
from sheets.translation import _, translate
from variants.assigning.rules import RULE_NAMES, RULE_NOTES, Rule, rules_for
from web.forms.parts import RuleForm
from web.sessions import as_staff, member_of

blueprint = Blueprint("assigning", __name__, url_prefix="/parts/<id:part_id>/rule")


@blueprint.app_template_global()
def rule_name(rule: Rule) -> str:
    return translate(RULE_NAMES[rule])


@blueprint.get("")
def show(part_id: int) -> ResponseReturnValue:
    return _page(_form(part_id))


@blueprint.post("")
def save(part_id: int) -> ResponseReturnValue:
    form = _form(part_id)

    def store() -> ResponseReturnValue:
        assigning.set_rule(*as_staff(part_id), form.rule.value, form.digits.value, form.picks)
        flash(_("Saved. Variants that are already issued stay as they are."))
        return redirect(url_for(".show", part_id=part_id))

    return form.submit(store) or _page(form)


def _form(part_id: int) -> RuleForm:
    return RuleForm(lambda: assigning.choices_of(*as_staff(part_id)))


def _page(form: RuleForm) -> ResponseReturnValue:
    seating = assigning.seating(*as_staff(form.subject.part.id))
    variants = [seat.variant for seat in seating.seats if seat.variant]
    return form.page(
        "importing/assigning.html",
        member=member_of(seating.assignment.course_id),
        assignment=seating.assignment,
        seating=seating,
        notes={rule: RULE_NOTES[rule] for rule in rules_for(seating.stock)},
        givens=listed_givens(variants) if variants else [],
    )
