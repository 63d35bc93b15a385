"""The main job, from an estimator's list and LIRA-SAPR's own file to the passport."""

import io
import re

import openpyxl
import pytest
from pypdf import PdfReader

from orders.models import Order
from orders.pricing.prices import example_prices
from tests.factories import DATA
from tests.site_fixtures import uploaded

CASES = DATA / "cases" / "files"


def case(name):
    return uploaded((CASES / name).read_bytes(), name)


def estimators_list():
    book, output = openpyxl.Workbook(), io.BytesIO()
    for row in (
        ["Ведомость отправочных элементов. Склад 18x36 м"],
        ["Заказ", "7001"],
        [
            "№ п/п",
            "Марка",
            "Наименование",
            "Сечение",
            "Кол-во, шт.",
            "Длины, м",
            None,
            "Марка стали",
            "Масса, кг",
            None,
        ],
        [None, None, None, None, None, "L", "ly", None, "1 шт.", "всех"],
        list(range(1, 11)),
        ["Балки покрытия"],
        [1, "Б1", "Балка покрытия", "WTB 1000-300х12", 2, 9, 3, "С345-3", 640, 1280],
        ["Итого", None, None, None, 2, None, None, None, None, 1280],
        [],
        [None, "Составил", None, "____________", "12.03.2026"],
    ):
        book.active.append(row)
    for cells in ("A1:J1", "F3:G3", "I3:J3", "A6:J6", "A8:D8", *(f"{column}3:{column}4" for column in "ABCDEH")):
        book.active.merge_cells(cells)
    book.save(output)
    return uploaded(output.getvalue(), "Ведомость.xlsx")


@pytest.fixture
def order(sales):
    preview = sales.post("/orders/import/", {"file": estimators_list()})["Location"]
    page = sales.text(preview)
    assert all(text in page for text in ("Балки покрытия", "Составил", "Масса, кг", "С345-3"))
    sales.text(preview, {"commit": "", "number": "7001"})
    return Order.objects.get(number="7001")


def forces_preview(designer, order, name, element):
    return designer.post(f"/orders/{order.pk}/forces/", {"file": case(name), "map_lines": f"{element} = Б1"})[
        "Location"
    ]


def commit(designer, preview, **choices):
    state = re.search(r'name="state" value="([^"]*)"', designer.text(preview, {"again": "", **choices}))[1]
    designer.text(preview, {"commit": "", "state": state, **choices})


def greatest_moment(order):
    return max(row.get("mx_knm", 0) for row in order.current_revisions().get().spec["forces"])


def test_from_real_files_to_the_passport(order, sales, designer, shop, inspector, example_shop):
    url = f"orders/{order.pk}"
    sales.api(f"{url}/confirm/", {})
    commit(designer, forces_preview(designer, order, "lira-native.xls", 12))
    assert greatest_moment(order) == pytest.approx(20 * 9.80665)
    assert designer.api(f"{url}/check/", {})["status"] == "done"
    designer.api(f"{url}/approve/", {"waivers": [{"mark": "Б1", "reason": "Опоры по чертежам заказчика"}]})
    assert designer.api(f"{url}/draw/", {"issue": True})["status"] == "done"
    shop.api(f"{url}/release/", {})
    pieces = list(order.pieces.all())
    assert len(pieces) == 2
    for piece in pieces:
        example_shop.advance(piece, "shipping")
    shipment = shop.api(f"{url}/shipments/", {"pieces": [piece.pk for piece in pieces], "vehicle": "А123ВС"})
    inspector.api(f"shipments/{shipment['id']}/passport/", {})
    passport = PdfReader(io.BytesIO(inspector.api(f"shipments/{shipment['id']}/passport/")))
    text = " ".join(page.extract_text() for page in passport.pages)
    assert all(part in text for part in ("7001", "Б1", "С345", *(piece.serial for piece in pieces)))


def test_the_page_asks_about_load_cases_and_combines_them(order, designer):
    preview = forces_preview(designer, order, "sap-load-cases.csv", 1)
    assert 'name="kind.LIVE"' in designer.text(preview, expect=400)
    commit(designer, preview, **{"kind.DEAD": "dead", "factor.DEAD": "1,1", "kind.LIVE": "snow", "factor.LIVE": "1.4"})
    assert greatest_moment(order) == pytest.approx(380 * 2.5)


def test_the_api_takes_load_cases_and_a_version(order, designer):
    def body(**more):
        return {"file": case("sap-load-cases.csv"), "map": uploaded("1 = Б1", "map.txt"), **more}

    url = f"orders/{order.pk}/revise/"
    assert "«DEAD», «LIVE»" in designer.refused(url, body(), 400)
    designer.refused(url, body(factored=True, version=order.version + 1))
    assert any(
        "ElemStation" in note for note in designer.api(url, body(factored=True, version=order.version))["warnings"]
    )
    assert greatest_moment(order) == 380
    designer.api(url, body(case=["DEAD=dead:1.1", "LIVE=live:1.2"]))
    assert greatest_moment(order) == pytest.approx(380 * 2.3)


def test_a_stale_change_to_a_customer_is_refused(sales):
    customer = sales.api("customers/", {"name": "Склады"})
    url = f"customers/{customer['id']}/"
    sales.api(url, {"contacts": "1", "version": customer["version"]}, "patch")
    sales.refused(url, {"contacts": "2", "version": customer["version"]}, method="patch")
    assert sales.api(url, {"contacts": "3"}, "patch")["contacts"] == "3"


def test_a_file_that_would_exhaust_the_server_is_bad_input(sales):
    assert sales.refused("orders/import/", {"file": case("far-cell.ods")}, 400)


def test_the_page_names_what_a_price_list_held_besides(administrator):
    items = "".join(f"{key};{value}\n" for key, value in example_prices().items.items())
    table = f"Валюта;RUB\nДействует с;01.01.2026\nКод;Цена\n{items}Цены без доставки"
    assert "Цены без доставки" in administrator.text("/prices/import/", {"file": uploaded(table, "prices.csv")})
