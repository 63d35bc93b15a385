"""The database itself refuses to change what is signed."""

import pytest
from django.apps import apps
from django.db import DatabaseError, connection, transaction

from production.models import Nonconformance
from tests.production.test_pieces import HEAT

FROZEN = {
    **dict.fromkeys(
        (
            "audit.Entry",
            "catalog.AddedSteel",
            "orders.Revision",
            "orders.Context",
            "orders.PriceList",
            "orders.Quote",
            "design.CheckRecord",
            "design.Approval",
        ),
        "1 = 1",
    ),
    **{f"drawings.{name}": "1 = 1" for name in ("Position", "Drawing", "Sheet", "DrawingSet")},
    **{
        f"production.{name}": "1 = 1"
        for name in (
            "ToleranceSet",
            "Certificate",
            "Passport",
            "PassportEdition",
            "Step",
            "Nonconformance",
            "Resolution",
            "Reading",
            "Record",
            "Shipment",
        )
    },
    "production.Piece": "stage = 'shipped'",
}


@pytest.mark.parametrize("statement", ["UPDATE {} SET id = id WHERE {}", "DELETE FROM {} WHERE {}"])
def test_signed_rows_cannot_be_changed_or_deleted(administrator, shop, inspector, statement):
    steel = {
        "grade": "09Г2С-12",
        "use": "flange",
        "from_mm": 4,
        "to_mm": 20,
        "design_mpa": 300,
        "yield_mpa": 315,
        "tensile_mpa": 470,
        "source": "A test",
    }
    administrator.api("steels/", steel)
    administrator.api("price-lists/", administrator.api("price-lists/current/"))
    administrator.api("quality/tolerances/", {**administrator.api("quality/tolerances/"), "reason": "A test"})
    shop.api(f"nonconformances/{Nonconformance.objects.get().pk}/resolve/", {"kind": "rework", "note": "Cut"})
    inspector.api("certificates/1/correct/", {**HEAT, "heat": "EX001", "reason": "A test"})
    inspector.api("shipments/1/passport/", {})
    for label, condition in FROZEN.items():
        with pytest.raises(DatabaseError, match="signed record"), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(statement.format(apps.get_model(label)._meta.db_table, condition))
