"""What the API's view sets share."""

from collections.abc import Iterator
from typing import IO, Any

from drf_spectacular.types import OpenApiTypes
from rest_framework import mixins, serializers
from rest_framework.pagination import PageNumberPagination
from rest_framework.parsers import BaseParser
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from gofro.core.errors import InputError, Problem, UserError
from gofro.core.i18n import Text, current_language
from gofro.core.json_text import parse_json
from gofro.core.limits import MAX_FILE_BYTES, check_file_size
from gofro.web.middleware import status_of

FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}
OBJECT = OpenApiTypes.OBJECT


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

    def valid(self, serializer: type[serializers.BaseSerializer[Any]], instance: Any = None, **options: Any) -> dict[str, Any]:
        """The request's data. A key that is not known is an error, as in the order file."""
        checked = serializer(instance, data=self.request.data, **options)
        checked.is_valid(raise_exception=True)
        if unknown := set(self.request.data) - set(getattr(checked, "fields", ())):
            raise InputError(Text("Unknown key."), min(unknown)[:60])
        return dict(checked.validated_data)

    def shown(self, instance: Any) -> Response:
        return Response(self.get_serializer(instance).data)

    def created(self, instance: Any) -> Response:
        return Response(self.get_serializer(instance).data, status=201)


class ReadApi(mixins.ListModelMixin, mixins.RetrieveModelMixin, Api):
    pass
