"""The forms about a course's students and staff."""

from gradebook.entries import one_line
from gradebook.importing.roster_changes import Details
from gradebook.people.students import MAX_LIST_NUMBER
from gradebook.tables import Account, Membership, Role, Student
from grader.messages import Message
from sheets.translation import _, translate
from web.forms.base import NewForm, StaffForm, Texts, digest
from web.forms.fields import Choice, Email, File, Text, TextLine, Whole

_ROLES = {Role.TA: Message("TA"), Role.INSTRUCTOR: Message("Instructor")}
_NOT_OWN = {"autocomplete": "off"}


class DetailsForm(StaffForm[Student | None]):
    name = TextLine(Message("Name"), required=True, render_kw=_NOT_OWN)
    code = TextLine(Message("Student id"))
    group = TextLine(Message("Group"))
    number = Whole(
        Message("Number in the group's list"),
        Message("Leave it empty to put them last."),
        low=1,
        high=MAX_LIST_NUMBER,
    )
    email = TextLine(Message("Email"), render_kw=_NOT_OWN)
    variant = TextLine(
        Message("Variant"),
        Message("For assignments that take variants from the roster."),
        render_kw={"maxlength": 40},
    )

    def stored(self) -> Texts:
        return (
            {name: str(value) for name, value in vars(Details.of(self.subject)).items()}
            if self.subject
            else {}
        )

    @property
    def details(self) -> Details:
        return Details(**{name: field.value for name, field in self._all().items()})


class RosterUploadForm(NewForm):
    saves = False
    roster = File(
        Message("Roster"),
        Message(
            "Excel, Word, OpenDocument or CSV. Names are enough; ids, groups, emails and variants are read too."
        ),
    )
    pasted = Text(Message("Or paste the list"), Message("Copy it from Word, Excel or a message."))


class StudentButton(StaffForm[Student]):
    def facts(self) -> dict[str, str]:
        student = self.subject
        return {
            _("Student id"): student.code,
            _("Status"): _("has left") if student.left_at else "",
            _("Personal link"): digest(student.link_token),
        }


class EraseForm(StaffForm[Student]):
    code = TextLine(required=True)

    def prepare(self) -> None:
        self.code.label.text = _("To confirm, type their id: {code}", code=self.subject.code)

    def facts(self) -> dict[str, str]:
        return {_("Name"): self.subject.name}


class NewStaffForm(NewForm):
    name = TextLine(Message("Name"), required=True, render_kw=_NOT_OWN)
    login = TextLine(
        Message("Username"),
        Message("A new one, or the one they already use here."),
        required=True,
        render_kw=_NOT_OWN | {"autocapitalize": "none"},
    )
    role = Choice(
        Message("Role"),
        Message(
            "A TA sees submissions, keys and reports. An instructor can also change the course, and create their own."
        ),
        options=_ROLES,
        required=True,
    )
    email = Email(
        Message("Email"),
        Message("Their invitation is mailed here. You may leave it empty."),
        render_kw=_NOT_OWN,
    )
    known = TextLine()  # the username whose holder is meant, once that has been asked
    holder: Account | None = None

    def initial(self) -> Texts:
        return {"role": Role.TA}

    @property
    def means_holder(self) -> bool:
        return self.known.value == one_line(self.login.value).casefold()


class ColleagueButton(StaffForm[Membership]):
    def facts(self) -> dict[str, str]:
        return {_("Role"): translate(_ROLES[Role(self.subject.role)])}


class PasswordLinkButton(ColleagueButton):
    def facts(self) -> dict[str, str]:
        return super().facts() | {_("Password link"): digest(self.subject.account.invitation_hash or "")}
