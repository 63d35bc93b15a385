"""Routes for an order's frames."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from design.editor.frame_form import FrameInput
from design.frames.output import frame_json
from design.report.layout import FORMS
from design.services import analysis_of_stored, frame_report
from gofro.accounts.roles import Permission
from gofro.core.i18n import current_language
from gofro.web.api import FILE, OBJECT, Api, ReadApi
from gofro.web.downloads import download
from gofro.web.listing import whole_number
from orders.api.orders import VERSION, FrameSerializer, required_version
from orders.links import FRAMES
from orders.models import Link, Order
from orders.services.frames import remove_frame, save_frame
from orders.validation import validated


def _saved(view: Api, order: Order, link: Link | None = None, version: int | None = None) -> dict[str, Any]:
    given = validated(FrameInput, view.request.data)
    saved, notes = save_frame(view.user, order, given.frame, link, version, given.members)
    return {**FrameSerializer(saved).data, "warnings": list(map(str, notes))}


class OrderFrames(Api):
    """The part of `OrderDesign` that concerns frames."""

    @extend_schema(request=FrameInput, responses={201: FrameSerializer})
    @action(detail=True, methods=["post"], url_path="frames")
    def add_frame(self, request: Request, pk: str) -> Response:
        """A frame as in the order file. `members` are added to the order with it."""
        return Response(_saved(self, self.get_object()), status=201)


class Frames(ReadApi):
    queryset = Link.objects.filter(kind=FRAMES, removed=False)
    serializer_class = FrameSerializer
    filter_backends = ()
    permissions = {
        **dict.fromkeys(("list", "retrieve"), Permission.VIEW),
        **dict.fromkeys(("update", "destroy"), Permission.EDIT_ORDERS),
        **dict.fromkeys(("analysis", "report"), Permission.SEE_DRAFTS),
    }

    def get_queryset(self) -> QuerySet[Link]:
        order_id = whole_number(self.request.query_params.get("order_id"))
        return super().get_queryset().filter(**{"order_id": order_id} if order_id else {})

    @extend_schema(parameters=[OpenApiParameter("order_id", int)])
    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return super().list(request, *args, **kwargs)

    @extend_schema(request=FrameInput, parameters=[VERSION])
    def update(self, request: Request, pk: str) -> Response:
        """Voids the checks, approvals and drawings of its members."""
        link = self.get_object()
        return Response(_saved(self, link.order, link, required_version(request)))

    @extend_schema(parameters=[VERSION])
    def destroy(self, request: Request, pk: str) -> Response:
        """Its members stay in the order, with their length and quantity and with no forces."""
        remove_frame(self.user, self.get_object(), required_version(request))
        return Response(status=204)

    @extend_schema(responses=OBJECT)
    @action(detail=True)
    def analysis(self, request: Request, pk: str) -> Response:
        """As one frame of `gofro analyse`."""
        return Response(frame_json(analysis_of_stored(self.get_object())))

    @extend_schema(parameters=[OpenApiParameter("form", enum=FORMS)], responses=FILE)
    @action(detail=True)
    def report(self, request: Request, pk: str) -> HttpResponseBase:
        link = self.get_object()
        pdf = frame_report(link, current_language(), request.query_params.get("form", "full"))
        return download(pdf, f"{link.order.number}-{link}.pdf")
