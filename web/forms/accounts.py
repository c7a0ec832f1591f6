"""The forms of one's own account."""

from gradebook.people.accounts import MIN_PASSWORD, sign_in
from gradebook.people.tries import limited
from gradebook.tables import Account
from grader.messages import Message, Refusal
from web.forms.base import NewForm, StaffForm, Texts
from web.forms.fields import Email, Password, TextLine
from web.hooks.limits import password_limits
from web.service import database

_USERNAME = {"autocomplete": "username", "autocapitalize": "none"}
_FOR_A_NEW_PASSWORD = Message(
    "If you forget your password, a link for a new one is mailed here. You may leave it empty."
)


class SignInForm(NewForm):
    saves = False
    login = TextLine(Message("Username"), required=True, render_kw=_USERNAME)
    password = Password(Message("Password"), required=True, render_kw={"autocomplete": "current-password"})

    def account(self) -> Account:
        with limited(database(), *password_limits(self.login.value)):
            return sign_in(database(), self.login.value, self.password.value)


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
        Message("Any word or an email address."),
        required=True,
        render_kw=_USERNAME,
    )


class InvitationForm(NewPasswordForm):
    email = Email(Message("Email"), _FOR_A_NEW_PASSWORD)

    def __init__(self, invited: Account) -> None:
        self._email = invited.email
        super().__init__()

    def initial(self) -> Texts:
        return {"email": self._email}


class EmailForm(StaffForm[Account]):
    email = Email(Message("Email"), _FOR_A_NEW_PASSWORD)
    current = Password(
        Message("Current password"), required=True, render_kw={"autocomplete": "current-password"}
    )

    def stored(self) -> Texts:
        return {"email": self.subject.email}


class LostForm(NewForm):
    saves = False
    email = Email(Message("Email"), required=True)


class ChangePasswordForm(NewPasswordForm):
    current = Password(
        Message("Current password"), required=True, render_kw={"autocomplete": "current-password"}
    )


class NameForm(StaffForm[Account]):
    name = TextLine(Message("Name"), required=True)

    def stored(self) -> Texts:
        return {"name": self.subject.name}
