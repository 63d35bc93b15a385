from dataclasses import asdict

from django.http import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from catalog import services
from catalog.listing import AT_LEAST, AT_MOST, EQUAL, find_profiles, profiles_xlsx
from catalog.models import AddedSteel
from catalog.properties import properties
from catalog.views import requested_profile
from gofro.accounts.roles import Permission
from gofro.web.api import FILE, OBJECT, Api
from gofro.web.downloads import download

_FILTERS = [OpenApiParameter(name, float) for name in (*EQUAL, *AT_LEAST, *AT_MOST)] + [
    OpenApiParameter("q"),
    OpenApiParameter("ordering"),
]


class Profiles(Api):
    permissions = dict.fromkeys(("list", "retrieve", "export"), Permission.VIEW)
    lookup_field, lookup_value_regex, filter_backends = "mark", "(?!export/).+", ()

    @extend_schema(
        operation_id="profiles_list", parameters=[*_FILTERS, OpenApiParameter("page", int)], responses=OBJECT
    )
    def list(self, request: Request) -> Response:
        """The standard profiles."""
        return self.get_paginated_response(
            self.paginate_queryset([row for _, row in find_profiles(request.query_params)])
        )

    @extend_schema(
        parameters=[OpenApiParameter("mark", str, "path"), OpenApiParameter("web_mm", float)], responses=OBJECT
    )
    def retrieve(self, request: Request, mark: str) -> Response:
        """Any mark within the supply limits, as `gofro profile` gives it."""
        return Response(properties(requested_profile({**request.query_params.dict(), "mark": mark})))

    @extend_schema(parameters=_FILTERS, responses=FILE)
    @action(detail=False)
    def export(self, request: Request) -> HttpResponseBase:
        return download(profiles_xlsx([row for _, row in find_profiles(request.query_params)]), "profiles.xlsx")


class SteelSerializer(serializers.ModelSerializer[AddedSteel]):
    class Meta:
        model = AddedSteel
        fields = ("grade", "use", "from_mm", "to_mm", "design_mpa", "yield_mpa", "tensile_mpa", "source")


class Steels(Api):
    serializer_class = SteelSerializer
    permissions = {"list": Permission.VIEW, "create": Permission.ADMINISTER}
    filter_backends = ()

    def list(self, request: Request) -> Response:
        return self.get_paginated_response(self.paginate_queryset([asdict(row) for row in services.steel_book().rows]))

    def create(self, request: Request) -> Response:
        return self.created(services.add_steel(self.user, **self.valid(SteelSerializer)))
