"""A quote as the customer gets it, in PDF and XLSX. Neither shows costs or the margin."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from catalog.profiles import SPECIFICATION, printed_mark
from gofro.core.documents import Document, DocumentTable
from gofro.core.i18n import grouped_number, tr
from gofro.core.spreadsheet import Sheet, SheetColumn, write_workbook
from orders.kinds import ROLES


@dataclass(frozen=True)
class Offer:
    """Who offers what to whom. `quote` is the result of `price_order`."""

    number: str
    issued: date
    customer: str
    site: str
    company: tuple[str, ...]
    author: str
    quote: dict[str, Any]
    is_draft: bool = False

    @property
    def valid_until(self) -> date:
        return self.issued + timedelta(days=self.quote["validity_days"])

    @property
    def title(self) -> str:
        return tr("Quote %(number)s of %(date)s", number=self.number, date=f"{self.issued:%d.%m.%Y}")

    @property
    def facts(self) -> list[tuple[str, str]]:
        return [(name, value) for name, value in ((tr("Customer"), self.customer), (tr("Site"), self.site)) if value]

    @property
    def banner(self) -> str:
        return " ".join(
            [tr("A draft: not yet an offer.")] * self.is_draft
            + [tr("The prices are an example.")] * self.quote["example_prices"]
        )

    @property
    def headings(self) -> list[str]:
        amount = tr("Amount, %(currency)s", currency=self.quote["currency"])
        return [tr("Mark"), tr("Description"), tr("Qty"), tr("Mass, kg"), tr("Paint, m²"), amount]

    @property
    def rows(self) -> list[list[Any]]:
        return [
            [
                line["mark"] + "*" * line["has_allowance"],
                f"{ROLES[line['role']]} {printed_mark(line['profile'])}, {line['steel']}, L = {line['length_mm']:g}",
                line["quantity"],
                line["mass_kg"],
                line["paint_m2"],
                Decimal(line["amount"]),
            ]
            for line in self.quote["lines"]
        ]

    @property
    def totals(self) -> list[list[Any]]:
        quote, lines = self.quote, self.quote["lines"]
        sums = (
            sum(line["quantity"] for line in lines),
            quote["mass_kg"],
            round(sum(line["paint_m2"] for line in lines), 2),
        )
        return [
            [None, tr("Net"), *sums, Decimal(quote["net"])],
            [None, tr("VAT, %(rate)s %%", rate=Decimal(quote["vat_percent"])), None, None, None, Decimal(quote["vat"])],
            [None, tr("Total with VAT"), None, None, None, Decimal(quote["total"])],
        ]

    @property
    def conditions(self) -> list[str]:
        quote = self.quote
        conditions = [
            tr(
                "Beams are made to %(standard)s, blasted and coated: %(system)s.",
                standard=SPECIFICATION,
                system=quote["paint"],
            ),
            tr("Delivery is included.") if quote["delivered"] else tr("Ex works: delivery is not included."),
            tr("Lead time: %(days)s working days from the approval of the design.", days=quote["lead_days"]),
            tr("The offer is valid until %(date)s.", date=f"{self.valid_until:%d.%m.%Y}"),
        ]
        if Decimal(quote["discount_percent"]):
            conditions.append(tr("A discount of %(rate)s %% is included.", rate=Decimal(quote["discount_percent"])))
        if any(line["has_allowance"] for line in quote["lines"]):
            rate = Decimal(quote["allowance_percent"])
            conditions.append(
                tr("* Nodes are not designed yet: %(rate)s %% of the mass is allowed for them.", rate=rate)
            )
        return conditions


def offer_pdf(offer: Offer) -> bytes:
    def printed(row: list[Any]) -> list[str]:
        numbers = (
            "" if value is None else grouped_number(value, places)
            for value, places in zip(row[2:], (0, 0, 1, 2), strict=True)
        )
        return [row[0] or "", row[1], *numbers]

    table = DocumentTable(
        offer.headings,
        list(map(printed, offer.rows)),
        totals=list(map(printed, offer.totals)),
        wide=1,
        numeric=(2, 3, 4, 5),
    )
    return Document(
        offer.title, offer.company, offer.facts, [table], offer.conditions, [(tr("Sales"), offer.author)], offer.banner
    ).pdf()


def offer_xlsx(offer: Offer) -> bytes:
    formats = zip(offer.headings, (14, 52, 8, 13, 13, 18), ("@", "@", "0", "#,##0", "#,##0.0", "#,##0.00"), strict=True)
    above = [(offer.title,), *((line,) for line in (*offer.company, offer.banner) if line), *offer.facts, ()]
    below = [*offer.totals, (), *((condition,) for condition in offer.conditions)]
    return write_workbook([Sheet(tr("Quote"), [SheetColumn(*column) for column in formats], offer.rows, above, below)])
