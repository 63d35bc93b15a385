"""What the API's view sets share."""

from functools import cache
from typing import Any

from django import forms
from drf_spectacular.types import OpenApiTypes
from rest_framework import mixins, serializers
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Text, current_language
from gofro.core.printable import require_printable_fields
from gofro.web.listing import whole_number

FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}
OBJECT = OpenApiTypes.OBJECT


def version_field() -> serializers.IntegerField:
    """For a row whose writers may say which version of it they read."""
    about = "In a write, the version that you read; 409 if it has changed."
    return serializers.IntegerField(required=False, min_value=0, max_value=10**9, help_text=about)


class LocalizedField(serializers.CharField):
    """A text that is stored in every language."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{**options, "read_only": True})

    def to_representation(self, value: Any) -> str:
        return str(value.get(current_language(), ""))


class Reference(serializers.PrimaryKeyRelatedField[Any]):
    """A row by its id."""

    def __init__(self, model: Any = None, **options: Any) -> None:
        options.setdefault("queryset", model.objects.all() if model else None)
        options.setdefault("pk_field", serializers.IntegerField(min_value=1, max_value=2**62))
        super().__init__(**options)


class Api(GenericViewSet[Any]):
    """`permissions` names one per action; an action that it leaves out is closed."""

    permissions: dict[str, Any] = {}
    lookup_value_regex = "[0-9]{1,18}"

    @property
    def user(self) -> Any:
        return self.request.user

    def valid(
        self, serializer: type[serializers.BaseSerializer[Any]], instance: Any = None, **options: Any
    ) -> dict[str, Any]:
        """The request's data. A key that is not known is an error, as in the order file."""
        checked = serializer(instance, data=self.request.data, **options)
        checked.is_valid(raise_exception=True)
        if unknown := set(self.request.data) - set(getattr(checked, "fields", ())):
            raise InputError(Text("Unknown key."), min(unknown)[:60])
        values = dict(checked.validated_data)
        require_printable_fields({name: value for name, value in values.items() if name != "password"})
        return values

    def version_in_query(self) -> int | None:
        given = self.request.query_params.get("version")
        if given is not None and whole_number(given) is None:
            raise InputError(Text("The value %(value)s is not valid.", value=quoted(given)), "version")
        return whole_number(given)

    def shown(self, instance: Any) -> Response:
        return Response(self.get_serializer(instance).data)

    def created(self, instance: Any) -> Response:
        return Response(self.get_serializer(instance).data, status=201)


class ReadApi(mixins.ListModelMixin, mixins.RetrieveModelMixin, Api):
    pass


def _api_field(field: Any) -> serializers.Field[Any, Any, Any, Any]:
    options: dict[str, Any] = {"required": field.required}
    limits: dict[str, Any] = {name: getattr(field, name, None) for name in ("min_value", "max_value")}
    if isinstance(field, forms.ModelChoiceField):
        many = isinstance(field, forms.ModelMultipleChoiceField)
        return (
            Reference(queryset=field.queryset, many=many, allow_empty=False, **options)
            if many
            else Reference(queryset=field.queryset, **options)
        )
    if isinstance(field, forms.MultipleChoiceField):
        return serializers.ListField(child=serializers.CharField(max_length=60), allow_empty=False, max_length=500)
    if isinstance(field, forms.ChoiceField):
        return serializers.ChoiceField([key for key, _ in field.choices if key or not field.required], **options)  # type: ignore[union-attr, misc]
    if isinstance(field, forms.DecimalField):
        return serializers.DecimalField(15, field.decimal_places, **limits, **options)
    if isinstance(field, forms.IntegerField):
        return serializers.IntegerField(**limits, **options)
    if isinstance(field, forms.BooleanField):
        return serializers.BooleanField(default=False)
    for form_field, api_field in ((forms.DateField, serializers.DateField), (forms.FileField, serializers.FileField)):
        if isinstance(field, form_field):
            return api_field(**options)
    return serializers.CharField(max_length=field.max_length, allow_blank=not field.required, **options)


@cache
def serializer_of(form: type[forms.Form]) -> type[serializers.Serializer[Any]]:
    """A route takes the fields of its page's form, so that the two cannot drift apart."""
    fields = {name: _api_field(field) for name, field in form.base_fields.items()}
    return type(form.__name__.removesuffix("Form") + "Input", (serializers.Serializer,), fields)
