"""Fields that hold no text: a file, and a button among several."""

from collections.abc import Sequence

import wtforms
from flask import request

from web.forms import uploaded
from web.forms.fields import Field


class File(Field[None], wtforms.FileField):
    def read(self, texts: Sequence[str]) -> None:
        """Whether one is needed depends on the rest of the form."""

    @property
    def is_chosen(self) -> bool:
        return bool(request.files.get(self.name))

    def uploaded(self) -> tuple[bytes, str]:
        return uploaded(self.name)


class Button(Field[bool], wtforms.StringField):
    """Its value is whether the form was sent by it."""

    def read(self, texts: Sequence[str]) -> bool:
        return bool(self.raw_data)
