"""The fields of the topics' settings, for a course or an assignment."""

from collections.abc import Iterator
from typing import Any

from grader.topics import SETTINGS, TopicSettings
from web.forms.base import StaffForm, Subject
from web.forms.fields import Choice


class TopicSettingsForm(StaffForm[Subject]):
    def more_fields(self) -> Iterator[tuple[str, Any]]:
        for name, setting in SETTINGS.items():
            options = {id: option.label for id, option in setting.options.items()}
            yield name, Choice(setting.label, options=options, required=True)

    @property
    def topic_fields(self) -> list[Any]:
        return [self[name] for name in SETTINGS]

    @property
    def signs(self) -> TopicSettings:
        return TopicSettings(**{field.name: field.value for field in self.topic_fields})
