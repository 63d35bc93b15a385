import io

import pytest
from pypdf import PdfReader

from catalog.codes import Basis
from design.checking import check_members
from design.report.content import fingerprint
from design.report.pdf import report_pdf
from design.results import shown_utilization
from orders.order_file import load_order
from tests.factories import DATA, checked, member, under


def text_of(pdf):
    return " ".join(" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages)


@pytest.mark.parametrize(
    ("language", "words"),
    [("en", ("Calculation report", "0.997", "Override")), ("ru", ("Расчётная записка", "0,997", "Ясинского"))],
)
def test_the_report_shows_the_working(language, words):
    order = load_order(DATA / "warehouse.json")
    text = text_of(report_pdf(check_members(order.members, order.basis), order.basis, language, order="2041"))
    for expected in (*words, "WTA 750-220×10", "5.27", "432470", fingerprint(order.members, order.basis), "Gofro 0."):
        assert expected in text


def test_users_text_stays_text():
    hostile = '#panic("x") $a$ *b* <c>'
    result = checked(mark=hostile, forces=[{"name": "@ref ]", "mx_knm": 5}])
    text = text_of(report_pdf([result], Basis(), "en", customer='#include "/etc/passwd"'))
    assert hostile in text
    assert '#include "/etc/passwd"' in text


def test_failures_gaps_and_cases_out_of_range_are_printed():
    results = [checked(), under(n=-1, profile="WTA 333-120x5", ly_mm=60_000)]
    text = text_of(report_pdf(results, Basis(), "en"))
    for expected in ("Not fully checked", "neither forces nor loads", "FAILS", "outside the range"):
        assert expected in text


def test_the_fingerprint_follows_the_inputs():
    prints = {fingerprint([member(gamma_c=gamma)], Basis(code)) for gamma in (1, 0.95) for code in ("snip", "dbn")}
    assert len(prints) == 4


def test_a_failure_is_never_shown_as_one():
    assert shown_utilization(1.0001) == pytest.approx(1.001)
    assert shown_utilization(0.9999) == 1
