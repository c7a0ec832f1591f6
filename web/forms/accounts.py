"""The forms of one's own account."""

from gradebook.people.accounts import MIN_PASSWORD
from gradebook.tables import Account
from grader.messages import Message, Refusal
from web.forms.base import NewForm, StaffForm, Texts
from web.forms.fields import Password, TextLine

_USERNAME = {"autocomplete": "username", "autocapitalize": "none"}


class SignInForm(NewForm):
    saves = False
    login = TextLine(Message("Username"), required=True, render_kw=_USERNAME)
    password = Password(Message("Password"), required=True, render_kw={"autocomplete": "current-password"})


class NewPasswordForm(NewForm):
    password = Password(
        Message("New password"),
        Message("At least 10 characters."),
        required=True,
        render_kw={"autocomplete": "new-password", "minlength": MIN_PASSWORD},
    )
    password_again = Password(
        Message("The same password again"), required=True, render_kw={"autocomplete": "new-password"}
    )

    def chosen(self) -> str:
        if self.password.value != self.password_again.value:
            raise Refusal("The two passwords differ.")
        return self.password.value


class SetupForm(NewPasswordForm):
    name = TextLine(Message("Your name"), required=True, render_kw={"autocomplete": "name"})
    login = TextLine(
        Message("Username"),
        Message("Any word or an email address. No mail is ever sent."),
        required=True,
        render_kw=_USERNAME,
    )


class ChangePasswordForm(NewPasswordForm):
    current = Password(
        Message("Current password"), required=True, render_kw={"autocomplete": "current-password"}
    )


class NameForm(StaffForm[Account]):
    name = TextLine(Message("Name"), required=True)

    def stored(self) -> Texts:
        return {"name": self.subject.name}
