"""What the previews of a table and of a roster both do with the file that waits in them."""

from collections.abc import Mapping
from typing import Any

from flask import flash, redirect, render_template
from flask.typing import ResponseReturnValue

from gradebook.importing import uploads
from sheets.translation import _
from web.forms.previews import UploadForm
from web.service import database


def show_again(form: UploadForm[Any], choices: Mapping[str, str], address: str) -> ResponseReturnValue:
    """Nothing is saved that its preview has not shown."""
    uploads.remember_choices(database(), form.upload, choices)
    if form.save.value:
        flash(_("Nothing is saved yet. Check the preview with your corrections, then save."), "warning")
    return redirect(address)


def file_is_gone(_error: Exception) -> ResponseReturnValue:
    title = _("This file is no longer here")
    advice = _(
        "It has been imported or discarded, or has waited for more than a day. Nothing was done with it just now."
    )
    return render_template("error.html", title=title, advice=advice, typed={}), 404
