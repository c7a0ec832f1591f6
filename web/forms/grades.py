"""The forms of a course's gradebook."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import wtforms

from gradebook.grades.columns import ColumnSheet
from gradebook.grades.scales import BANDS_OF, SCALE_NAMES, USUAL_THRESHOLDS, Scale
from gradebook.grades.scheme import MAX_DROPS, Syllabus, Weighting
from gradebook.grades.totals import Category, Grading, Item
from gradebook.tables import Assignment, Student
from gradebook.tables.grades import GradeColumn as GradeColumn
from grader.messages import Message
from sheets.translation import _
from variants.importing import points_table
from variants.importing.points_table import Entered
from web.forms.base import NewForm, StaffForm, Texts, digest
from web.forms.fields import (
    DecimalNumber,
    Field,
    File,
    Flag,
    OptionalNumber,
    Percentage,
    Radio,
    Text,
    TextLine,
    Ticks,
    Whole,
)
from web.forms.marks import Points


class GradingForm(StaffForm[Syllabus]):
    by_points = Radio(
        Message("Each work counts"),
        options={
            "weights": Message("by its weight alone"),
            "points": Message("by the points that it is out of, times its weight"),
        },
        required=True,
    )
    scale = Radio(Message("Grade scale"), options=SCALE_NAMES, required=True)

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        for item in self.subject.items:
            yield f"weight-{item.key}", DecimalNumber(Message("Relative weight").at(item.title), blank=1)
            yield f"category-{item.key}", TextLine(Message("Category").at(item.title))
            if isinstance(item.record, Assignment) and item.record.needs_acceptance:
                yield f"admits-{item.key}", Flag(Message("Needed for admission").at(item.title))
        for name, key in self.category_keys.items():
            yield f"weight-{key}", OptionalNumber(Message("Relative weight").at(name))
            yield f"drops-{key}", Whole(Message("Drop the lowest").at(name), low=0, high=MAX_DROPS)
        for scale, usual in USUAL_THRESHOLDS.items():
            for place in range(len(usual)):
                grade = BANDS_OF[scale][place] if scale in BANDS_OF else None
                label = Message("{grade} from, %", grade=grade) if grade else Message("Pass mark, %")
                yield f"from-{scale}-{place}", Percentage(label)

    @cached_property
    def category_keys(self) -> dict[str, str]:
        return {name: digest(name)[1:] for name in self.subject.categories}

    def threshold_fields(self, scale: Scale) -> list[Any]:
        return [self[f"from-{scale}-{place}"] for place in range(len(USUAL_THRESHOLDS[scale]))]

    def stored(self) -> Texts:
        scheme = self.subject.scheme
        texts = {"by_points": "points" if scheme.by_points else "weights", "scale": scheme.scale.value}
        for item in self.subject.items:
            texts[f"weight-{item.key}"] = DecimalNumber.text(item.record.weight)
            texts[f"category-{item.key}"] = item.category
            texts[f"admits-{item.key}"] = Flag.text(item.admits_to_exam)
        for name, key in self.category_keys.items():
            weight, drops = scheme.category(name)
            texts[f"weight-{key}"], texts[f"drops-{key}"] = OptionalNumber.text(weight), str(drops)
        for scale, lowest in (USUAL_THRESHOLDS | {scheme.scale: scheme.thresholds}).items():
            texts |= {f"from-{scale}-{place}": DecimalNumber.text(each) for place, each in enumerate(lowest)}
        return texts

    def facts(self) -> dict[str, str]:
        """A box that the page did not have would be taken as cleared."""
        return {
            _("Needed for admission"): "; ".join(
                item.title for item in self.subject.items if item.admits_to_exam
            )
        }

    @property
    def scheme(self) -> Grading:
        categories = {
            name: Category(self.value_of(f"weight-{key}"), self.value_of(f"drops-{key}"))
            for name, key in self.category_keys.items()
        }
        thresholds = [round(each.value * 100, 6) for each in self.threshold_fields(self.scale.value)]
        return Grading(self.by_points.value == "points", self.scale.value, thresholds, categories)

    @property
    def weightings(self) -> dict[str, Weighting]:
        return {
            key: Weighting(
                self.value_of(f"weight-{key}"),
                self.value_of(f"category-{key}"),
                f"admits-{key}" in self and self.value_of(f"admits-{key}"),
            )
            for key in (item.key for item in self.subject.items)
            if f"weight-{key}" in self
        }


class ColumnForm(StaffForm[GradeColumn | None]):
    title = TextLine(Message("Title"), Message("An exam, a lab or attendance, for example."), required=True)
    max_points = Points(Message("Out of"))
    is_shown = Flag(Message("Students see their points"))

    def initial(self) -> Texts:
        return {"max_points": "100", "is_shown": Flag.text(True)}

    def stored(self) -> Texts:
        if (column := self.subject) is None:
            return {}
        return {
            "title": column.title,
            "max_points": Points.text(column.max_points),
            "is_shown": Flag.text(column.is_shown),
        }

    @property
    def settings(self) -> tuple[str, float, bool]:
        return self.title.value, self.max_points.value, self.is_shown.value


class _Cell(Field[Entered | None], wtforms.StringField):
    attributes: Mapping[str, object] = {"autocomplete": "off", "maxlength": 20}

    def __init__(self, label: str, most: float, **more: Any) -> None:
        super().__init__(label, **more)
        self._most = most

    def read(self, texts: Sequence[str]) -> Entered | None:
        return points_table.read_points(texts[0], self._most)


def cell_text(points: Entered | None) -> str:
    return _("absent") if isinstance(points, str) else OptionalNumber.text(points)


class EnteringForm(StaffForm[ColumnSheet]):
    """For one page of students, which two examiners may fill at once."""

    merges = True

    def __init__(self, read: Callable[[], ColumnSheet], students: Sequence[Student]) -> None:
        self.students = students
        super().__init__(read)

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        for student in self.students:
            yield f"points-{student.id}", _Cell(student.name, self.subject.column.max_points)

    def stored(self) -> Texts:
        return {f"points-{each.id}": cell_text(self.subject.points.get(each.id)) for each in self.students}

    def facts(self) -> dict[str, str]:
        """Points typed for a student who has since moved to another page would be lost."""
        return {
            _("Out of"): Points.text(self.subject.column.max_points),
            _("Students"): digest(repr([each.id for each in self.students])),
        }

    @property
    def points(self) -> dict[int, Entered | None]:
        """Only those that are edited."""
        stored = self.stored()
        names = {each.id: f"points-{each.id}" for each in self.students}
        return {id: self.value_of(name) for id, name in names.items() if self[name].data != stored[name]}


class PointsFileForm(NewForm):
    file = File(Message("File"), Message("Excel, Word, OpenDocument or CSV."))
    pasted = Text(Message("Or paste the table"))
    sheet = TextLine()
    id_column = TextLine(name="id-column")
    column = TextLine()
    confirm = TextLine()  # stands for the changes that the preview showed


class ExcusalsForm(StaffForm[Mapping[Item, bool]]):
    excused = Ticks(
        Message("Excused"), Message("Excused work is left out of the total, and is not needed for admission.")
    )

    def prepare(self) -> None:
        self.excused.offer({item.key: item.title for item in self.subject})

    def stored(self) -> Texts:
        return {"excused": [item.key for item, is_excused in self.subject.items() if is_excused]}
