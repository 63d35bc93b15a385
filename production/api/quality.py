from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from gofro.accounts.roles import Permission
from gofro.web.api import FILE, OBJECT, Api, LocalizedField, ReadApi, serializer_of
from gofro.web.api_settings import StrictJSONParser
from orders.api.orders import ReasonSerializer
from production import statistics
from production.api.pieces import PieceSerializer
from production.dossier import Standards
from production.forms import CertificateForm, InstrumentForm, TolerancesForm, WelderForm
from production.models import Certificate, Hold, Instrument, Welder
from production.services import registers
from production.views.quality import scan_download, tolerance_values

_READS = dict.fromkeys(("list", "retrieve", "pieces", "scan"), Permission.SEE_RECORDS)
_REGISTER = {**_READS, **dict.fromkeys(("create", "update", "correct", "hold", "lift"), Permission.INSPECT)}
_WITH_A_FILE = [StrictJSONParser, MultiPartParser]


class CertificateSerializer(serializers.ModelSerializer[Certificate]):
    faults = LocalizedField()

    class Meta:
        model = Certificate
        fields = (
            "id",
            *(name for name in CertificateForm.base_fields if name != "scan"),
            "passed",
            "faults",
            "supersedes_id",
            "reason",
        )


class CertificateCorrectionSerializer(serializer_of(CertificateForm), ReasonSerializer):  # type: ignore[misc]
    pass


def _version() -> serializers.IntegerField:
    stale = "Send the one that you read, and a change that someone has made since is not overwritten"
    return serializers.IntegerField(required=False, min_value=1, max_value=10**9, help_text=stale)


class WelderSerializer(serializers.ModelSerializer[Welder]):
    version = _version()

    class Meta:
        model = Welder
        fields = ("id", *WelderForm.base_fields)


class InstrumentSerializer(serializers.ModelSerializer[Instrument]):
    version = _version()

    class Meta:
        model = Instrument
        fields = ("id", *InstrumentForm.base_fields)


class HoldSerializer(serializers.ModelSerializer[Hold]):
    class Meta:
        model = Hold
        fields = ("id", "heat_key", "welder_id", "reason", "lifted_because", "created_at")


class TracedSerializer(PieceSerializer):
    customer = serializers.CharField(source="order.customer_name")

    class Meta(PieceSerializer.Meta):
        fields = (*PieceSerializer.Meta.fields, "customer")  # type: ignore[assignment]


class _Traceable(ReadApi):
    permissions = _REGISTER

    def _subject(self) -> dict[str, Any]:
        found = self.get_object()
        return {"welder": found} if isinstance(found, Welder) else {"heat_key": found.current.heat_key}

    @extend_schema(responses=TracedSerializer(many=True))
    @action(detail=True, filter_backends=())
    def pieces(self, request: Request, pk: str) -> Response:
        """Every piece that it went into, with its customer."""
        return self.get_paginated_response(
            TracedSerializer(self.paginate_queryset(registers.traced_pieces(**self._subject())), many=True).data
        )

    @extend_schema(request=ReasonSerializer, responses={201: HoldSerializer})
    @action(detail=True, methods=["post"])
    def hold(self, request: Request, pk: str) -> Response:
        subject = self._subject()
        return Response(
            HoldSerializer(registers.place_hold(self.user, **self.valid(ReasonSerializer), **subject)).data, status=201
        )


class Certificates(_Traceable):
    queryset = Certificate.objects.all()
    serializer_class = CertificateSerializer
    parser_classes = _WITH_A_FILE
    filterset_fields = ("heat",)

    @extend_schema(request=serializer_of(CertificateForm))
    def create(self, request: Request) -> Response:
        return self.created(registers.add_certificate(self.user, self.valid(serializer_of(CertificateForm))))

    @extend_schema(request=CertificateCorrectionSerializer, responses={201: CertificateSerializer})
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, pk: str) -> Response:
        wrong, values = self.get_object(), self.valid(CertificateCorrectionSerializer)
        reason = values.pop("reason")
        return self.created(registers.add_certificate(self.user, values, wrong, reason))

    @extend_schema(responses=FILE)
    @action(detail=True)
    def scan(self, request: Request, pk: str) -> HttpResponseBase:
        return scan_download(self.get_object())


class _Editable(ReadApi):
    permissions = _REGISTER

    def create(self, request: Request) -> Response:
        return self.created(
            registers.save_entry(self.user, self.get_queryset().model(), self.valid(self.get_serializer_class()))
        )

    def update(self, request: Request, pk: str) -> Response:
        entry = self.get_object()
        return self.shown(registers.save_entry(self.user, entry, self.valid(self.get_serializer_class(), entry)))


class Welders(_Editable, _Traceable):
    queryset = Welder.objects.all()
    serializer_class = WelderSerializer


class Instruments(_Editable):
    queryset = Instrument.objects.all()
    serializer_class = InstrumentSerializer


class Holds(ReadApi):
    queryset = Hold.objects.order_by("pk")
    serializer_class = HoldSerializer
    permissions = _REGISTER

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def lift(self, request: Request, pk: str) -> Response:
        registers.lift_hold(self.user, self.get_object(), **self.valid(ReasonSerializer))
        return self.shown(self.get_object())


class Quality(Api):
    permissions = {"tolerances": Permission.VIEW, "charts": Permission.VIEW, "supersede": Permission.ADMINISTER}

    @extend_schema(responses=OBJECT)
    @action(detail=False)
    def tolerances(self, request: Request) -> Response:
        """Those in force. `flange_tilt` and `twist` are shares of the flange's width and of the length."""
        return Response(tolerance_values(Standards.load()))

    @extend_schema(request=serializer_of(TolerancesForm), responses=OBJECT)
    @tolerances.mapping.post
    def supersede(self, request: Request) -> Response:
        registers.supersede_tolerances(self.user, self.valid(serializer_of(TolerancesForm)))
        return self.tolerances(request)

    @extend_schema(responses=OBJECT)
    @action(detail=False)
    def charts(self, request: Request) -> Response:
        shown = {
            name: {"cpk": chart.cpk, "samples": [s._asdict() for s in chart.samples]}
            for name, chart in statistics.charts().items()
        }
        return Response({"first_pass_yield_percent": statistics.first_pass_yield()[0], "parameters": shown})
