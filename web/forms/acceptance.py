"""The forms that return or accept a work, and that give a defence."""

from collections.abc import Sequence

from gradebook.acceptance.decisions import stage_message
from gradebook.entries import MAX_CHARACTERS
from gradebook.records.standing import Standing
from gradebook.tables.acceptance import Defence as Defence
from gradebook.tables.acceptance import Stage as Stage
from grader.messages import Message
from sheets.translation import _, translate
from web.forms.base import StaffForm, digest
from web.forms.fields import Choice, Text
from web.forms.marks import SEEN


class DecisionButton(StaffForm[Standing]):
    def facts(self) -> dict[str, str]:
        decisions = self.subject.current[0].decisions
        return {
            _("Status"): translate(stage_message(decisions[-1].stage)) if decisions else "",
            _("History"): digest(repr([each.id for each in decisions])) if decisions else "",
        }


class DecisionForm(DecisionButton):
    comment = Text(Message("Comment"), SEEN, name="decision-comment", render_kw={"maxlength": MAX_CHARACTERS})
    stage = Choice(
        options=dict.fromkeys((Stage.RETURNED, Stage.TO_DEFEND, Stage.ACCEPTED), ""), required=True
    )

    def facts(self) -> dict[str, str]:
        """Nobody accepts or returns an attempt that they have not seen."""
        return super().facts() | {_("Attempts"): str(len(self.subject.attempts))}


class DefenceButton(StaffForm[Sequence[Defence]]):
    def facts(self) -> dict[str, str]:
        return {_("Defence"): digest(repr([each.id for each in self.subject])) if self.subject else ""}
