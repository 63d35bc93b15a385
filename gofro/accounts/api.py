from typing import Any

from django.contrib.auth import authenticate
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework.response import Response

from gofro.accounts import services
from gofro.accounts.access import PUBLIC
from gofro.accounts.models import ApiToken, User
from gofro.accounts.roles import Permission
from gofro.web.api import Api, ReadApi, version_field

_SECRET = inline_serializer("Secret", {"id": serializers.IntegerField(), "secret": serializers.CharField()})


class UserSerializer(serializers.ModelSerializer[User]):
    version = version_field()

    class Meta:
        model = User
        fields = ("id", "username", "first_name", "last_name", "role", "is_active", "version")


class TokenSerializer(serializers.ModelSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ("id", "name", "created_at", "revoked_at")


class CredentialsSerializer(serializers.Serializer[Any]):
    username = serializers.CharField(max_length=150)
    password = serializers.CharField(max_length=200, trim_whitespace=False)
    name = serializers.CharField(max_length=80, default="API")


class Users(ReadApi):
    queryset = User.objects.order_by("pk")
    serializer_class = UserSerializer
    permissions = dict.fromkeys(("list", "retrieve", "create", "partial_update", "password"), Permission.ADMINISTER)

    def create(self, request: Request) -> Response:
        return self.created(services.save_user(self.user, None, **self.valid(UserSerializer)))

    def partial_update(self, request: Request, pk: str) -> Response:
        edited = self.get_object()
        return self.shown(services.save_user(self.user, edited, **self.valid(UserSerializer, edited, partial=True)))

    @extend_schema(request=None, responses=_SECRET)
    @action(detail=True, methods=["post"])
    def password(self, request: Request, pk: str) -> Response:
        """Replace the password with a random one."""
        return Response({"id": int(pk), "secret": services.reset_password(self.user, self.get_object())})


class Tokens(mixins.ListModelMixin, Api):
    queryset = ApiToken.objects.order_by("pk")
    serializer_class = TokenSerializer
    permissions = {"create": PUBLIC, "list": Permission.VIEW, "destroy": Permission.VIEW}

    def get_queryset(self) -> QuerySet[ApiToken]:
        return super().get_queryset().filter(user_id=self.request.user.pk)

    @extend_schema(request=CredentialsSerializer, responses={201: _SECRET}, auth=[])
    def create(self, request: Request) -> Response:
        """Exchange a login and a password for a token."""
        values = self.valid(CredentialsSerializer)
        user = authenticate(request._request, username=values["username"], password=values["password"])
        if not isinstance(user, User):
            raise AuthenticationFailed
        token, secret = services.create_token(user, values["name"])
        return Response({"id": token.pk, "secret": secret}, status=201)

    def destroy(self, request: Request, pk: str) -> Response:
        services.revoke_token(self.user, self.get_object())
        return Response(status=204)
