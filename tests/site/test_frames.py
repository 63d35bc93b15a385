"""Frames on the site: what is stored, what a change voids, and the form."""

import json

import pytest

from catalog.services import steel_book
from design.services import results_of
from gofro.audit.models import Entry
from orders.models import Context, Order
from tests.factories import fields, sample
from tests.site.filling import untouched
from tests.site_fixtures import uploaded


def own(row):
    return {key: value for key, value in row.items() if key not in ("id", "order_id", "version")}


def put(person, kind, pk, expect=200, **changes):
    row = person.api(f"{kind}/{pk}/")
    return person.api(f"{kind}/{pk}/?version={row['version']}", own(row) | changes, "put", expect)


def versions(order):
    return dict(order.members.filter(removed=False).values_list("mark", "version"))


def portal(name, column, beam, span=6000):
    places = [(0, 0), (0, 4000), (span, 4000), (span, 0)]
    return {
        "name": name,
        "quantity": 2,
        "nodes": [
            {"id": node, "x_mm": x, "y_mm": y, **({} if y else {"support": "pinned"})}
            for node, (x, y) in zip("abcd", places, strict=True)
        ],
        "bars": [
            {"id": nodes, "mark": mark, "nodes": list(nodes), "mirrored": nodes == "dc"}
            for nodes, mark in (("ab", column), ("bc", beam), ("dc", column))
        ],
        "cases": [
            {"name": "g", "kind": "dead", "gamma_f": 1.1, "bar_loads": [{"bar": "bc", "direction": "down", "kn_m": 9}]}
        ],
    }


def framed(mark, role="beam"):
    return {"mark": mark, "role": role, "profile": "WTB 500-250x12"}


@pytest.fixture
def twins(designer):
    """Two frames that share their columns, and a lone beam. The column's own node stands in for its joints."""
    column = framed("C", "column") | {"nodes": [{"type": "end_plate", "x_mm": 4000}]}
    members = [column, framed("R1"), framed("R2"), fields(mark="L", forces=[{"q_kn": 1}])]
    given = {"order": "T", "members": members, "frames": [portal("F1", "C", "R1"), portal("F2", "C", "R2", 9000)]}
    return Order.objects.get(pk=designer.api("orders/", given)["id"])


def test_a_change_voids_the_members_of_its_own_frames_and_no_others(designer, twins):
    contexts = Context.objects.count()
    put(designer, "members", twins.members.get(mark="L").pk, quantity=2)
    put(designer, "frames", twins.links.first().pk)
    assert (versions(twins), Context.objects.count()) == ({"C": 1, "R1": 1, "R2": 1, "L": 2}, contexts)
    put(designer, "members", twins.members.get(mark="R1").pk, profile="WTB 625-250x12")
    assert (versions(twins), Context.objects.count()) == ({"C": 2, "R1": 2, "R2": 1, "L": 2}, contexts + 2)
    put(designer, "frames", twins.links.last().pk, quantity=5)
    assert versions(twins) == {"C": 3, "R1": 2, "R2": 2, "L": 2}
    assert [entry.after.get("members") for entry in Entry.objects.order_by("-pk")[:2]] == ["C, R2", None]
    alone = [revision.resolved(steel_book()).quantity for revision in twins.current_revisions()]
    assert alone == [member.quantity for member in twins.engineering(steel_book()).members] == [14, 2, 5, 2]


def same_alone_as_in_the_order(order):
    def described(member):
        groups = [(group.joints, [one.spec for one in group.members.values()]) for group in member.joints]
        return member.length, member.quantity, member.added_nodes, groups

    alone = [described(revision.resolved(steel_book())) for revision in order.current_revisions()]
    return alone == [described(member) for member in order.engineering(steel_book()).members]


def test_members_whose_joints_share_parts_void_each_other(designer, twins):
    put(designer, "members", twins.members.get(mark="C").pk, nodes=[])
    put(designer, "members", twins.members.get(mark="R1").pk, profile="WTB 625-250x12")
    assert versions(twins) == {"C": 3, "R1": 3, "R2": 3, "L": 1}
    assert same_alone_as_in_the_order(twins)
    hinged = portal("F2", "C", "R2", 9000)
    hinged["bars"][1]["hinges"] = ["start"]
    put(designer, "frames", twins.links.last().pk, **hinged)
    assert same_alone_as_in_the_order(twins)


def test_a_joint_is_stored_and_ties_its_two_sides(designer):
    sides = [{"mark": "A", "x_mm": 6000}, {"mark": "B", "x_mm": 0}]
    joints = [{"name": "J", "type": "end_plate", "sides": sides}]
    given = {"order": "J", "members": [fields(mark=mark) for mark in "ABD"], "joints": joints}
    order = Order.objects.get(pk=designer.api("orders/", given)["id"])
    workbook = designer.api(f"orders/{order.pk}/export/?type=xlsx")
    assert designer.api(f"orders/{order.pk}/revise/", {"file": uploaded(workbook, "o.xlsx")})["joints"] == []
    put(designer, "members", order.members.get(mark="A").pk, mark="E")
    assert versions(order) == {"E": 2, "B": 2, "D": 1}
    assert json.loads(designer.api(f"orders/{order.pk}/export/"))["joints"][0]["sides"][0]["mark"] == "E"
    assert same_alone_as_in_the_order(order)


def test_an_old_revision_gives_the_result_that_it_gave(designer, twins):
    old = twins.members.get(mark="R1").revision
    before = next(results_of([old]))[1].as_json()
    put(designer, "members", twins.members.get(mark="C").pk, profile="WTB 1000-300x16", mark="D")
    now = next(results_of([twins.members.get(mark="R1").revision]))[1].as_json()
    assert next(results_of([old]))[1].as_json() == before
    assert now["load_utilization"] != before["load_utilization"]
    assert [frame.spec["bars"][0]["mark"] for frame in twins.current_frames()] == ["D", "D"]


def test_what_would_break_a_frame_is_refused_and_saves_nothing(designer, twins):
    beam, frame = twins.members.get(mark="R1").pk, twins.links.first().pk
    assert "frame «F1»: It uses member «R1»" in designer.refused(f"members/{beam}/?version=1", {}, method="delete")
    assert "takes its forces from the frame" in str(put(designer, "members", beam, 400, forces=[{"q_kn": 1}]))
    assert "is 6000 mm" in str(put(designer, "members", beam, 400, length_mm=7000))
    assert "given twice" in str(put(designer, "frames", frame, 400, name="f2"))
    assert "no member «X»" in designer.refused(f"orders/{twins.pk}/frames/", portal("F3", "C", "X"), 400)
    assert "Someone changed" in designer.refused(f"frames/{frame}/?version=7", portal("F1", "C", "R1"), method="put")
    assert (set(versions(twins).values()), twins.links.count()) == ({1}, 2)


def test_members_of_a_removed_frame_keep_their_size_and_do_not_pass(designer, twins):
    designer.api(f"frames/{twins.links.first().pk}/?version=1", {}, "delete")
    revision = twins.members.get(mark="R1").revision
    assert (revision.spec, revision.context) == ({**framed("R1"), "length_mm": 6000, "quantity": 2}, None)
    assert not next(results_of([revision]))[1].passed
    assert [member.quantity for member in twins.engineering(steel_book()).members] == [4, 2, 2, 1]


def test_a_revised_file_is_compared_by_its_frames_too(designer, twins):
    url = f"orders/{twins.pk}/revise/"
    same = designer.api(url, {"file": uploaded(designer.api(f"orders/{twins.pk}/export/?type=xlsx"), "o.xlsx")})
    assert (same["changes"], same["frames"], same["voided"]) == ([], [], [])
    revised = json.loads(designer.api(f"orders/{twins.pk}/export/"))
    revised["frames"][0]["cases"][0]["gamma_f"] = 1.3
    preview = designer.post(f"/orders/{twins.pk}/revise/", {"file": uploaded(json.dumps(revised), "o.json")})
    page = designer.get(preview.url)
    assert page.context["link_changes"][0][1] == [("cases[1].gamma_f", 1.1, 1.3)]
    assert (page.context["voided"], set(versions(twins).values())) == (["C", "R1"], {1})
    designer.post(preview.url, {"commit": "", "state": page.context["state"]})
    assert versions(twins) == {"C": 2, "R1": 2, "R2": 1, "L": 1}


def test_another_code_and_a_selection_keep_the_frames(designer, twins):
    contexts = Context.objects.count()
    designer.api(f"orders/{twins.pk}/", {"code": "sp16", "version": twins.version}, "patch")
    assert Context.objects.count() == contexts
    assert designer.api(f"orders/{twins.pk}/selection/", {})["status"] == "done"
    assert designer.api(f"orders/{twins.pk}/selection/apply/", {})["changed"] == 4
    assert designer.api(f"orders/{twins.pk}/check/", {})["result"] == {"passed": 4, "failed": 0, "incomplete": 0}
    assert "length_mm" not in twins.members.get(mark="R1").revision.spec
    assert designer.api(f"orders/{twins.pk}/report/", {"form": "short"})["status"] == "done"


def test_pieces_whose_shape_is_unchanged_outlive_a_change_of_the_frame(sales, designer, shop, example_shop):
    given = {"order": "P", "members": [framed("C", "column"), framed("R")], "frames": [portal("F", "C", "R")]}
    order = Order.objects.get(pk=sales.api("orders/", given)["id"])
    sales.api(f"orders/{order.pk}/confirm/", {})

    def released():
        waivers = [{"mark": mark, "reason": "A test"} for mark in "CR"]
        for step, body in (("check", {}), ("approve", {"waivers": waivers}), ("draw", {"issue": True})):
            designer.api(f"orders/{order.pk}/{step}/", body)
        release = shop.api(f"orders/{order.pk}/release/", {})
        return [len(release[name]) for name in ("new", "kept", "withdrawn")]

    assert released() == [6, 0, 0]
    put(designer, "members", order.members.get(mark="R").pk, camber_mm=20)
    assert not order.drawings.in_force().exists()
    assert [member["approved"] for member in designer.api(f"orders/{order.pk}/check/")["members"]] == [False, False]
    assert released() == [2, 4, 2]
    assert shop.api(f"orders/{order.pk}/cutting/", {"stock_mm": "12000", "kerf_mm": 3})["status"] == "done"
    order.pieces.filter(member__mark="C").update(stage="shipped")
    assert "Already shipped: 4" in str(put(designer, "frames", order.links.get().pk, 409, quantity=1))


def test_the_example_frame_passes_and_its_routes_agree(designer, hangar):
    assert designer.api(f"orders/{hangar.pk}/check/")["passed"]
    stateless = designer.api("calculations/analyse/", json.loads(designer.api(f"orders/{hangar.pk}/export/")))
    assert stateless["frames"] == [designer.api(f"frames/{hangar.links.get().pk}/analysis/")]
    assert "no frames" in designer.refused("calculations/analyse/", {"members": [fields()]}, 400)
    assert "short or full" in designer.text(f"/frames/{hangar.links.get().pk}/report.pdf?form=long", expect=400)


def test_a_member_is_edited_and_checked_within_its_frame(designer, twins):
    url = f"/members/{twins.members.get(mark='R1').pk}/edit/"
    form = untouched(designer, url)
    assert designer.post(url, form).status_code == 302
    result = designer.post("/calculator/live/", form | {"mark": "R9", "profile": "WTA 333-200x10"}).context["result"]
    assert (result.member.length, result.frames[0].frame.members[result.frames[0].frame.scheme.bars[1].key].mark) == (
        6000,
        "R9",
    )
    assert set(versions(twins).values()) == {1}


def test_pages_open_while_a_member_has_no_profile(designer, twins):
    put(designer, "members", twins.members.get(mark="C").pk, profile=None)
    for url in (f"/frames/{twins.links.first().pk}/", f"/members/{twins.members.get(mark='R1').pk}/"):
        assert "No profile is given" in designer.text(url)
    assert "Not checked" in designer.text(f"/orders/{twins.pk}/design/")


def test_saving_an_untouched_frame_changes_nothing(designer):
    given = json.loads(json.dumps(sample("three-span-frame.json")).replace('"snow":', r'"a; \"b\" = 1":'))
    frame = given["frames"][0] | {"en_combination": "6.10ab", "sway_limit": 200.5}
    frame["cases"][4] |= {"name": 'a; "b" = 1', "psi_0": 0, "group": "g"}
    frame["cases"][0]["bar_loads"].append({"bar": "1", "direction": "normal", "kn": 1.125, "x_mm": 0})
    frame["bars"][-1]["hinges"] = ["end", "start"]
    stored = designer.api("orders/", given | {"frames": [frame]})["frames"][0]
    url = f"/frames/{stored['id']}/edit/"
    assert designer.post(url, untouched(designer, url)).status_code == 302
    assert designer.api(f"frames/{stored['id']}/") == stored


@pytest.mark.parametrize(
    ("typed", "table", "row", "message"),
    [
        ({"nodes.1.y_mm": "high"}, "nodes", 1, "y, mm: «high» is not a number."),
        ({"nodes.2.x_mm": ""}, "nodes", 2, "x, mm: A value is required."),
        ({"bars.2.nodes": "d; z"}, "bars", 2, "There is no node «z»."),
        ({"bars.1.mark": "X"}, "bars", 1, "The order has no member «X»."),
        ({"cases.0.gamma_f": "9"}, "cases", 0, "Must be at most 3"),
        ({"bar_loads.0.case": "q"}, "bar_loads", 0, "There is no case «q»."),
        ({"bar_loads.0.to_mm": "7000"}, "bar_loads", 0, "beyond the end of the bar"),
        ({"combinations.5.name": "c", "combinations.5.factors": "q = 1"}, "combinations", 0, "no case «q»"),
    ],
)
def test_an_error_stands_beside_its_row(designer, twins, typed, table, row, message):
    url = f"/frames/{twins.links.first().pk}/edit/"
    page = designer.post(url, untouched(designer, url) | typed)
    assert (page.status_code, page.context["rows_with_problems"]) == (400, 1)
    assert message in str(page.context["tables"][table]["rows"][row]["problems"][0])


def test_a_frame_is_typed_with_its_new_members(designer, twins):
    form = untouched(designer, f"/frames/{twins.links.first().pk}/edit/")
    form |= {"name": "F3", "bars.1.mark": "R3", "members.0.mark": "R3", "members.0.role": "beam"}
    url = f"/orders/{twins.pk}/frames/new/"
    assert "It is a mechanism" in designer.text(url, form | {"nodes.0.support": ""}, expect=400)
    assert designer.post(url, form).url == f"/frames/{twins.links.last().pk}/"
    assert versions(twins) == {"C": 2, "R1": 1, "R2": 1, "L": 1, "R3": 1}
