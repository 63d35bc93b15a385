from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from drawings import services, views
from drawings.models import Drawing, JointSheet, Sheet
from drawings.tasks import start_drawing
from gofro.accounts.roles import Permission
from gofro.jobs.api import accepted, starts_a_job
from gofro.web.api import FILE, Api, ReadApi
from gofro.web.listing import whole_number
from gofro.web.views import site_url
from orders.kinds import KINDS
from orders.models import Order


class SheetSerializer(serializers.ModelSerializer[Sheet]):
    class Meta:
        model = Sheet
        fields = ("page", "format", "dxf_sha256")


class DrawingSerializer(serializers.ModelSerializer[Drawing]):
    status = serializers.CharField(help_text="draft, issued or superseded")
    revision_number = serializers.IntegerField(help_text="As the title block prints it; 0 on a first issue")
    mass_kg = serializers.FloatField(source="summary.mass_kg")
    sheets = SheetSerializer(many=True)

    class Meta:
        model = Drawing
        fields = (
            "id",
            "order_id",
            "mark",
            "number",
            "issue",
            "revision_number",
            "status",
            "mass_kg",
            "sheets",
            "parts",
            "created_at",
        )


class JointSheetSerializer(serializers.ModelSerializer[JointSheet]):
    status = serializers.CharField(help_text="draft, issued or superseded")
    revision_number = serializers.IntegerField(help_text="As the title block prints it; 0 on a first issue")

    class Meta:
        model = JointSheet
        fields = (
            "id",
            "order_id",
            "name",
            "first",
            "second",
            "number",
            "issue",
            "revision_number",
            "status",
            "summary",
            "format",
            "dxf_sha256",
            "created_at",
        )


class DrawSerializer(serializers.Serializer[Any]):
    issue = serializers.BooleanField(default=False)


class OrderDrawings(Api):
    queryset = Order.objects.all()
    filter_backends = ()
    permissions = {"draw": Permission.DRAW, "drawing_set": Permission.VIEW}

    @extend_schema(request=DrawSerializer, responses=starts_a_job)
    @action(detail=True, methods=["post"])
    def draw(self, request: Request, pk: str) -> Response:
        return accepted(start_drawing(self.user, self.get_object(), site_url(request), **self.valid(DrawSerializer)))

    @extend_schema(parameters=[OpenApiParameter("type", enum=["zip", "pdf"])], responses=FILE)
    @action(detail=True, url_path="drawing-set")
    def drawing_set(self, request: Request, pk: str) -> HttpResponseBase:
        return views.set_download(
            self.get_object(), self.user, "pdf" if request.query_params.get("type") == "pdf" else "zip"
        )


class Drawings(ReadApi):
    """Shop and inspectors see only those in force."""

    queryset = Drawing.objects.none()
    serializer_class = DrawingSerializer
    filterset_fields = ("order_id",)
    permissions = dict.fromkeys(("list", "retrieve", "file", "typical"), Permission.VIEW)

    def get_queryset(self) -> QuerySet[Drawing]:
        return (
            services.visible_drawings(self.user).prefetch_related("sheets").order_by("pk")
            if self.user.is_authenticated
            else self.queryset
        )

    @extend_schema(
        parameters=[
            OpenApiParameter("type", enum=["dxf", "pdf", "svg", "nc1", "contour"]),
            OpenApiParameter("number", int, description="A page, or a part's position"),
        ],
        responses=FILE,
    )
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponseBase:
        query = request.query_params
        return views.drawing_download(
            self.get_object(), query.get("type", "dxf"), whole_number(query.get("number")) or 1
        )

    @extend_schema(
        parameters=[OpenApiParameter("mark", required=True), OpenApiParameter("kind", enum=list(KINDS))], responses=FILE
    )
    @action(detail=False)
    def typical(self, request: Request) -> HttpResponseBase:
        """A profile's section or, with `kind`, a typical node or opening on it."""
        return views.typical_download(request.query_params)


class JointSheets(ReadApi):
    """Each joint, assembled. `first` and `second` are its marks' drawings. Shop and inspectors see those in force."""

    queryset = JointSheet.objects.none()
    serializer_class = JointSheetSerializer
    filterset_fields = ("order_id",)
    permissions = dict.fromkeys(("list", "retrieve", "file"), Permission.VIEW)

    def get_queryset(self) -> QuerySet[JointSheet]:
        return services.visible_joint_sheets(self.user).order_by("pk") if self.user.is_authenticated else self.queryset

    @extend_schema(parameters=[OpenApiParameter("type", enum=["dxf", "pdf", "svg"])], responses=FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponseBase:
        return views.joint_download(self.get_object(), request.query_params.get("type", "dxf"))
