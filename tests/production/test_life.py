"""An order's life in random order. The machine keeps its own notes of what is true, and holds the site to them."""

import os
from collections import Counter
from decimal import Decimal

import pytest
from django.db import transaction
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from design import services as design
from drawings import services as drawings
from drawings.drafting import DrawnSheet
from gofro.accounts.models import User
from gofro.core.documents import Document
from gofro.core.errors import UserError
from gofro.site.demo_shop import ExampleShop
from gofro.web.downloads import read_stored
from orders.order_file import order_from_data
from orders.services import life, members
from production import tasks
from production.dossier import Dossier
from production.models import ACTIVE, Certificate, Hold, Nonconformance, Passport, Piece, Record
from production.passports import is_outdated
from production.route import HOLD_POINTS, ROUTE
from production.services import pieces, readings, records, registers, release, shipping
from production.stops import with_stops
from production.views.shop import current_plan
from tests.factories import STEELS, fields

LONG = os.environ.get("GOFRO_TEST_PROFILE") == "long"
HEATS = ("A1", "B2", "C3")
CERTIFICATE = {"supplier": "A mill", "tensile_mpa": 500, "elongation_percent": Decimal(25)}
FLANGES = {**CERTIFICATE, "grade": "С245", "thickness_mm": Decimal(16)}
picks = st.integers(0, 11)


def pick(rows, number):
    listed = list(rows)
    return listed[number % len(listed)] if listed else None


def tried(work, *arguments, **options):
    """Whether it was allowed. A refusal is fine; any other error is a fault."""
    try:
        work(*arguments, **options)
    except UserError:
        return False
    return True


class OrderLife(RuleBasedStateMachine):
    reached = Counter()

    def __init__(self):
        super().__init__()
        self.transaction = transaction.atomic()
        self.transaction.__enter__()
        for user in User.objects.all():
            setattr(self, user.role, user)
        self.example_shop = ExampleShop(self.shop, self.inspector)
        self.wanted = {}  # By mark: its quantity, and the offset of its opening.
        self.unapproved, self.cancelled = set(), False
        self.made_as = {}  # By piece: the offset that it was made with.
        self.steel_of = {}  # By piece: the number of its flanges' certificate.
        self.certificates = {}  # By number: its heat and its yield strength, as last corrected.

    def teardown(self):
        transaction.set_rollback(True)
        self.transaction.__exit__(None, None, None)

    def read(self, wanted):
        opening = {"x_mm": 3000, "diameter_mm": 200, "reinforcement": "none"}
        listed = [
            fields(mark=mark, quantity=quantity, forces=[{"q_kn": 20}], openings=[{**opening, "offset_mm": offset}])
            for mark, (quantity, offset) in wanted.items()
        ]
        return order_from_data({"order": "L", "language": "en", "members": listed}, STEELS)

    def in_the_shop(self):
        return self.order.pieces.filter(state=ACTIVE).exclude(stage="shipped").select_related("member", "drawing")

    def held_heats(self):
        keys = set(Hold.objects.filter(lifted_because="").values_list("heat_key", flat=True))
        return {heat for heat in HEATS if heat.lower() in keys}

    def is_held(self, piece):
        return piece.pk in self.steel_of and self.certificates[self.steel_of[piece.pk]][0] in self.held_heats()

    def may_be_worked_on(self, piece):
        """As approved, as now ordered, and with no doubt about its steel."""
        mark = piece.member.mark
        is_wanted = not self.cancelled and mark in self.wanted and mark not in self.unapproved
        return is_wanted and self.made_as[piece.pk] == self.wanted[mark][1] and not self.is_held(piece)

    def note_new_pieces(self):
        for piece in self.order.pieces.exclude(pk__in=self.made_as):
            assert not self.cancelled and piece.member.mark not in self.unapproved, "An unapproved piece was made"
            self.made_as[piece.pk] = self.wanted[piece.member.mark][1]

    @initialize(quantity=st.integers(2, 4), finished=st.lists(picks, min_size=1, max_size=2), dispatched=st.booleans())
    def start(self, quantity, finished, dispatched):
        """Far enough on for a short run to meet shipments."""
        self.wanted = {"A": (quantity, 100)}
        self.order = members.import_order(self.sales, self.read(self.wanted))
        life.confirm(self.sales, self.order)
        for number, heat in (("L1", "A1"), ("L2", "B2")):
            registers.add_certificate(self.inspector, {**FLANGES, "number": number, "heat": heat, "yield_mpa": 300})
            self.certificates[number] = heat, 300
        self.approve_issue_and_release()
        for which in finished:
            self.make(which, which, "shipping")
        self.load(0, 1, dispatched)

    @rule(
        mark=st.sampled_from("AAAB"),
        quantity=st.integers(0, 4),
        offset=st.sampled_from((100, -100)),
        follow_through=st.booleans(),
    )
    def edit(self, mark, quantity, offset, follow_through):
        wanted = {name: one for name, one in {**self.wanted, mark: (quantity, offset)}.items() if one[0]}
        is_a_change = wanted and wanted != self.wanted
        if is_a_change and tried(members.revise_members, self.designer, self.order, self.read(wanted).members, None):
            self.wanted = wanted
            self.unapproved = (self.unapproved | {mark}) & set(wanted)
        if follow_through:
            self.approve_issue_and_release()
        elif self.unapproved:
            self.plan_cutting()

    @rule()
    def approve(self):
        design.save_checks(self.designer, self.order, design.results_of(list(self.order.current_revisions())))
        if tried(design.approve, self.designer, self.order, dict.fromkeys("AB", design.Waiver("A test"))):
            self.unapproved = set()

    @rule()
    def issue(self):
        self.order.refresh_from_db()
        if tried(drawings.draw_order, self.designer, self.order, "http://testserver", issue=True):
            assert not self.unapproved and not self.cancelled

    @rule()
    def release(self):
        if not tried(release.release_order, self.shop, self.order):
            return
        self.note_new_pieces()
        standing = self.order.pieces.filter(state=ACTIVE).values_list("member__mark", flat=True)
        assert Counter(standing) == {mark: quantity for mark, (quantity, _) in self.wanted.items()}
        assert all(self.made_as[piece.pk] == self.wanted[piece.member.mark][1] for piece in self.in_the_shop())
        self.order.refresh_from_db()
        assert (self.order.status == "shipped") == (not self.in_the_shop())

    @rule()
    def approve_issue_and_release(self):
        self.approve()
        self.issue()
        self.release()

    @rule()
    def plan_cutting(self):
        self.order.refresh_from_db()
        if tried(tasks.start_cutting, self.shop, self.order, {"stock_mm": "12000", "kerf_mm": 3}):
            assert not self.unapproved and not self.cancelled
            job = self.shop.jobs.get(status="queued")
            tasks.cut(job.pk)
            assert current_plan(self.order)

    @rule(which=picks, steel=picks, until=st.sampled_from(("fitting", "weld_check", "shipping", "shipping")))
    def make(self, which, steel, until):
        """Ties the flanges' heat, then works and inspects as far as it is allowed."""
        if not (piece := pick(self.in_the_shop(), which)):
            return
        if piece.pk not in self.steel_of:
            number = pick(self.certificates, steel)
            heat = {"certificate": Certificate.objects.get(number=number, correction=None)}
            if not tried(records.add_record, self.shop, piece, "material", heat):
                return
            self.steel_of[piece.pk] = number
        tried(self.example_shop.advance, piece, until)
        moved = ROUTE.index(Piece.objects.get(pk=piece.pk).stage) > ROUTE.index(piece.stage)
        assert not moved or self.may_be_worked_on(piece)

    @rule(which=picks, length=st.sampled_from((6001, 6009)))
    def inspect(self, which, length):
        if piece := pick(self.in_the_shop(), which):
            measured = [readings.Measured("length", Decimal(length))]
            readings.add_readings(self.inspector, piece, measured, self.example_shop.instrument)

    @rule(which=picks)
    def correct_a_reading(self, which):
        piece = pick(self.in_the_shop().filter(verdict="rejected"), which)
        if piece and (wrong := pick((one for one in Dossier.of(piece).readings if not one.passed), 0)):
            readings.correct_reading(self.inspector, wrong, Decimal(6000), "A slip")

    @rule(which=picks, kind=st.sampled_from(("rework", "concession", "scrap")))
    def resolve(self, which, kind):
        if not (found := pick(Nonconformance.objects.filter(piece__order=self.order, resolution=None), which)):
            return
        user = {"rework": self.shop, "concession": self.designer, "scrap": self.inspector}[kind]
        of_steel = Record.objects.filter(nonconformance=found, kind="material").exists()
        if tried(pieces.resolve, user, found, kind, "A note") and kind == "rework" and of_steel:
            del self.steel_of[found.piece_id]
        self.note_new_pieces()

    @rule(which=picks, heat=st.sampled_from(HEATS), strength=st.sampled_from((301, 302, 200)), lift=st.booleans())
    def correct_a_certificate(self, which, heat, strength, lift):
        number = pick(self.certificates, which)
        was_held = [piece for piece in self.in_the_shop() if self.is_held(piece)]
        values = {**FLANGES, "number": number, "heat": heat, "yield_mpa": strength}
        wrong = Certificate.objects.get(number=number, correction=None)
        registers.add_certificate(self.inspector, values, wrong, "Misread")
        self.certificates[number] = heat, strength
        assert all(map(self.is_held, was_held)), "A correction freed a piece from its hold"
        if lift:
            self.lift_holds()
            self.issue_passport(which)

    @rule(heat=st.sampled_from(HEATS))
    def hold(self, heat):
        registers.place_hold(self.inspector, "In doubt", heat_key=heat.lower())

    @rule()
    def lift_holds(self):
        for hold in Hold.objects.filter(lifted_because=""):
            registers.lift_hold(self.inspector, hold, "Looked into")

    @rule(which=picks, count=st.integers(1, 2), follow_through=st.booleans())
    def load(self, which, count, follow_through):
        ready = list(self.in_the_shop().filter(stage="shipping", shipment=None))
        chosen = list({pick(ready, which + step) for step in range(count)}) if ready else []
        if tried(shipping.load_shipment, self.shop, self.order, chosen):
            assert all(map(self.may_be_worked_on, chosen))
            self.issue_passport(0)
            if follow_through:
                self.dispatch(0)

    @rule(which=picks)
    def issue_passport(self, which):
        if shipment := pick(self.order.shipments.all(), which):
            tried(shipping.issue_passport, self.inspector, shipment)

    @rule(which=picks)
    def dispatch(self, which):
        shipment = pick(self.order.shipments.filter(status="loading"), which)
        if not (shipment and tried(shipping.dispatch, self.shop, shipment)):
            return
        self.reached["dispatch"] += 1
        self.assert_passport_is_true(shipment)
        for piece in shipment.pieces.all():
            assert self.may_be_worked_on(piece)
            has_concession = piece.nonconformances.filter(resolution__kind="concession").exists()
            assert self.certificates[self.steel_of[piece.pk]][1] >= 245 or has_concession

    @rule(which=picks)
    def cancel_a_shipment(self, which):
        if shipment := pick(self.order.shipments.all(), which):
            tried(shipping.cancel_shipment, self.shop, shipment)

    @precondition(lambda self: len(self.made_as) > 4 or len(self.steel_of) > 2)
    @rule(really=st.sampled_from((False, False, True)))
    def cancel(self, really):
        if really and tried(life.cancel, self.sales, self.order, "Lost"):
            self.cancelled = True

    def assert_passport_is_true(self, shipment):
        text = read_stored(Passport.objects.get(shipment=shipment).latest.pdf).decode()
        for piece in shipment.pieces.all():
            number = self.steel_of[piece.pk]
            heat, strength = self.certificates[number]
            row = f"{heat} | {number}, A mill | {strength} / 500 / 25 | "
            assert any(row in line and piece.serial in line for line in text.splitlines())
            assert f"| {piece.drawing.number} / {piece.drawing.issue - 1 or '—'} |" in text

    @invariant()
    def no_more_ship_than_were_ordered(self):
        shipped = Counter(self.order.pieces.filter(stage="shipped").values_list("member__mark", flat=True))
        assert all(count <= self.wanted.get(mark, (0,))[0] for mark, count in shipped.items())

    @invariant()
    def every_live_piece_matches_its_drawing(self):
        for piece in self.in_the_shop():
            assert piece.drawing.revision.spec["openings"][0]["offset_mm"] == self.made_as[piece.pk]

    @invariant()
    def a_held_heat_stops_all_of_its_pieces(self):
        for piece in with_stops(self.in_the_shop()):
            if self.is_held(piece):
                self.reached["hold"] += 1
                user = self.inspector if piece.stage in HOLD_POINTS else self.shop
                assert piece.stop and "on hold" in " ".join(map(str, Dossier.of(piece).stops()))
                assert not tried(pieces.complete_stage, user, piece, piece.stage)
        for heat in HEATS:
            of_heat = {pk for pk, number in self.steel_of.items() if self.certificates[number][0] == heat}
            assert {piece.pk for piece in registers.traced_pieces(heat_key=heat.lower())} == of_heat

    @invariant()
    def a_passport_shows_the_current_records(self):
        """Or else it is known not to."""
        for shipment in self.order.shipments.exclude(status="cancelled").exclude(passport=None):
            if is_outdated(shipment):
                self.reached["outdated passport"] += 1
            else:
                self.assert_passport_is_true(shipment)

    @invariant()
    def nothing_unapproved_reaches_the_shop(self):
        self.order.refresh_from_db()
        stopped = set(self.wanted) if self.cancelled else self.unapproved
        self.reached["unapproved"] += bool(stopped)
        assert not (stopped and current_plan(self.order))
        assert not stopped & {drawing.mark for drawing in drawings.current_drawings(self.order, self.shop)}
        for piece in with_stops(self.in_the_shop()):
            assert piece.stop or self.may_be_worked_on(piece)


def as_text(document):
    return "\n".join(" | ".join(row) for table in document.tables for row in table.rows).encode()


@pytest.fixture(autouse=True)
def unrendered(db, monkeypatch):
    """Sheets and PDFs take most of the time, and have tests of their own."""
    sheets = [DrawnSheet("A3", b"", "")]
    monkeypatch.setattr(drawings, "draw_all", lambda commissions, about: ((one, sheets) for one in commissions))
    monkeypatch.setattr(drawings, "_bind_set", lambda *arguments, **options: None)
    monkeypatch.setattr(Document, "pdf", as_text)


def test_a_life_with_every_change_of_mind():
    """A short random run may miss any of these."""
    machine = OrderLife()
    walk = [
        lambda: machine.start(4, [0, 1], dispatched=True),
        lambda: machine.correct_a_certificate(0, "C3", 301, lift=True),
        lambda: machine.load(0, 1, follow_through=False),
        lambda: machine.correct_a_certificate(1, "A1", 302, lift=False),
        lambda: machine.dispatch(0),
        machine.lift_holds,
        lambda: machine.issue_passport(0),
        lambda: machine.dispatch(0),
        lambda: machine.edit("A", 3, -100, follow_through=False),
        machine.approve_issue_and_release,
        lambda: machine.edit("A", 1, -100, follow_through=True),
        lambda: machine.inspect(0, 6009),
        lambda: machine.cancel(really=True),
        lambda: machine.resolve(0, "scrap"),
    ]
    try:
        for step in walk:
            step()
            machine.no_more_ship_than_were_ordered()
            machine.every_live_piece_matches_its_drawing()
            machine.a_held_heat_stops_all_of_its_pieces()
            machine.a_passport_shows_the_current_records()
            machine.nothing_unapproved_reaches_the_shop()
        states = Counter(str(piece.stage_title) for piece in machine.order.pieces.all())
        assert states == {"Shipped": 2, "Withdrawn": 2, "Scrapped": 1}
    finally:
        machine.teardown()


def test_an_orders_records_stay_true():
    effort = settings(max_examples=100 if LONG else 6, stateful_step_count=50 if LONG else 20)
    run_state_machine_as_test(OrderLife, settings=effort)
    if LONG:
        assert all(OrderLife.reached[case] for case in ("dispatch", "hold", "outdated passport", "unapproved"))
