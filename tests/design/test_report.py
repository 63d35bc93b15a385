import io
import json
import re

import pytest
from pypdf import PdfReader

from catalog.codes import Basis
from catalog.steels import SteelBook
from design.checking import check_members
from design.details.typical import typical_member
from design.report.content import SECTION_SIZES, fingerprint
from design.report.member_content import MemberContent
from design.report.pdf import member_chapter, report_pdf
from design.results import shown_utilization
from gofro.core.errors import InputError
from gofro.core.i18n import LANGUAGES, use_language
from orders.kinds import KINDS
from orders.order_file import load_order
from orders.schema import SectionSpec
from tests.factories import DATA, checked, member, under

FIELD_NAME = re.compile(r"\b[a-z]+(?:_[a-z0-9]+)+\b")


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


def pdf_of(order, language="en", form="full"):
    return report_pdf(check_members(order.members, order.basis), order.basis, language, form=form)


def pages(pdf):
    return len(PdfReader(io.BytesIO(pdf)).pages)


def said(result, language):
    """Every word of a member's chapter, without the wait for typesetting."""
    with use_language(language):
        return json.dumps(member_chapter(result, full=True), ensure_ascii=False)


def test_one_beam_takes_a_few_pages_and_gives_like_nodes_once():
    order = load_order(DATA / "purlin-beam.json")
    full, short = pdf_of(order), pdf_of(order, form="short")
    assert pages(short) <= 3
    assert pages(full) <= 8
    for text in text_of(full), text_of(short):
        assert "Purlin seat at 1500, 3000, 4500, 6000, 7500, 9000, 10500, 12000 mm" in text
        assert text.count("The purlins are") == 1
        in_turn = "Dimensions are in mm", "Load cases", "Cases and their factors", "Envelopes", "Mcr, kN·m"
        in_turn += "From shear of the web", "Limit over a room", "Checks under load", "Rules on sizes"
        places = [text.index(words) for words in in_turn]
        assert places == sorted(places)
    assert "Working" in text_of(full)
    assert "Working" not in text_of(short)


def seats(*loads, **sizes):
    nodes = [
        {"type": "purlin_seat", "x_mm": 1000 * (index + 1), "forces": {"q_kn": load}, **sizes}
        for index, load in enumerate(loads)
    ]
    return checked(nodes=nodes, forces=[{"mx_knm": 10}])


def test_like_nodes_are_given_at_the_worst_of_them():
    result = seats(4, 6, 5)
    content = MemberContent(result)
    (group,) = content.groups
    for check in group.checks:
        assert check.utilization == max(one.utilization for one in result.checks if one.at and one.id == check.id)
    bolts = next(check for check in group.checks if check.id == "bolt_tension")
    assert content.where(bolts) == "given forces, x = 2000 mm"


def test_nodes_of_other_sizes_are_not_alike():
    nodes = [{"type": "purlin_seat", "x_mm": 100 * size, "plate_mm": size, "forces": {"q_kn": 5}} for size in (10, 20)]
    assert len(MemberContent(checked(nodes=nodes, forces=[{"mx_knm": 10}])).groups) == 2


def test_a_repeated_node_is_given_once_and_in_words():
    node = {"type": "secondary_beam", "x_mm": 1000, "side": "left", "repeat": {"count": 3, "step_mm": 1500}}
    (group,) = MemberContent(checked(nodes=[{**node, "forces": {"q_kn": 5}}], forces=[{"mx_knm": 10}])).groups
    assert "1000, 2500, 4000" in group.name
    assert "Side: on the left" in group.sizes
    assert "Repeat" not in group.sizes


def test_the_short_form_hides_no_failure():
    result = seats(2, 400, plate_mm=6, rib_mm=6, bolt_mm=16, weld_mm=4, depth_mm=80)
    failing = {str(check.title) for check in result.checks if not check.passed}
    text = text_of(report_pdf([result], Basis(), "en", form="short"))
    assert len(failing) > 1
    assert all(title in text for title in failing)


def test_the_report_leads_with_the_load_and_names_a_broken_rule():
    result = under(n=-1, profile="WTA 500-200x10", role="column", ly_mm=9000)
    assert result.governing.id == "slenderness"
    assert not result.passed
    cover = text_of(report_pdf([result], Basis(), "en", form="short")).split("Calculated by")[0]
    assert f"{result.load_governing.utilization:.3f} Fails" in cover
    assert "A rule on sizes is not met: Slenderness" in cover


@pytest.mark.parametrize("overload", [1, pytest.param(20, marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", KINDS)
def test_no_field_name_is_printed_for_a_node_or_an_opening(kind, overload):
    fields = typical_member(member(profile="WTB 750-250x12").section, kind, SteelBook()).spec.stored()
    fields["forces"] = [{key: size * overload for key, size in row.items()} for row in fields["forces"]]
    result = checked(**fields)
    assert result.details
    for language in LANGUAGES:
        assert not FIELD_NAME.findall(said(result, language))


@pytest.mark.parametrize(
    "web",
    [
        {"web": "sinusoidal", "wave_mm": 155, "depth_mm": 40},
        {"web": "triangular", "wave_mm": 200, "depth_mm": 50},
        {"web": "trapezoidal", "wave_mm": 300, "depth_mm": 50, "flat_mm": 100},
        {"web": "flat", "stiffener_spacing_mm": 1500, "stiffener_width_mm": 90, "stiffener_mm": 8, "weld_mm": 6}
        | {"end_rib_width_mm": 200, "end_rib_mm": 12},
    ],
)
@pytest.mark.parametrize("code", ["sp16", "en1993"])
def test_no_field_name_is_printed_for_a_section(web, code):
    section = {"hw_mm": 750, "tw_mm": 6, "bf_mm": 250, "tf_mm": 12, **web}
    loads = [{"type": "uniform", "kn_m": 10, "gamma_f": 1.2}]
    result = checked(code, profile=None, web_steel="С245", section=section, beam={"loads": loads})
    for language in LANGUAGES:
        assert not FIELD_NAME.findall(said(result, language))


def test_every_size_of_a_section_has_a_title():
    assert set(SECTION_SIZES) == set(SectionSpec.model_fields) - {"web"}


def test_the_critical_moment_is_the_one_that_the_json_gives():
    result = checked(beam={"loads": [{"type": "uniform", "kn_m": 10, "gamma_f": 1.2}]})
    reported = result.as_json()["buckling"]
    (row,) = MemberContent(result).buckling().rows
    assert (row[1], row[3]) == (f"{reported['factor']:.2f}", f"{reported['m_cr_knm']:.1f}")


def test_the_short_form_explains_every_combination_that_it_names():
    cases = ("dead", 5), ("live", 8), ("snow", 4), ("wind", -3)
    loads = [{"type": "uniform", "kn_m": size, "gamma_f": 1.2, "case": case} for case, size in cases]
    result = checked(length_mm=12_000, beam={"supports_mm": [0, 5000, 10_000], "loads": loads})
    blocks = member_chapter(result, full=False)["blocks"]
    listed = {row[0] for block in blocks if block["title"] == "Combinations" for row in block["rows"]}
    assert set(re.findall(r"[US]LS \d+", json.dumps(blocks))) == listed
    assert len(listed) < len(result.beam.combined.design)


def test_an_unknown_form_is_refused():
    with pytest.raises(InputError, match="short or full"):
        report_pdf([checked()], Basis(), "en", form="brief")
