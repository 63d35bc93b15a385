from typing import Any

from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from catalog.services import steel_book
from design import services, tasks
from design.checking import check_members
from design.details.member_details import allowed_stretches
from design.estimates import estimate, replace_beam
from design.frames.of_order import analyses_of
from design.frames.output import frames_json
from design.frames_api import OrderFrames
from design.joints_api import OrderJoints
from design.models import Selection
from design.report.layout import FORMS
from design.results import MemberResult, order_json
from design.selection import choices_json, select_profiles
from design.views.estimates import EstimateForm, ReplaceForm
from design.views.results import alternative_rows, under_every_code
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError
from gofro.core.i18n import LANGUAGES, Text, current_language
from gofro.jobs.api import accepted, starts_a_job
from gofro.web.api import OBJECT, Api, serializer_of
from orders.member import Order as ReadOrder
from orders.models import Order
from orders.order_file import order_from_data
from orders.schema import OrderSpec
from orders.services.members import state_of

_MOST_MEMBERS = 50
_MOST_FRAMES = 5
_SPECIAL_HEIGHTS = OpenApiParameter("special_heights", bool)


class WaiverSerializer(serializers.Serializer[Any]):
    mark = serializers.CharField(max_length=40)
    reason = serializers.CharField(max_length=2000)
    customers_design = serializers.BooleanField(default=False)


class ApprovalSerializer(serializers.Serializer[Any]):
    waivers = WaiverSerializer(many=True, required=False)
    state = serializers.CharField(
        required=False, max_length=40, help_text="As the check gave it; 409 if the order has changed."
    )


class ReportSerializer(serializers.Serializer[Any]):
    language = serializers.ChoiceField(LANGUAGES, required=False)
    form = serializers.ChoiceField(FORMS, default="full")


class SelectSerializer(serializers.Serializer[Any]):
    special_heights = serializers.BooleanField(default=False)


class OrderDesign(OrderFrames, OrderJoints):
    """Routes under /orders/{id}/."""

    queryset = Order.objects.all()
    filter_backends = ()
    permissions = {
        **dict.fromkeys(("check", "report", "selection"), Permission.CALCULATE),
        **dict.fromkeys(("select", "apply_selection", "add_frame", "add_joint"), Permission.EDIT_ORDERS),
        **dict.fromkeys(("last_check", "joints"), Permission.SEE_DRAFTS),
        "approve": Permission.APPROVE,
    }

    @extend_schema(request=None, responses=starts_a_job)
    @action(detail=True, methods=["post"])
    def check(self, request: Request, pk: str) -> Response:
        return accepted(tasks.start_check(self.user, self.get_object()))

    @extend_schema(responses=OBJECT)
    @check.mapping.get
    def last_check(self, request: Request, pk: str) -> Response:
        """As `gofro check` gives it. A member with no current check has not passed."""
        order = self.get_object()
        members = [
            {
                "mark": standing.revision.member.mark,
                **(standing.check.shown if standing.check else {"passed": False, "status": "unchecked", "checks": []}),
                "approved": bool(standing.approval),
                "waiver": standing.approval.waiver if standing.approval else "",
            }
            for standing in services.standings(order.current_revisions())
        ]
        return Response(
            {
                "passed": bool(members) and all(m["passed"] for m in members),
                "code": order.code,
                "state": state_of(order),
                "members": members,
            }
        )

    @extend_schema(request=ApprovalSerializer, responses=OBJECT)
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, pk: str) -> Response:
        order, values = self.get_object(), self.valid(ApprovalSerializer)
        waivers = {
            one["mark"]: services.Waiver(one["reason"], one["customers_design"]) for one in values.get("waivers", ())
        }
        services.approve(self.user, order, waivers, values.get("state"))
        return self.last_check(request, pk)

    @extend_schema(request=ReportSerializer, responses=starts_a_job)
    @action(detail=True, methods=["post"])
    def report(self, request: Request, pk: str) -> Response:
        """The PDF is the job's file."""
        order, values = self.get_object(), self.valid(ReportSerializer)
        return accepted(tasks.start_report(self.user, order, values.get("language", order.language), values["form"]))

    @extend_schema(request=SelectSerializer, responses=starts_a_job)
    @action(detail=True, methods=["post"], url_path="selection")
    def select(self, request: Request, pk: str) -> Response:
        return accepted(tasks.start_selection(self.user, self.get_object(), **self.valid(SelectSerializer)))

    @extend_schema(responses=OBJECT)
    @select.mapping.get
    def selection(self, request: Request, pk: str) -> Response:
        """As `gofro select` gives it, with each member's governing check."""
        order = self.get_object()
        if found := Selection.objects.filter(order=order, state=state_of(order)).first():
            return Response(found.result[current_language()])
        raise Http404

    @extend_schema(request=None, responses=OBJECT)
    @action(detail=True, methods=["post"], url_path="selection/apply")
    def apply_selection(self, request: Request, pk: str) -> Response:
        return Response({"changed": services.apply_selection(self.user, self.get_object())})


class Calculations(Api):
    """An order file's JSON in, a result out; nothing is stored."""

    permissions = dict.fromkeys(
        ("check", "analyse", "select", "codes", "alternatives", "estimate", "replace"), Permission.CALCULATE
    )

    def _order(self, most: int = _MOST_MEMBERS) -> ReadOrder:
        order = order_from_data(self.request.data, steel_book())
        if not 1 <= len(order.members) <= most:
            raise InputError(
                Text("Send from 1 to %(limit)s members. A larger order is checked as a job.", limit=most), "members"
            )
        if len(order.frames) > _MOST_FRAMES:
            cause = Text("Send at most %(limit)s frames. A larger order is checked as a job.", limit=_MOST_FRAMES)
            raise InputError(cause, "frames")
        return order

    @property
    def _special_heights(self) -> bool:
        return self.request.query_params.get("special_heights") == "true"

    @extend_schema(request=OrderSpec, responses=OBJECT)
    @action(detail=False, methods=["post"])
    def check(self, request: Request) -> Response:
        order = self._order()
        return Response(order_json(check_members(order.members, order.basis), order.basis))

    @extend_schema(request=OrderSpec, responses=OBJECT)
    @action(detail=False, methods=["post"])
    def analyse(self, request: Request) -> Response:
        """As `gofro analyse` gives it."""
        return Response(frames_json(analyses_of(self._order())))

    @extend_schema(request=OrderSpec, parameters=[_SPECIAL_HEIGHTS], responses=OBJECT)
    @action(detail=False, methods=["post"])
    def select(self, request: Request) -> Response:
        order = self._order()
        return Response(
            choices_json(
                select_profiles(order.members, order.basis, special_heights=self._special_heights), order.basis
            )
        )

    @extend_schema(request=OrderSpec, responses=OBJECT)
    @action(detail=False, methods=["post"])
    def codes(self, request: Request) -> Response:
        """One member under every code, with the stretches where each of its openings is allowed."""
        order = self._order(1)

        def shown(result: MemberResult | InputError) -> dict[str, Any]:
            if isinstance(result, InputError):
                return {"passed": False, "error": str(result)}
            return {
                **result.as_json(),
                "allowed_mm": [allowed_stretches(result, opening) for opening in result.member.spec.openings],
            }

        return Response(
            {
                code: shown(result)
                for code, result in under_every_code(order.members[0], order.basis.national_set).items()
            }
        )

    @extend_schema(request=OrderSpec, parameters=[_SPECIAL_HEIGHTS], responses=OBJECT)
    @action(detail=False, methods=["post"])
    def alternatives(self, request: Request) -> Response:
        """The best profile at each height, for one member."""
        order = self._order(1)
        return Response(
            {
                "alternatives": alternative_rows(
                    order.members[0], order.basis, self.user, special_heights=self._special_heights
                )
            }
        )

    @extend_schema(request=serializer_of(EstimateForm), responses=OBJECT)
    @action(detail=False, methods=["post"])
    def estimate(self, request: Request) -> Response:
        return Response(estimate(self.user, self.valid(serializer_of(EstimateForm))))

    @extend_schema(request=serializer_of(ReplaceForm), responses=OBJECT)
    @action(detail=False, methods=["post"])
    def replace(self, request: Request) -> Response:
        return Response(replace_beam(self.user, self.valid(serializer_of(ReplaceForm))))
