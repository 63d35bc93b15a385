from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, PolymorphicProxySerializer, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from gofro.accounts.roles import Permission
from gofro.core.i18n import current_language
from gofro.jobs.api import accepted, starts_a_job
from gofro.web.api import FILE, OBJECT, Api, LocalizedField, ReadApi, Reference, serializer_of
from gofro.web.forms import content_of
from gofro.web.listing import whole_number
from gofro.web.views import site_url
from orders.models import Order
from production import tasks
from production.dossier import Dossier, Standards, with_records
from production.forms import RECORD_FORMS, CorrectionForm, CuttingForm, ReadingsFileForm, ResolutionForm
from production.models import Instrument, Nonconformance, Piece, Reading, Shipment
from production.passports import is_outdated
from production.quality.measurements import reading_json
from production.quality.tolerances import PARAMETERS
from production.route import ROUTE
from production.services import pieces, readings, records, release, shipping
from production.statistics import stage_counts
from production.stops import with_stops
from production.views import shop

_KEY = OpenApiParameter(
    "Idempotency-Key", location="header", description="A request repeated with the same key is stored once."
)


class PieceSerializer(serializers.ModelSerializer[Piece]):
    piece = serializers.CharField(source="serial")
    mark = serializers.CharField(source="drawing.mark")
    status = serializers.CharField(source="verdict", help_text="Of its readings: accepted, rejected or incomplete")
    stop = serializers.CharField(read_only=True, help_text="What stops it: cancelled, changed or held; else blank")

    class Meta:
        model = Piece
        fields = ("id", "piece", "order_id", "mark", "drawing_id", "state", "stage", "status", "shipment_id", "stop")


class MeasuredSerializer(serializers.Serializer[Any]):
    parameter = serializers.ChoiceField(list(PARAMETERS))
    value = serializers.DecimalField(11, 5)
    nominal = serializers.DecimalField(11, 5, required=False)


class ReadingsSerializer(serializers.Serializer[Any]):
    readings = serializers.ListField(child=MeasuredSerializer(), allow_empty=False, max_length=200)
    instrument = Reference(Instrument, required=False)
    confirmed = serializers.BooleanField(default=False, help_text="Store even readings that are far from nominal")


class StageSerializer(serializers.Serializer[Any]):
    stage = serializers.ChoiceField(ROUTE[:-2])


class ShipmentSerializer(serializers.ModelSerializer[Shipment]):
    passport = serializers.CharField(source="passport.number", default=None, allow_null=True)

    class Meta:
        model = Shipment
        fields = ("id", "order_id", "number", "vehicle", "status", "serials", "passport", "dispatched_at")


class ShipmentDetailSerializer(ShipmentSerializer):
    passport_edition = serializers.CharField(source="passport.latest.number", default=None, allow_null=True)
    passport_outdated = serializers.SerializerMethodField()

    class Meta(ShipmentSerializer.Meta):
        fields = (*ShipmentSerializer.Meta.fields, "passport_edition", "passport_outdated")  # type: ignore[assignment]

    def get_passport_outdated(self, shipment: Shipment) -> bool:
        return is_outdated(shipment)


class LoadSerializer(serializers.Serializer[Any]):
    pieces = Reference(Piece, many=True, allow_empty=False)
    vehicle = serializers.CharField(max_length=120, default="", allow_blank=True)


class NonconformanceSerializer(serializers.ModelSerializer[Nonconformance]):
    description = LocalizedField()
    resolution = serializers.CharField(source="resolution.kind", default=None, allow_null=True)

    class Meta:
        model = Nonconformance
        fields = ("id", "piece_id", "description", "resolution", "created_at")


def dossier_json(piece: Piece) -> dict[str, Any]:
    """As `gofro inspect` gives a piece, with everything that went into it."""
    dossier = Dossier(with_records(with_stops(Piece.objects.all())).get(pk=piece.pk), Standards.load())
    piece, counted_records = dossier.piece, list(filter(dossier.counts, dossier.records))

    def signed(row: Any, counted: list[Any]) -> dict[str, Any]:
        return {
            "id": row.pk,
            "counts": row in counted,
            "supersedes": row.supersedes_id,
            "reason": row.reason,
            "by": str(row.created_by),
            "at": row.created_at,
        }

    return {
        **PieceSerializer(piece).data,
        "readings": [{**reading_json(r.target, r.value), **signed(r, dossier.readings)} for r in piece.readings.all()],
        "missing": list(dict.fromkeys(target.parameter for target in dossier.measured[1])),
        "butt_welds": dossier.butt_welds,
        "coating": {
            "system": dossier.sold_paint or None,
            "nominal_um": piece.order.coating_um,
            "primer_only": piece.order.fire_protection,
        },
        "records": [
            {
                "kind": r.kind,
                **r.data,
                "certificate": r.certificate_id,
                "current_certificate": r.certificate.current.pk if r.certificate else None,
                "welder": r.welder_id,
                "passed": r.passed,
                "faults": r.faults.get(current_language()),
                **signed(r, counted_records),
            }
            for r in piece.records.all()
        ],
        "nonconformances": NonconformanceSerializer(dossier.nonconformances, many=True).data,
        "obstacles": [] if piece.stage == "shipped" else list(map(str, dossier.obstacles(piece.stage))),
    }


def _submission(request: Request) -> str:
    return request.headers.get("Idempotency-Key", "")[:64]


class Pieces(ReadApi):
    queryset = Piece.objects.select_related("drawing")
    serializer_class = PieceSerializer
    filterset_fields = ("order_id", "serial", "stage")
    permissions = {
        **dict.fromkeys(("list", "retrieve"), Permission.VIEW),
        **dict.fromkeys(("complete", "add_record"), Permission.RECORD_WORK),
        "add_readings": Permission.INSPECT,
    }

    def get_queryset(self) -> QuerySet[Piece]:
        listed = self.action == "list" and not getattr(self, "swagger_fake_view", False)
        return with_stops(self.queryset) if listed else self.queryset.all()

    @extend_schema(responses=OBJECT)
    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return Response(dossier_json(self.get_object()))

    @extend_schema(request=StageSerializer, responses=OBJECT)
    @action(detail=True, methods=["post"])
    def complete(self, request: Request, pk: str) -> Response:
        pieces.complete_stage(self.user, self.get_object(), **self.valid(StageSerializer))
        return self.retrieve(request)

    @extend_schema(request=ReadingsSerializer, parameters=[_KEY], responses=OBJECT)
    @action(detail=True, methods=["post"], url_path="readings")
    def add_readings(self, request: Request, pk: str) -> Response:
        piece, values = self.get_object(), self.valid(ReadingsSerializer)
        readings.add_readings(
            self.user,
            piece,
            [readings.Measured(**one) for one in values["readings"]],
            values.get("instrument"),
            _submission(request),
            values["confirmed"],
        )
        return self.retrieve(request)

    @extend_schema(
        request=PolymorphicProxySerializer(
            "RecordInput", [serializer_of(form) for form in RECORD_FORMS.values()], None
        ),
        parameters=[
            _KEY,
            OpenApiParameter("kind", str, "path", enum=list(RECORD_FORMS)),
            OpenApiParameter("supersedes", int),
            OpenApiParameter("reason"),
        ],
        responses=OBJECT,
    )
    @action(detail=True, methods=["post"], url_path=f"records/(?P<kind>{'|'.join(RECORD_FORMS)})")
    def add_record(self, request: Request, pk: str, kind: str) -> Response:
        """With `supersedes` and `reason`, a correction of that record."""
        piece, query = self.get_object(), request.query_params
        wrong = piece.records.filter(pk=whole_number(query["supersedes"])).first() if "supersedes" in query else None
        if "supersedes" in query and not wrong:
            raise Http404
        records.add_record(
            self.user,
            piece,
            kind,
            self.valid(serializer_of(RECORD_FORMS[kind])),
            _submission(request),
            wrong,
            query.get("reason", ""),
        )
        return self.retrieve(request)


class Readings(Api):
    queryset = Reading.objects.all()
    filter_backends = ()
    permissions = dict.fromkeys(("correct", "import_file"), Permission.INSPECT)

    @extend_schema(request=serializer_of(CorrectionForm), responses=OBJECT)
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, pk: str) -> Response:
        return Response(
            dossier_json(
                readings.correct_reading(
                    self.user, self.get_object(), **self.valid(serializer_of(CorrectionForm))
                ).piece
            )
        )

    @extend_schema(request=serializer_of(ReadingsFileForm), responses=OBJECT)
    @action(detail=False, methods=["post"], url_path="import", parser_classes=[MultiPartParser])
    def import_file(self, request: Request) -> Response:
        values = self.valid(serializer_of(ReadingsFileForm))
        judged, notes = readings.import_table(
            self.user, content_of(values["file"]), values["file"].name, values.get("instrument"), values["confirmed"]
        )
        return Response({"pieces": list(map(dossier_json, judged)), "warnings": list(map(str, notes))})


class Nonconformances(ReadApi):
    queryset = Nonconformance.objects.select_related("resolution")
    serializer_class = NonconformanceSerializer
    filterset_fields = ("piece_id",)
    permissions = {"list": Permission.VIEW, "retrieve": Permission.VIEW, "resolve": Permission.RESOLVE}

    @extend_schema(request=serializer_of(ResolutionForm))
    @action(detail=True, methods=["post"])
    def resolve(self, request: Request, pk: str) -> Response:
        pieces.resolve(self.user, self.get_object(), **self.valid(serializer_of(ResolutionForm)))
        return self.shown(self.get_object())


class OrderProduction(Api):
    queryset = Order.objects.all()
    filter_backends = ()
    permissions = {
        **dict.fromkeys(("release", "cut", "load"), Permission.RUN_SHOP),
        **dict.fromkeys(("cutting", "stages"), Permission.VIEW),
        "labels": Permission.RECORD_WORK,
    }

    @extend_schema(request=None, responses=OBJECT)
    @action(detail=True, methods=["post"])
    def release(self, request: Request, pk: str) -> Response:
        """Gives the serials of the pieces that it made, kept on a new drawing, or withdrew."""
        done = release.release_order(self.user, self.get_object())
        return Response({name: [piece.serial for piece in listed] for name, listed in vars(done).items()})

    @extend_schema(responses=OBJECT)
    @action(detail=True)
    def stages(self, request: Request, pk: str) -> Response:
        """How many pieces wait at each stage, and how many are `stopped`."""
        order = self.get_object()
        return Response(stage_counts([order])[order.pk])

    @extend_schema(request=None, responses=starts_a_job)
    @action(detail=True, methods=["post"])
    def labels(self, request: Request, pk: str) -> Response:
        return accepted(tasks.start_labels(self.user, self.get_object(), site_url(request)))

    @extend_schema(request=serializer_of(CuttingForm), responses=starts_a_job)
    @action(detail=True, methods=["post"], url_path="cutting")
    def cut(self, request: Request, pk: str) -> Response:
        return accepted(tasks.start_cutting(self.user, self.get_object(), self.valid(serializer_of(CuttingForm))))

    @extend_schema(parameters=[OpenApiParameter("type", enum=["json", "pdf", "xlsx"])], responses=OBJECT)
    @cut.mapping.get
    def cutting(self, request: Request, pk: str) -> HttpResponseBase:
        if (kind := request.query_params.get("type")) in ("pdf", "xlsx"):
            return shop.plan_download(self.get_object(), kind)
        if plan := shop.current_plan(self.get_object()):
            return Response(plan)
        raise Http404

    @extend_schema(request=LoadSerializer, responses={201: ShipmentSerializer})
    @action(detail=True, methods=["post"], url_path="shipments")
    def load(self, request: Request, pk: str) -> Response:
        return Response(
            ShipmentSerializer(shipping.load_shipment(self.user, self.get_object(), **self.valid(LoadSerializer))).data,
            status=201,
        )


class Shipments(ReadApi):
    queryset: QuerySet[Shipment] = Shipment.objects.select_related("passport")
    serializer_class = ShipmentSerializer
    filterset_fields = ("order_id",)
    permissions = {
        **dict.fromkeys(("list", "retrieve", "passport", "packing_list"), Permission.VIEW),
        **dict.fromkeys(("send_off", "cancel"), Permission.RUN_SHOP),
        "issue_passport": Permission.INSPECT,
    }

    def get_serializer_class(self) -> type[ShipmentSerializer]:
        return ShipmentSerializer if self.action == "list" else ShipmentDetailSerializer

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="passport")
    def issue_passport(self, request: Request, pk: str) -> Response:
        """Asked again after its records have changed, it issues a new edition."""
        shipping.issue_passport(self.user, self.get_object())
        return self.shown(self.get_object())

    @extend_schema(parameters=[OpenApiParameter("edition", int, description="The latest by default")], responses=FILE)
    @issue_passport.mapping.get
    def passport(self, request: Request, pk: str) -> HttpResponseBase:
        return shop.passport_download(self.get_object(), request.query_params.get("edition"))

    @extend_schema(responses=FILE)
    @action(detail=True, url_path="packing-list")
    def packing_list(self, request: Request, pk: str) -> HttpResponseBase:
        return shop.packing_list_download(self.get_object())

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="dispatch")
    def send_off(self, request: Request, pk: str) -> Response:
        shipping.dispatch(self.user, self.get_object())
        return self.shown(self.get_object())

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        shipping.cancel_shipment(self.user, self.get_object())
        return self.shown(self.get_object())
