"""Characters that PostgreSQL cannot store never get past the door."""

import re
from itertools import chain
from typing import TypeVar

from flask import request
from werkzeug.datastructures import ImmutableMultiDict, MultiDict

from gradebook.access import NotFound

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
Fields = TypeVar("Fields", bound=MultiDict[str, str])


def clean_request() -> None:
    if _UNSTORABLE.search(request.path):
        raise NotFound
    if request.query_string:
        request.args = _cleaned(request.args)
    request.form = _cleaned(request.form)
    for _, file in request.files.items(multi=True):
        file.filename = file.filename and _storable(file.filename)


def _cleaned(fields: Fields) -> Fields | ImmutableMultiDict[str, str]:
    if not fields or not _UNSTORABLE.search("".join(chain(fields, *fields.listvalues()))):
        return fields
    return ImmutableMultiDict([(_storable(name), _storable(text)) for name, text in fields.items(multi=True)])


def _storable(text: str) -> str:
    # Replaced, not dropped: that could join two numbers into one.
    return _UNSTORABLE.sub("\N{REPLACEMENT CHARACTER}", text)
