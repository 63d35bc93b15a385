"""The passport, the packing list and the pieces' labels."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import segno
from django.utils import timezone

from catalog.profiles import SPECIFICATION, printed_mark
from catalog.steels import grade_label
from gofro.core.documents import Document, DocumentTable
from gofro.core.i18n import current_language, grouped_number, tr
from gofro.core.pdf import render_in_parts
from gofro.web.models import Company
from orders.models import Order
from production.dossier import Dossier
from production.models import Passport, PassportEdition, Piece, Record, Shipment
from production.quality.judging import FINISH_CLASSES
from production.quality.weld_tests import weld_titles

_LABELS_AT_A_TIME = 400


def _facts(order: Order) -> list[tuple[str, str]]:
    facts = (tr("Customer"), order.customer_name), (tr("Site"), order.site), (tr("Order"), order.number)
    return [fact for fact in facts if fact[1]]


def _banner(order: Order) -> str:
    return tr("Example data") if order.is_example else ""


def _pieces_table(pieces: Sequence[Piece]) -> DocumentTable:
    rows = [
        [
            p.serial,
            p.drawing.mark,
            printed_mark(s["profile"]),
            grouped_number(s["length"]),
            f"{p.as_built.number} / {p.as_built.revision_number or '—'}",
            grouped_number(s["mass_kg"], 1),
        ]
        for p in pieces
        for s in [p.as_built.summary]
    ]
    total = grouped_number(sum(piece.as_built.summary["mass_kg"] for piece in pieces), 1)
    headings = (
        tr("Serial number"),
        tr("Mark"),
        tr("Profile"),
        tr("Length, mm"),
        tr("Sheet / revision"),
        tr("Mass, kg"),
    )
    return DocumentTable(
        headings, rows, tr("Pieces"), [[tr("Total"), str(len(pieces)), "", "", "", total]], wide=2, numeric=(3, 4, 5)
    )


def _by_pieces(title: str, headings: Sequence[str], rows: Iterable[tuple[Piece, Sequence[str]]]) -> list[DocumentTable]:
    """Each distinct row once, with the pieces that it holds for; no table if there are no rows."""
    serials: dict[tuple[str, ...], dict[str, None]] = defaultdict(dict)
    for piece, row in rows:
        serials[tuple(row)][piece.serial] = None
    merged = [[*row, ", ".join(own)] for row, own in serials.items()]
    return [DocumentTable([*headings, tr("Pieces")], merged, title, wide=len(headings))] if merged else []


def _heat(record: Record) -> list[str]:
    assert record.certificate
    one = record.certificate.current
    steel = f"{grade_label(one.grade)}, {grouped_number(one.thickness_mm)}"
    return [
        steel,
        one.heat,
        f"{one.number}, {one.supplier}",
        f"{one.yield_mpa} / {one.tensile_mpa} / {grouped_number(one.elongation_percent)}",
    ]


def passport_pdf(passport: Passport | PassportEdition, dossiers: Sequence[Dossier], replaces: str = "") -> bytes:
    order = passport.shipment.order

    def rows(kind: str, cells: Any) -> list[tuple[Piece, Sequence[str]]]:
        return [(dossier.piece, cells(record)) for dossier in dossiers for record in dossier.good_records(kind)]

    methods = {"ultrasonic": tr("Ultrasonic"), "radiographic": tr("Radiographic")}
    welds = rows("line_weld", lambda r: [tr("The line"), r.data["consumables"]]) + rows(
        "manual_weld", lambda r: [str(r.welder), r.data["consumables"]]
    )
    tests = rows("visual", lambda r: [tr("Visual check of welds"), "—", str(r.data["defects"])])
    tests += rows(
        "weld_test",
        lambda r: [
            f"{methods[r.data['method']]}. {weld_titles(r.data['welds'])}",
            r.data["report"],
            str(r.data["defects"]),
        ],
    )
    coats = rows(
        "coating",
        lambda r: [
            r.data["system"],
            str(r.data["cleaning_grade"]),
            str(r.data["nominal_um"]),
            FINISH_CLASSES[int(r.data["finish_class"])],
        ],
    )
    concessions = [
        (dossier.piece, [f"{one.description[current_language()]} {one.resolution.note} ({one.resolution.created_by})"])
        for dossier in dossiers
        for one in dossier.nonconformances
        if one.resolution.kind == "concession"
    ]
    tables = [
        _pieces_table([dossier.piece for dossier in dossiers]),
        *_by_pieces(
            tr("Steels and heats"),
            [tr("Steel, mm"), tr("Heat"), tr("Certificate"), "σт / σв / δ"],
            rows("material", _heat),
        ),
        *_by_pieces(tr("Welding"), [tr("Welder"), tr("Consumables")], welds),
        *_by_pieces(tr("Tests of welds"), [tr("Method"), tr("Number of the test report"), tr("Defects")], tests),
        *_by_pieces(
            tr("Coating"), [tr("Paint system"), tr("Cleaning grade"), tr("Dry film, µm"), tr("Finish class")], coats
        ),
    ]
    if concessions:
        tables.append(
            DocumentTable(
                [tr("Piece"), tr("Designer's concession")],
                [[p.serial, *text] for p, text in concessions],
                tr("Concessions"),
                wide=1,
            )
        )
    statement = tr(
        "The pieces are made to drawings %(order)s-KMD and to %(standard)s, and have passed inspection.",
        order=order.number,
        standard=SPECIFICATION,
    )
    paragraphs = [
        statement,
        tr("The deviations that a designer accepted are listed above.")
        if concessions
        else tr("There are no concessions."),
    ]
    if replaces:
        paragraphs.append(tr("This passport replaces passport %(number)s, which is void.", number=replaces))
    title = tr(
        "Quality passport %(number)s of %(date)s", number=passport.number, date=f"{timezone.localdate():%d.%m.%Y}"
    )
    signers = [(tr("Inspector"), str(passport.created_by))]
    return Document(title, Company.get().letterhead, _facts(order), tables, paragraphs, signers, _banner(order)).pdf()


def _kit_rows(pieces: Sequence[Piece]) -> list[list[str]]:
    """Bolts and loose plates, by the mark that they ship with."""
    bolts, loose = Counter[tuple[str, str, str]](), Counter[str]()
    for drawing in (piece.drawing for piece in pieces):
        bolts.update({(drawing.mark, label, grade): count for label, grade, count in drawing.summary["bolts"]})
        loose[drawing.mark] += drawing.made_of["loose_parts"]
    rows = [
        [f"{label}, {grade}; {tr('a nut, a lock nut and two washers')}", mark, str(count)]
        for (mark, label, grade), count in sorted(bolts.items())
    ]
    plates = tr("Loose plates, as on the drawings")
    return rows + [[plates, mark, str(count)] for mark, count in sorted(loose.items()) if count]


def packing_list_pdf(shipment: Shipment) -> bytes:
    pieces = list(Piece.objects.filter(serial__in=shipment.serials).select_related("drawing"))
    kit, headings = _kit_rows(pieces), [tr("Description"), tr("Ships with"), tr("Qty")]
    tables = [_pieces_table(pieces), *([DocumentTable(headings, kit, tr("Kit"), numeric=(2,))] if kit else [])]
    facts = [*_facts(shipment.order), (tr("Vehicle"), shipment.vehicle or "—")]
    signers = [(tr("Handed over by"), str(shipment.created_by)), (tr("Received by"), "")]
    banner = tr("Cancelled") if shipment.status == "cancelled" else _banner(shipment.order)
    return Document(
        tr("Packing list %(number)s", number=str(shipment)),
        Company.get().letterhead,
        facts,
        tables,
        (),
        signers,
        banner,
    ).pdf()


def labels_pdf(pieces: Sequence[Piece], site_url: str) -> bytes:
    """Ten to an A4 page, 105 × 57 mm each."""

    def label(piece: Piece) -> dict[str, object]:
        summary = piece.as_built.summary
        qr = segno.make_qr(site_url + piece.get_absolute_url(), error="q", mask=3).svg_inline(border=0, omitsize=True)
        sizes = tr("%(length)s mm · %(mass)s kg", length=summary["length"], mass=round(summary["mass_kg"]))
        lines = [printed_mark(summary["profile"]), sizes, piece.order.customer_name[:60]]
        return {
            "qr": qr.replace("<svg ", '<svg xmlns="http://www.w3.org/2000/svg" '),
            "mark": piece.drawing.mark,
            "serial": piece.serial,
            "lines": lines,
        }

    parts = (
        {"labels": list(map(label, pieces[start : start + _LABELS_AT_A_TIME]))}
        for start in range(0, len(pieces), _LABELS_AT_A_TIME)
    )
    return render_in_parts(Path(__file__).with_name("labels.typ"), parts, tr("Labels"))
