from decimal import Decimal
from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from gofro.accounts.roles import Permission
from gofro.jobs.api import accepted, starts_a_job
from gofro.web.api import FILE, OBJECT, ReadApi, Reference
from orders.models import Order, PriceList, Quote
from orders.pricing.prices import prices_from_data
from orders.services import quotes as services
from orders.services.price_lists import save_prices
from orders.tasks import start_quote
from orders.views.quotes import quote_download

_VERSION = OpenApiParameter(
    "version", int, description="The highest id among the lists that you read, or 0; 409 if there is a newer list."
)


class OrderReference(serializers.Serializer[Any]):
    order_id = Reference(Order, source="order")


class TermsSerializer(OrderReference):
    paint = serializers.CharField(max_length=80, default="", allow_blank=True)
    discount_percent = serializers.DecimalField(5, 3, min_value=0, max_value=99, default=Decimal(0))
    delivered = serializers.BooleanField(default=True)


class QuoteSerializer(serializers.ModelSerializer[Quote]):
    """With the fields of `gofro quote`."""

    class Meta:
        model = Quote
        fields = ("id", "order_id", "number", "sent_at", "valid_until")

    def to_representation(self, instance: Quote) -> dict[str, Any]:
        return {**super().to_representation(instance), **instance.content}


class PriceListSerializer(serializers.ModelSerializer[PriceList]):
    class Meta:
        model = PriceList
        fields = ("id", "created_at")

    def to_representation(self, instance: PriceList) -> dict[str, Any]:
        return {**super().to_representation(instance), **instance.content}


class Quotes(ReadApi):
    queryset = Quote.objects.all()
    serializer_class = QuoteSerializer
    filterset_fields = ("order_id",)
    permissions = {
        **dict.fromkeys(("list", "retrieve", "file"), Permission.SEE_PRICES),
        **dict.fromkeys(("create", "send"), Permission.QUOTE),
    }

    @extend_schema(request=TermsSerializer, responses=starts_a_job)
    def create(self, request: Request) -> Response:
        terms = self.valid(TermsSerializer)
        return accepted(start_quote(self.user, terms.pop("order"), terms))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def send(self, request: Request, pk: str) -> Response:
        services.send_quote(self.user, self.get_object())
        return self.shown(self.get_object())

    @extend_schema(parameters=[OpenApiParameter("type", enum=["pdf", "xlsx"])], responses=FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponseBase:
        return quote_download(self.get_object(), "xlsx" if request.query_params.get("type") == "xlsx" else "pdf")


class PriceLists(ReadApi):
    queryset = PriceList.objects.all()
    serializer_class = PriceListSerializer
    permissions = {
        **dict.fromkeys(("list", "retrieve", "current"), Permission.SEE_PRICES),
        "create": Permission.ADMINISTER,
    }

    @extend_schema(request=OBJECT, parameters=[_VERSION])
    def create(self, request: Request) -> Response:
        """Laid out as `current` gives it."""
        return self.created(save_prices(self.user, prices_from_data(request.data), self.version_in_query()))

    @extend_schema(responses=OBJECT)
    @action(detail=False)
    def current(self, request: Request) -> Response:
        return Response(services.current_prices().as_json())
