from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from gofro.accounts.roles import Permission
from gofro.site.search import find
from gofro.site.waiting import waiting_for
from gofro.web.api import Api


class GroupSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    links = inline_serializer("Link", {name: serializers.CharField() for name in ("title", "url", "note")}, many=True)
    more = serializers.BooleanField()


class _Groups(Api):
    serializer_class = GroupSerializer
    pagination_class = None
    filter_backends = ()
    permissions = {"list": Permission.VIEW}


class Waiting(_Groups):
    def list(self, request: Request) -> Response:
        """What waits for the caller's role."""
        return Response(GroupSerializer(waiting_for(self.user), many=True).data)


class Search(_Groups):
    @extend_schema(parameters=[OpenApiParameter("q", str)])
    def list(self, request: Request) -> Response:
        """Orders, marks, pieces, heats and profiles."""
        return Response(GroupSerializer(find(self.user, request.query_params.get("q", "")), many=True).data)
