"""The reply of staff to a student's query."""

from gradebook.answering.appeals import Query
from grader.messages import Message
from web.forms.base import StaffForm
from web.forms.fields import Flag, Text


class ReplyForm(StaffForm[Query]):
    """It needs no facts: a query is answered once, and a second reply is refused."""

    reply = Text(
        Message("Your reply"),
        Message("The student sees it at once, even before solutions are released. A reply changes no mark."),
        required=True,
    )
    from_list = Flag(name="from-list")

    def prepare(self) -> None:
        # A page has one of these for each query.
        self.reply.id = self.reply.label.field_id = f"reply-{self.subject.stored.id}"
