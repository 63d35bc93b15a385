"""Routes for an order's joints."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import RootModel
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from design.joint_services import JointsOfOrder, save_joint
from design.views.joints import AT_A_TIME, joint_or_404
from gofro.accounts.roles import Permission
from gofro.web.api import OBJECT, Api, ReadApi
from gofro.web.listing import whole_number
from orders.api.orders import VERSION, JointSerializer, required_version
from orders.joint_schema import JointSpec
from orders.links import JOINTS
from orders.models import Link
from orders.services.joints import remove_joint
from orders.validation import validated_joint


class JointInput(RootModel[JointSpec]):
    """A joint as in the order file."""


class OrderJoints(Api):
    """The part of `OrderDesign` that concerns joints."""

    @extend_schema(parameters=[OpenApiParameter("name", str), OpenApiParameter("offset", int)], responses=OBJECT)
    @action(detail=True)
    def joints(self, request: Request, pk: str) -> Response:
        """Given joints and those that follow from frames, designed and checked: 20 from `offset`, or one by `name`."""
        own, name = JointsOfOrder(self.get_object()), request.query_params.get("name")
        listed = [joint_or_404(own, name)] if name else own.joints
        offset = whole_number(request.query_params.get("offset")) or 0
        results = [
            {"id": link.pk if (link := own.links.get(result.name)) else None, **result.as_json()}
            for result in own.results(listed[offset : offset + AT_A_TIME])
        ]
        return Response({"count": len(listed), "results": results})

    @extend_schema(request=JointInput, responses={201: JointSerializer})
    @joints.mapping.post
    def add_joint(self, request: Request, pk: str) -> Response:
        """Voids the checks, approvals and drawings of its members."""
        saved = save_joint(self.user, self.get_object(), validated_joint(request.data))
        return Response(JointSerializer(saved).data, status=201)


class Joints(ReadApi):
    queryset = Link.objects.filter(kind=JOINTS, removed=False)
    serializer_class = JointSerializer
    filter_backends = ()
    permissions = {
        **dict.fromkeys(("list", "retrieve"), Permission.VIEW),
        **dict.fromkeys(("update", "destroy"), Permission.EDIT_ORDERS),
    }

    def get_queryset(self) -> QuerySet[Link]:
        order_id = whole_number(self.request.query_params.get("order_id"))
        return super().get_queryset().filter(**{"order_id": order_id} if order_id else {})

    @extend_schema(parameters=[OpenApiParameter("order_id", int)])
    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return super().list(request, *args, **kwargs)

    @extend_schema(request=JointInput, parameters=[VERSION])
    def update(self, request: Request, pk: str) -> Response:
        """Voids the checks, approvals and drawings of its members."""
        link = self.get_object()
        saved = save_joint(self.user, link.order, validated_joint(request.data), link, required_version(request))
        return Response(JointSerializer(saved).data)

    @extend_schema(parameters=[VERSION])
    def destroy(self, request: Request, pk: str) -> Response:
        """Its members stay. In a frame, they get the joint that follows from the node."""
        remove_joint(self.user, self.get_object(), required_version(request))
        return Response(status=204)
