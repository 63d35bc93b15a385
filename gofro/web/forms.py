"""Forms whose labels are `Text`s and whose numbers are read as people type them."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from gofro.core.errors import InputError, Problem, UserError, at
from gofro.core.i18n import Text, local_number, tr
from gofro.core.limits import check_file_size
from gofro.core.numbers import parse_number
from gofro.core.printable import require_printable
from gofro.core.spelling import tidy
from gofro.web.middleware import status_of

Form = forms.Form


class NumberField(forms.DecimalField):
    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        try:
            return parse_number(str(value)) if str(value or "").strip() or value == 0 else None
        except InputError as error:
            raise forms.ValidationError(str(error)) from None

    def prepare_value(self, value: Any) -> Any:
        return local_number(value) if isinstance(value, int | float | Decimal) else value


class TextField(forms.CharField):
    def validate(self, value: Any) -> None:
        super().validate(value)
        try:
            require_printable(value or "")
        except InputError as error:
            raise forms.ValidationError(str(error)) from None


class LineField(TextField):
    def to_python(self, value: Any) -> str:
        return tidy(super().to_python(value) or "")


def line(label: Any, longest: int = 200, **options: Any) -> forms.CharField:
    return LineField(label=label, max_length=longest, **options)


def paragraph(label: Any, **options: Any) -> forms.CharField:
    return TextField(label=label, max_length=2000, widget=forms.Textarea({"rows": 3}), **options)


def pasted(label: Any) -> forms.CharField:
    return forms.CharField(label=label, required=False, strip=False, widget=forms.Textarea({"rows": 5, "wrap": "off"}))


def number(label: Any, least: float = 0, most: float = 10**9, places: int = 3, **options: Any) -> NumberField:
    return NumberField(
        label=label, min_value=Decimal(str(least)), max_value=Decimal(str(most)), decimal_places=places, **options
    )


def whole(label: Any, least: int = 0, most: int = 10**6, **options: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=least, max_value=most, **options)


def hidden_number(**options: Any) -> forms.IntegerField:
    return forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=10**9, **options)


def choice(label: Any, titles: Mapping[Any, Any], **options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=list(titles.items()), **options)


def ticks(label: Any) -> forms.MultipleChoiceField:
    """The page gives it its choices."""
    return forms.MultipleChoiceField(label=label, widget=forms.CheckboxSelectMultiple)


def flag(label: Any, **options: Any) -> forms.BooleanField:
    return forms.BooleanField(label=label, required=False, **options)


def day(label: Any, **options: Any) -> forms.DateField:
    return forms.DateField(label=label, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **options)


def upload(label: Any, accept: str, **options: Any) -> forms.FileField:
    return forms.FileField(label=label, widget=forms.FileInput({"accept": accept}), **options)


TABLE_FILES = ".xlsx,.xlsb,.xls,.ods,.csv,.tsv,.txt"


def content_of(file: UploadedFile) -> bytes:
    with at(file.name or ""):
        check_file_size(file.size or 0)
    content: bytes = file.read()
    return content


def _labelled(problem: Problem, form: forms.Form) -> Problem:
    """A service names a field as the API does; on a page it goes by its label."""
    field = form.fields.get(problem.place[0]) if len(problem.place) == 1 and isinstance(problem.place[0], str) else None
    return Problem(problem.cause, (str(field.label),)) if field and field.label else problem


def submit(
    request: HttpRequest,
    form_class: Callable[..., forms.Form],
    save: Callable[[dict[str, Any]], HttpResponse],
    title: str | Text,
    *,
    initial: Mapping[str, Any] | None = None,
    template: str = "web/form.html",
    **context: Any,
) -> HttpResponse:
    """Shows a form and saves it. If saving is refused, the form comes back as it was typed, with the causes."""
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form, problems, status = form_class(*posted, initial=initial), [], 400 if posted else 200
    if form.is_valid():
        try:
            return save(form.cleaned_data)
        except UserError as error:
            problems, status = [_labelled(problem, form) for problem in error.problems], status_of(error)
    return render(
        request,
        template,
        {"form": form, "problems": problems, "title": title, "button": tr("Save"), **context},
        status=status,
    )
