import copy
from xml.etree import ElementTree

import pytest
from django.template.loader import render_to_string

from catalog.codes import Basis
from catalog.steels import SteelBook
from design.beams.diagrams import beam_diagrams
from design.checking import check_members
from design.frames.analysis import analysis_of
from design.frames.pictures.diagrams import bar_envelopes, force_picture
from design.frames.pictures.scheme import scheme_picture
from design.report.content import fingerprint
from design.report.frames import frames_pdf
from design.report.member_content import MemberContent
from design.report.pdf import report_pdf
from design.views.frame_results import frame_context
from design.views.results import result_context
from orders.member import standing_together
from orders.order_file import load_order, order_from_data
from tests.design.test_report import FIELD_NAME, text_of
from tests.factories import DATA, checked

# Three hinges: under 10 kN/m, V = 60 kN, H = qL²/8h = 36 kN, and the knees take H·h = 180 kN·m.
PORTAL = {
    "members": [
        {"mark": "K", "role": "column", "profile": "WTB 750-250x12", "ly_mm": 2000},
        {"mark": "R", "role": "beam", "profile": "WTB 750-250x12", "ly_mm": 2000},
    ],
    "frames": [
        {
            "name": "F",
            "nodes": [
                {"id": "A", "x_mm": 0, "y_mm": 0, "support": "pinned"},
                {"id": "B", "x_mm": 0, "y_mm": 5000},
                {"id": "C", "x_mm": 6000, "y_mm": 5000},
                {"id": "D", "x_mm": 12_000, "y_mm": 5000},
                {"id": "E", "x_mm": 12_000, "y_mm": 0, "support": "pinned"},
            ],
            "bars": [
                {"id": "1", "mark": "K", "nodes": ["A", "B"]},
                {"id": "2", "mark": "R", "nodes": ["B", "C"], "hinges": ["end"]},
                {"id": "3", "mark": "R", "nodes": ["D", "C"], "mirrored": True},
                {"id": "4", "mark": "K", "nodes": ["E", "D"], "mirrored": True},
            ],
            "cases": [
                {
                    "name": "roof",
                    "kind": "dead",
                    "gamma_f": 1,
                    "bar_loads": [{"bar": bar, "direction": "down", "kn_m": 10} for bar in "23"],
                }
            ],
        }
    ],
}


def portal(change=lambda data: None):
    data = copy.deepcopy(PORTAL)
    change(data)
    return order_from_data(data, SteelBook())


def analysed(order):
    return analysis_of(order.frames[0], order.basis)


def labels(svg):
    return {text.text: text for text in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")}


def test_a_diagram_gives_its_true_peak_between_stations():
    # By statics, the span's peak is R²/2q, whatever share of the load the prop takes.
    beam = {"supports": "propped", "self_weight": False, "loads": [{"type": "uniform", "kn_m": 100, "gamma_f": 1}]}
    analysis = checked(length_mm=7000, beam=beam).beam
    prop = float(analysis.design.reactions[1]) / 1e3
    assert f"{round(prop**2 / (2 * 100), 1):g}" in labels(beam_diagrams(analysis))


def test_an_envelope_shows_both_signs():
    loads = [
        {"type": "uniform", "kn_m": 10, "gamma_f": 1, "case": "snow"},
        {"type": "uniform", "kn_m": -4, "gamma_f": 1, "case": "wind"},
    ]
    shown = labels(beam_diagrams(checked(length_mm=6000, beam={"self_weight": False, "loads": loads}).beam))
    assert {"45", "−18", "30", "−30"} <= set(shown)
    assert float(shown["45"].get("y")) > float(shown["−18"].get("y"))


def test_a_frames_moments_stand_on_the_side_in_tension_whichever_way_a_bar_runs():
    analysis = analysed(portal())
    svg = force_picture(analysis.model, bar_envelopes(analysis.model, analysis.by_case), "m")
    assert set(labels(svg)) == {"180"}
    paths = [path for path in ElementTree.fromstring(svg) if path.get("fill-opacity") == "0.14"]
    outlines = [[tuple(map(float, point.split())) for point in path.get("d")[1:-1].split("L")] for path in paths]
    left, rafter, other_rafter, right = outlines
    assert min(x for x, _ in left) < left[0][0] - 20
    assert max(x for x, _ in right) > right[0][0] + 20
    for outline in rafter, other_rafter:
        assert min(y for _, y in outline) < outline[0][1] - 20


def test_the_scheme_names_every_node_and_bar_of_the_factorys_frame():
    scheme = load_order(DATA / "three-span-frame.json").frames[0].scheme
    names = {node.id for node in scheme.spec.nodes} | {f"{bar.id}: {bar.mark}" for bar in scheme.spec.bars}
    assert names | {"48000", "+13.982"} <= set(labels(scheme_picture(scheme)))


@pytest.mark.parametrize("form", ["short", "full"])
def test_the_report_of_a_frame_gives_its_reactions(form):
    order = portal()
    text = text_of(frames_pdf([analysed(order)], order.basis, "en", form=form))
    assert "A ULS 1 36.0 60.0 0.0" in text
    assert "E ULS 1 −36.0 60.0 0.0" in text
    assert "Buckling mode" in text
    assert not FIELD_NAME.findall(text)


def test_a_frame_stands_once_before_its_members():
    order = portal()
    text = text_of(report_pdf(check_members(order.members, order.basis), order.basis, "en", form="short"))
    assert text.count("Frame F, 1 pcs") == 1
    assert text.index("Frame F, 1 pcs") < text.index("It stands as: F, bar 1; F, bar 4")


def test_a_members_fingerprint_follows_its_frame_and_the_frames_other_members():
    changes = (
        lambda data: None,
        lambda data: data["members"][1].update(profile="WTB 750-300x16"),
        lambda data: data["frames"][0]["cases"][0].update(gamma_f=1.1),
    )
    assert len({fingerprint(portal(change).members[:1], Basis()) for change in changes}) == 3


def test_a_joint_is_reported_by_its_name_and_its_other_member_enters_the_fingerprint():
    order = load_order(DATA / "portal.json")
    column, rafter = order.members
    text = text_of(report_pdf(check_members([column], order.basis), order.basis, "en"))
    assert "Joint Карниз: Knee at" in text
    assert not FIELD_NAME.findall(text)
    changed, _ = standing_together([column, rafter.with_profile(column.section)])
    assert fingerprint([changed], order.basis) != fingerprint([column], order.basis)


@pytest.mark.parametrize(
    ("shown", "words"),
    [
        ("", "Envelopes of the design forces"),
        ("case-1", "Service forces: roof"),
        ("combination-2", "Design forces: ULS 2"),
        ("combination-99", "Envelopes of the design forces"),
    ],
)
def test_the_page_shows_what_is_chosen(shown, words):
    assert words in render_to_string("design/frame_result.html", frame_context(analysed(portal()), shown))


def test_names_stay_text_in_pictures():
    name = "<b>&\"'"

    def rename(data):
        frame = data["frames"][0]
        frame["name"] = frame["cases"][0]["name"] = frame["nodes"][0]["id"] = frame["bars"][0]["nodes"][0] = name

    order = portal(rename)
    assert name in labels(scheme_picture(order.frames[0].scheme))
    assert name in text_of(frames_pdf([analysed(order)], order.basis, "en"))
    result = check_members(order.members, order.basis)[0]
    assert "<b>&" not in render_to_string("design/frame_result.html", frame_context(analysed(order)))
    assert "<b>&" not in render_to_string("design/result.html", result_context(result, with_working=True))


def test_a_frame_that_buckles_is_shown_with_a_warning():
    def overload(data):
        for load in data["frames"][0]["cases"][0]["bar_loads"]:
            load["kn_m"] = 9000

    order = portal(overload)
    text = text_of(frames_pdf([analysed(order)], order.basis, "en", form="short"))
    assert "Fails" in text
    assert "no stable equilibrium" in text


def test_given_rows_are_drawn_only_where_they_form_a_diagram():
    rows = [{"name": "a", "x_mm": x, "mx_knm": m, "q_kn": q} for x, m, q in ((0, 0, 30), (3000, 45, 0), (6000, 0, 30))]
    (picture,) = MemberContent(checked(length_mm=6000, forces=rows)).diagrams().pictures
    assert {"45", "30", "−30"} <= set(labels(picture.svg))
    assert MemberContent(checked(forces=[{"mx_knm": 45}])).diagrams() is None
