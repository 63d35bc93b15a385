from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from catalog.services import steel_book
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from gofro.web.api import FILE, OBJECT, ReadApi, version_field
from gofro.web.forms import content_of
from gofro.web.listing import whole_number
from orders.force_tables import PROGRAMS
from orders.imported_cases import parse_cases
from orders.links import LINK_KINDS
from orders.models import Customer, Link, Member, Order, Revision, Upload
from orders.order_file import order_from_data, require_stated_grades
from orders.schema import MemberSpec, OrderSpec
from orders.services import life, members
from orders.services.imports import Reading, read_upload
from orders.validation import validated
from orders.views.orders import exported

VERSION = OpenApiParameter(
    "version", int, required=True, description="The version that you read; 409 if it has changed."
)


class CustomerSerializer(serializers.ModelSerializer[Customer]):
    version = version_field()

    class Meta:
        model = Customer
        fields = ("id", "name", "contacts", "version")


class OrderSerializer(serializers.ModelSerializer[Order]):
    order = serializers.CharField(source="number", max_length=40)
    customer = serializers.CharField(source="customer_name", max_length=200, allow_blank=True)

    class Meta:
        model = Order
        fields = ("id", "order", "customer", *life.ORDER_FIELDS[1:], "status", "version", "is_example", "created_at")
        read_only_fields = ("status", "is_example")


class MemberSerializer(serializers.ModelSerializer[Revision]):
    """With the member's own fields, as in the order file."""

    id = serializers.IntegerField(source="member_id")
    order_id = serializers.IntegerField(source="member.order_id")
    version = serializers.IntegerField(source="number")

    class Meta:
        model = Revision
        fields = ("id", "order_id", "version")

    def to_representation(self, instance: Revision) -> dict[str, Any]:
        return {**super().to_representation(instance), **instance.spec}


class FrameSerializer(serializers.ModelSerializer[Link]):
    """With the frame's own fields, as in the order file."""

    order_id = serializers.IntegerField()

    class Meta:
        model = Link
        fields = ("id", "order_id", "version")

    def to_representation(self, instance: Link) -> dict[str, Any]:
        return {**super().to_representation(instance), **instance.spec}


class JointSerializer(FrameSerializer):
    """With the joint's own fields, as in the order file."""


class FullOrderSerializer(OrderSerializer):
    members = serializers.SerializerMethodField()
    frames = FrameSerializer(source="current_frames", many=True, read_only=True)
    joints = JointSerializer(source="current_joints", many=True, read_only=True)

    class Meta(OrderSerializer.Meta):
        fields = (*OrderSerializer.Meta.fields, "members", "frames", "joints")  # type: ignore[assignment]

    @extend_schema_field(MemberSerializer(many=True))
    def get_members(self, order: Order) -> Any:
        return MemberSerializer(order.current_revisions(), many=True).data


class ReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=2000)


class RevisedFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    map = serializers.FileField(required=False, help_text="With a map of elements, the file is a table of forces.")
    program = serializers.ChoiceField(list(PROGRAMS), required=False)
    version = version_field()
    dry_run = serializers.BooleanField(default=False)
    factored = serializers.BooleanField(default=False, help_text="The table's load cases are design combinations.")
    case = serializers.ListField(
        child=serializers.CharField(max_length=300),
        required=False,
        max_length=200,
        help_text="A load case to combine, as NAME=KIND:FACTOR[:GROUP], or NAME=skip; once for each case.",
    )


class OrderFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    order = serializers.CharField(max_length=40, required=False)
    customer = serializers.CharField(max_length=200, required=False)
    code = serializers.CharField(max_length=20, required=False)


def required_version(request: Request) -> int:
    version = whole_number(request.query_params.get("version"))
    if version is None:
        raise InputError(Text("A value is required."), "version")
    return version


def _member_spec(request: Request) -> MemberSpec:
    spec = validated(MemberSpec, request.data)
    require_stated_grades(spec, steel_book())
    return spec


class Customers(ReadApi):
    queryset = Customer.objects.all()
    serializer_class = CustomerSerializer
    permissions = dict.fromkeys(("list", "retrieve", "create", "partial_update"), Permission.CONFIRM_ORDERS)

    def create(self, request: Request) -> Response:
        return self.created(life.save_customer(self.user, None, **self.valid(CustomerSerializer)))

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.shown(
            life.save_customer(self.user, self.get_object(), **self.valid(CustomerSerializer, partial=True))
        )


class Orders(ReadApi):
    queryset = Order.objects.select_related("customer")
    filterset_fields = ("status", "number")
    permissions = {
        **dict.fromkeys(("list", "retrieve"), Permission.VIEW),
        **dict.fromkeys(("create", "partial_update", "import_file", "revise", "add_member"), Permission.EDIT_ORDERS),
        **dict.fromkeys(("confirm", "cancel"), Permission.CONFIRM_ORDERS),
        "export": Permission.SEE_DRAFTS,
    }

    def get_serializer_class(self) -> type[OrderSerializer]:
        return OrderSerializer if self.action == "list" else FullOrderSerializer

    @extend_schema(request=OrderSpec)
    def create(self, request: Request) -> Response:
        """From an order file's JSON."""
        return self.created(members.import_order(self.user, order_from_data(request.data, steel_book())))

    @extend_schema(request=OrderSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """`version` is required."""
        order, values = self.get_object(), self.valid(OrderSerializer, partial=True)
        if "version" not in values:
            raise InputError(Text("A value is required."), "version")
        if "customer_name" in values:
            values["customer"] = values.pop("customer_name")
        return self.shown(members.update_order(self.user, order, **values))

    @extend_schema(request=OrderFileSerializer, responses={201: FullOrderSerializer})
    @action(detail=False, methods=["post"], url_path="import", parser_classes=[MultiPartParser])
    def import_file(self, request: Request) -> Response:
        values = self.valid(OrderFileSerializer)
        read = read_upload(
            Upload(name=values["file"].name, content=content_of(values["file"])), Reading(values.get("code"))
        )
        order = members.import_order(
            self.user, read, number=values.get("order", read.number), customer=values.get("customer", read.customer)
        )
        return Response({**self.get_serializer(order).data, "warnings": list(map(str, read.notes))}, status=201)

    @extend_schema(request=RevisedFileSerializer, responses=OBJECT)
    @action(detail=True, methods=["post"], parser_classes=[MultiPartParser])
    def revise(self, request: Request, pk: str) -> Response:
        """Replace the members with a revised file's, or their forces with an analysis program's. Gives what changed."""
        order, values = self.get_object(), self.valid(RevisedFileSerializer)
        life.require_version(order, values.get("version"))
        state, element_map = members.state_of(order), content_of(values["map"]) if "map" in values else None
        staged = Upload(
            order=order, name=values["file"].name, content=content_of(values["file"]), element_map=element_map
        )
        cases = parse_cases(values.get("case", ()))
        read = read_upload(staged, Reading(program=values.get("program"), factored=values["factored"], cases=cases))
        plan = (
            members.plan_revision(order, read.members)
            if values["dry_run"]
            else members.revise_order(self.user, order, read.members, state)
        )
        links: dict[str, list[Any]] = {kind: [] for kind in LINK_KINDS}
        for one in plan.links:
            links[one.kind].append({"name": one.described.name, "before": one.before, "after": one.after})
        listed = [{"mark": change.mark, "before": change.before, "after": change.after} for change in plan.changes]
        voided = [change.mark for change in plan.voided]
        return Response({"changes": listed, **links, "voided": voided, "warnings": list(map(str, read.notes))})

    @extend_schema(request=MemberSpec, responses={201: MemberSerializer})
    @action(detail=True, methods=["post"], url_path="members")
    def add_member(self, request: Request, pk: str) -> Response:
        member = members.save_member(self.user, self.get_object(), _member_spec(request))
        return Response(MemberSerializer(member.revision).data, status=201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def confirm(self, request: Request, pk: str) -> Response:
        life.confirm(self.user, self.get_object())
        return self.shown(self.get_object())

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        life.cancel(self.user, self.get_object(), **self.valid(ReasonSerializer))
        return self.shown(self.get_object())

    @extend_schema(parameters=[OpenApiParameter("type", enum=["json", "xlsx"])], responses=FILE)
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponseBase:
        return exported(self.get_object(), "xlsx" if request.query_params.get("type") == "xlsx" else "json")


class Members(ReadApi):
    queryset = Revision.objects.current().select_related("member").order_by("member_id")
    serializer_class = MemberSerializer
    lookup_field, lookup_url_kwarg, filter_backends = "member_id", "pk", ()
    permissions = {
        **dict.fromkeys(("list", "retrieve"), Permission.VIEW),
        **dict.fromkeys(("update", "destroy"), Permission.EDIT_ORDERS),
    }

    def get_queryset(self) -> QuerySet[Revision]:
        order_id = whole_number(self.request.query_params.get("order_id"))
        return super().get_queryset().filter(**{"member__order_id": order_id} if order_id else {})

    @extend_schema(request=MemberSpec, parameters=[VERSION])
    def update(self, request: Request, pk: str) -> Response:
        member: Member = self.get_object().member
        return self.shown(
            members.save_member(
                self.user, member.order, _member_spec(request), member, required_version(request)
            ).revision
        )

    @extend_schema(parameters=[VERSION])
    def destroy(self, request: Request, pk: str) -> Response:
        members.remove_member(self.user, self.get_object().member, required_version(request))
        return Response(status=204)
