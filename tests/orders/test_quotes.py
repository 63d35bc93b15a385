import io
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest

from gofro.core.errors import InputError
from gofro.core.i18n import use_language
from orders.pricing.prices import example_prices, prices_xlsx, read_prices
from orders.pricing.quote import Terms, money, price_order
from tests.factories import member
from tests.orders.test_order_life import first_member
from tests.production.test_pieces import pdf_text


def priced(terms=None, beam=None, **items):
    """With every price zero but those given."""
    example = example_prices()
    prices = {
        **dict.fromkeys(example.items, 0),
        "line_m_min": 1,
        "line_hours_day": 8,
        **{key.replace("__", "."): v for key, v in items.items()},
    }
    beams = [(beam or member(length_mm=10_000, quantity=3), [])]
    return price_order(
        beams, replace(example, items={key: Decimal(value) for key, value in prices.items()}), terms or Terms()
    )


def test_a_line_against_a_hand_calculation():
    """Flanges: 2 × 0.3 × 0.016 × 10 × 7.85 = 0.7536 t, or 75,360. The line: 10 min at 600 an hour, or 100.

    3 × 75,460 × 1.10 × 0.95 = 236,567.10, and its VAT at 20 % is 47,313.42.
    """
    quote = priced(
        Terms(discount_percent=Decimal(5)), steel__С245=100_000, line_hour=600, margin_percent=10, vat_percent=20
    )
    assert (quote["net"], quote["vat"], quote["total"]) == ("236567.10", "47313.42", "283880.52")


def test_mass_is_the_catalogues_with_the_allowance():
    beam = member(length_mm=10_000, quantity=3)
    assert priced(allowance_percent=5)["mass_kg"] == pytest.approx(beam.profile.mass_kg_m * 30 * 1.05, abs=0.01)


def test_money_rounds_half_up():
    assert [str(money(Decimal(amount))) for amount in ("0.125", "0.135", "0.1249")] == ["0.13", "0.14", "0.12"]


def test_a_non_standard_build_costs_more_and_takes_longer():
    quote = priced(
        beam=member(profile="WTB 900-300x16", length_mm=10_000),
        line_hour=600,
        non_standard_percent=50,
        non_standard_days=10,
    )
    assert (quote["net"], quote["lead_days"]) == ("150.00", 11)


def test_lead_time_counts_the_work_already_released():
    assert priced(Terms(backlog_m=4770), lead_days=5)["lead_days"] == 5 + (4770 + 30) // 60 // 8


def test_a_missing_price_is_an_error_and_not_zero():
    prices = example_prices()
    lacking = replace(prices, items={key: value for key, value in prices.items.items() if key != "steel.С245"})
    with pytest.raises(InputError, match="price list lacks"):
        price_order([(member(), [])], lacking, Terms())


@pytest.mark.parametrize("language", ["ru", "en"])
def test_a_price_list_imports_back(language):
    with use_language(language):
        read = read_prices(prices_xlsx(example_prices()), "prices.xlsx")
    assert (read.items, read.currency, read.valid_from) == (example_prices().items, "RUB", example_prices().valid_from)


def new_quote(sales, order):
    return sales.api(
        f"quotes/{sales.api('quotes/', {'order_id': order.pk, 'discount_percent': '2.5'})['result']['quote']}/"
    )


def test_page_pdf_xlsx_and_api_agree_to_the_kopeck(sales, enquiry):
    quote = new_quote(sales, enquiry)
    page = "".join(sales.text(f"/orders/{enquiry.pk}/quotes/").split())
    pdf = "".join(pdf_text(sales.api(f"quotes/{quote['id']}/file/")).split())
    sheet = openpyxl.load_workbook(io.BytesIO(sales.api(f"quotes/{quote['id']}/file/?type=xlsx"))).active
    numbers = {f"{cell:.2f}" for row in sheet.values for cell in row if isinstance(cell, int | float)}
    for amount in (quote["net"], quote["vat"], quote["total"], *(line["amount"] for line in quote["lines"])):
        assert amount in page and amount in pdf and amount in numbers
    assert "Margin" not in pdf


def test_a_sent_quote_is_frozen_and_a_change_makes_a_revision(sales, administrator, enquiry):
    quote = new_quote(sales, enquiry)
    sent = sales.api(f"quotes/{quote['id']}/send/", {})
    pdf, prices = sales.api(f"quotes/{quote['id']}/file/"), administrator.api("price-lists/current/")
    administrator.api("price-lists/", {**prices, "items": {**prices["items"], "web": "999999"}})
    second = new_quote(sales, enquiry)
    assert (sales.api(f"quotes/{quote['id']}/"), sales.api(f"quotes/{quote['id']}/file/")) == (sent, pdf)
    assert (second["number"], Decimal(second["net"]) > Decimal(quote["net"])) == (2, True)
    url, changed = first_member(sales, enquiry)
    sales.api(url, {**changed, "quantity": 1}, "put")
    assert "Price the order again" in sales.refused(f"quotes/{second['id']}/send/", {})


def test_an_administrator_edits_prices_on_the_page(administrator):
    typed = {key: str(value) for key, value in example_prices().items.items()}
    administrator.text(
        "/prices/new/", {**typed, "name": "Ours", "currency": "kzt", "valid_from": "2026-01-02", "web": "91 000,5"}
    )
    current = administrator.api("price-lists/current/")
    assert (current["currency"], current["items"]["web"], current["is_example"]) == ("KZT", "91000.5", False)


def test_a_price_list_in_thousands_is_refused():
    content = "Name;Зима\nCurrency;RUB\nValid from;2026-12-01\nЦены в тыс. руб.\nItem;Value\nweb;85\n".encode()
    with pytest.raises(InputError, match="scales the prices"):
        read_prices(content, "prices.csv")
