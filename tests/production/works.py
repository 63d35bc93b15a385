"""A small order, taken through the factory by its routes."""

from orders.models import Order
from production.models import Instrument
from tests.factories import fields
from tests.production.test_pieces import pdf_text

BEAM = fields(forces=[{"mx_knm": 100, "q_kn": 20}])


class Works:
    def __init__(self, sales, designer, shop, inspector, example_shop):
        self.sales, self.designer, self.shop, self.inspector = sales, designer, shop, inspector
        self.example_shop = example_shop

    def start(self, paint=None, **changes):
        """Gives the pieces. With `paint`, the order is quoted first."""
        self.member = {**BEAM, **changes}
        created = self.sales.api("orders/", {"order": "W1", "members": [self.member]})
        self.order, self.url = Order.objects.get(pk=created["id"]), f"orders/{created['id']}"
        if paint:
            self.quote(paint)
        self.sales.api(f"{self.url}/confirm/", {})
        self.issue()
        self.release()
        return list(self.order.pieces.all())

    def quote(self, paint, **options):
        self.sales.api("quotes/", {"order_id": self.order.pk, "paint": paint})
        return self.sales.api(f"quotes/{self.order.quotes.first().pk}/send/", {}, **options)

    def edit(self, expect=200, **changes):
        member = self.order.members.get()
        url = f"members/{member.pk}/?version={member.version}"
        return self.designer.api(url, {**self.member, **changes}, "put", expect=expect)

    def issue(self):
        self.designer.api(f"{self.url}/check/", {})
        waiver = {"mark": self.member["mark"], "reason": "A test"}
        self.designer.api(f"{self.url}/approve/", {"waivers": [waiver]})
        assert self.designer.api(f"{self.url}/draw/", {"issue": True})["status"] == "done"

    def release(self):
        return self.shop.api(f"{self.url}/release/", {})

    def change(self, **changes):
        self.edit(**changes)
        self.issue()
        return self.release()

    def load(self, *pieces):
        """Finishes and loads them, and issues their passport."""
        for piece in pieces:
            self.example_shop.advance(piece, "shipping")
        loaded = self.shop.api(f"orders/{pieces[0].order_id}/shipments/", {"pieces": [piece.pk for piece in pieces]})
        self.inspector.api(f"shipments/{loaded['id']}/passport/", {})
        return f"shipments/{loaded['id']}"

    def ship(self, *pieces):
        self.shop.api(f"{self.load(*pieces)}/dispatch/", {})

    def passport(self, shipment, query=""):
        return pdf_text(self.shop.api(f"{shipment}/passport/{query}"))

    def measure(self, piece, expect=200, confirmed=False, **values):
        body = {"readings": [{"parameter": name, "value": value} for name, value in values.items()]}
        body |= {"instrument": Instrument.objects.first().pk} | ({"confirmed": True} if confirmed else {})
        return self.inspector.api(f"pieces/{piece.pk}/readings/", body, expect=expect)

    def status(self):
        return self.shop.api(f"{self.url}/")["status"]
