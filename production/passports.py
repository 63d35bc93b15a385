"""Whether a passport still shows its pieces' records."""

from collections.abc import Sequence

from gofro.web.downloads import sha256
from production.dossier import Dossier, Standards, with_records
from production.models import Passport, Record, Shipment


def record_count(dossiers: Sequence[Dossier]) -> int:
    """Grows with every reading and record, and with every correction of a certificate that they name."""
    readings = sum(len(dossier.piece.readings.all()) for dossier in dossiers)
    records = [record for dossier in dossiers for record in dossier.piece.records.all()]
    corrections = sum(len(record.certificate.corrections) for record in records if record.certificate)
    return readings + len(records) + corrections


def facts_digest(dossiers: Sequence[Dossier]) -> str:
    """Of what else a passport prints that can change: the customer, the site, the drawings and the welders."""
    facts = [
        (
            dossier.piece.order.customer_name,
            dossier.piece.order.site,
            dossier.piece.drawing_id,
            [str(record.welder) for record in dossier.records if record.welder],
        )
        for dossier in dossiers
    ]
    return sha256(repr(facts).encode())


def dossiers_of(shipment: Shipment) -> list[Dossier]:
    standards = Standards.load()
    return [Dossier(piece, standards) for piece in with_records(shipment.pieces.all())]


def is_outdated(shipment: Shipment, dossiers: Sequence[Dossier] | None = None) -> bool:
    """Once the pieces have left, only a corrected certificate outdates their passport."""
    passport = Passport.objects.filter(shipment=shipment).first()
    if not passport or shipment.status == "cancelled":
        return False
    corrected = Record.objects.filter(piece__shipment=shipment, certificate__correction__isnull=False)
    if shipment.status == "dispatched" and not corrected.exists():
        return False
    latest, dossiers = passport.latest, dossiers or dossiers_of(shipment)
    facts_changed = shipment.status == "loading" and latest.facts not in ("", facts_digest(dossiers))
    return facts_changed or latest.records != record_count(dossiers)
