"""Walks example pieces along the route, with made-up readings and records that say they are examples."""

import random
from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from typing import Any

from django.utils import timezone

from gofro.accounts.models import User
from gofro.core.i18n import tr
from orders.models import Order
from production.dossier import Dossier
from production.models import Certificate, Instrument, Piece, Welder
from production.route import HOLD_POINTS, NEEDED_AT, ROUTE
from production.services import shipping
from production.services.pieces import complete_stage
from production.services.readings import Measured, add_readings
from production.services.records import add_record
from production.services.registers import add_certificate, save_entry


class ExampleShop:
    def __init__(self, shop: User, inspector: User) -> None:
        self.shop, self.inspector, self.example = shop, inspector, tr("Example")
        self._random, self._today = random.Random(1), timezone.localdate()
        year = timedelta(days=365)
        welder = {
            "name": tr("Example welder"),
            "stamp": "01",
            "qualified_from": self._today - year,
            "qualified_until": self._today + year,
        }
        instrument = {"name": tr("Example gauge"), "number": "01", "calibrated_until": self._today + year}
        self.welder = Welder.objects.first() or save_entry(inspector, Welder(), welder)
        self.instrument = Instrument.objects.first() or save_entry(inspector, Instrument(), instrument)

    def _certificate(self, grade: str, thickness: float) -> Certificate:
        steel = {"supplier": self.example, "grade": grade, "thickness_mm": Decimal(f"{thickness:g}")}
        number = Certificate.objects.count() + 1
        values = {
            "number": str(number),
            "heat": f"EX{number:03}",
            "yield_mpa": 360,
            "tensile_mpa": 500,
            "elongation_percent": Decimal(26),
        }
        at_hand = Certificate.objects.filter(**steel, passed=True, correction=None)
        return at_hand.first() or add_certificate(self.inspector, {**steel, **values})

    def measure(self, piece: Piece, too_long: bool = False) -> None:
        measured = []
        for target in Dossier.of(piece).targets:
            share = (
                Decimal("1.2")
                if too_long and target.parameter == "length"
                else Decimal(self._random.randint(32, 68)) / 100
            )
            measured.append(
                Measured(
                    target.parameter,
                    round(target.nominal + target.lower + share * (target.upper - target.lower), 1),
                    target.nominal,
                )
            )
        add_readings(self.inspector, piece, measured, self.instrument)

    def record(self, piece: Piece, kind: str) -> None:
        dossier, example = Dossier.of(piece), self.example
        if not dossier.lack(kind):
            return
        if kind == "readings":
            self.measure(piece)
            return
        if kind == "material":
            parts = [piece.drawing.counted_parts[position][0] for position in dossier.untied_positions]
            for steel in dict.fromkeys((part.steel, part.thickness) for part in parts):
                add_record(self.inspector, piece, kind, {"certificate": self._certificate(*steel)})
            return
        values: dict[str, dict[str, Any]] = {
            "line_weld": {"log": example, "consumables": example},
            "manual_weld": {"welder": self.welder, "welded_on": self._today, "consumables": example},
            "visual": {"defects": 0, "backing_removed": True, "slag_cleaned": True},
            "weld_test": {
                "method": "ultrasonic",
                "report": example,
                "welds": list(dossier.butt_welds),
                "defects": 0,
                "instrument": self.instrument,
            },
            "coating": {
                "system": dossier.sold_paint or example,
                "cleaning_grade": 2,
                "films_um": "88 92 85",
                "finish_class": "5",
                "primer_only": False,
                "instrument": self.instrument,
            },
            "kit": dossier.kit,
        }
        add_record(self.inspector, piece, kind, values[kind])

    def advance(self, piece: Piece, until: str) -> None:
        """Up to, and not through, that stage."""
        for stage in ROUTE[: ROUTE.index(until)]:
            for kind in (kind for kind, needed_at in NEEDED_AT.items() if needed_at == stage):
                self.record(piece, kind)
            complete_stage(self.inspector if stage in HOLD_POINTS else self.shop, piece, stage)
        if until == "shipping":
            self.record(piece, "kit")

    def spread(self, order: Order, pieces: Sequence[Piece]) -> None:
        """Two pieces shipped, one rejected, and one at every stage."""
        for piece, stage in zip(
            pieces, ("shipping", "shipping", "dimensional_check", *reversed(ROUTE[:-1])), strict=False
        ):
            self.advance(piece, stage)
        self.measure(pieces[2], too_long=True)
        for piece in pieces[9:11]:
            self.measure(piece)
        shipment = shipping.load_shipment(self.shop, order, pieces[:2], self.example)
        shipping.issue_passport(self.inspector, shipment)
        shipping.dispatch(self.shop, shipment)
