"""No member passes above its elastic critical load. Each `share` is the load that just passes over the critical one."""

import random

import numpy as np
import pytest

from catalog.codes import Basis
from design.checking import check_members
from orders.order_file import order_from_data
from tests.analysis import hidden_loads, random_frames, random_members
from tests.analysis.critical_loads import beam_factor, brace_placings, frame_factors_by_bar
from tests.analysis.random_members import at_its_limit, highest, just_passing, result_of, under_load
from tests.analysis.reference_buckling import Strip, elastic_modulus, plate_stress, strut_load, wavy_web_stress
from tests.analysis.reference_combinations import frame_factors
from tests.analysis.reference_statics import sections_of
from tests.analysis.seeds import seeds
from tests.factories import CODES, STEELS, check_of, worked

SIZES = {"hw_mm": 1000, "tw_mm": 3, "bf_mm": 300, "tf_mm": 12}


def drawn(seed):
    return random.Random(seed), CODES[seed % len(CODES)]


def beam_share(seed):
    rng, code = drawn(seed)
    member = at_its_limit(random_members.beam(rng, code), code)
    return 1 / beam_factor(member, code, rng) if member else 0


def _hidden_share(hidden, given, code, rng):
    factor = just_passing(lambda factor: highest([result_of(under_load(given, factor), code)]))
    return factor / beam_factor(hidden, code, rng)


def diagram_share(seed):
    rng, code = drawn(seed)
    hidden = hidden_loads.hidden_beam(rng, code)
    return _hidden_share(hidden, hidden_loads.as_a_diagram(hidden, code, rng), code, rng)


def extremes_share(seed):
    rng, code = drawn(seed)
    hidden = hidden_loads.hidden_beam(rng, code, ("simple", "simple", "fixed", "propped"))
    return _hidden_share(hidden, hidden_loads.as_extremes(hidden, code), code, rng)


def uniform_forces_share(seed):
    """A column or a beam under the same N and M from end to end, in its web's plane and out of it."""
    rng, code = drawn(seed)
    member = random_members.bare_member(rng, code, rng.choice(["column", "column", "beam"]))
    length, modulus = member["length_mm"], elastic_modulus(code)
    member |= random_members.bracing(rng, length) | {"lx_mm": length * rng.choice([1, 1, 2, 3])}
    row = {"n_kn": -rng.choice([0, 30, 300, 300]), "mx_knm": rng.choice([0, 5, 100]) * rng.choice([1, -1])}
    member = any(row.values()) and at_its_limit(member | {"forces": [row]}, code)
    if not member:
        return 0
    if (
        member["role"] == "column"
        and "ly_mm" in member
        and not any("bottom" in key or "braces" in key for key in member)
    ):
        member["ly_bottom_mm"] = member["ly_mm"]
    n, m = member["forces"][0]["n_kn"] * 1e3, member["forces"][0]["mx_knm"] * 1e6
    section_at, steps = sections_of(member), [change["x_mm"] for change in member.get("flange_changes", [])]
    lateral = min(
        Strip(length, section_at, [(0, "fork"), (length, "fork"), *holds], modulus, steps).critical_factor(
            lambda x: (n + 0 * x, m + 0 * x, 0 * x)
        )
        for holds in brace_placings(member, length, rng)
    )
    x = np.linspace(0, length, 200)
    # Timoshenko's energy quotient for a strut whose section changes.
    in_plane = np.average(
        -n / strut_load(section_at(x), member["lx_mm"], modulus), weights=np.sin(np.pi * x / length) ** 2
    )
    return max(1 / lateral, in_plane)


def compressed_beam_share(seed):
    """In the web's plane, where a cantilever buckles over twice its length."""
    rng, code = drawn(seed)
    member = random_members.bare_member(rng, code, special=False) | {"ly_mm": 500, "ly_bottom_mm": 500}
    member["section"]["hw_mm"] = rng.choice([333, 500])
    kind, times = rng.choice([("simple", 1), ("cantilever", 2)])
    member = at_its_limit(member | {"beam": {"supports": kind, "n_kn": -100, "self_weight": False, "loads": []}}, code)
    if not member:
        return 0
    critical = strut_load(sections_of(member)(np.array(0.0)), times * member["length_mm"], elastic_modulus(code))
    return -1e3 * member["beam"]["n_kn"] / critical


def plate_share(seed):
    """A thin web in shear or bending, or a thin flange, of a member that also keeps to the rules on sizes."""
    rng, code = drawn(seed)
    flat = code in ("sp16", "en1993") and rng.random() < 0.4
    hw, bf = rng.choice([500, 1000, 1500, 2000, 3000]), rng.choice([200, 300, 400, 600])
    tf = max(6, round(bf / rng.uniform(20, 50)))
    sizes = {"hw_mm": hw, "bf_mm": bf, "tf_mm": tf, "tw_mm": rng.choice([1.5, 2, 2.5, 3])}
    wave, depth = rng.choice([(155, 40), (155, 40), (155, 20), (300, 40), (400, 60)])
    sizes |= (
        {"web": "flat", "tw_mm": max(4, hw // rng.randint(60, 250))} if flat else {"wave_mm": wave, "depth_mm": depth}
    )
    member = {"mark": "Б1", "role": rng.choice(["beam", "column"]), "length_mm": 6000, "section": sizes}
    member |= {"ly_mm": rng.choice([1000, 6000]), "gamma_c": rng.choice([1, 1.2])}
    member |= {"web_strength_mpa": rng.choice([215, 240, 355]), "flange_strength_mpa": rng.choice([240, 345, 440])}
    member = at_its_limit(member | {"forces": [rng.choice([{"q_kn": 100}, {"mx_knm": 300}, {"n_kn": -500}])]}, code)
    if not member or not result_of(member, code).passed:
        return 0
    (row,), modulus, section, tw = (
        member["forces"],
        elastic_modulus(code),
        sections_of(member)(np.array(0.0)),
        sizes["tw_mm"],
    )
    axial, bending = -1e3 * row.get("n_kn", 0) / section.area, 1e6 * row.get("mx_knm", 0) / section.ix
    shear = 1e3 * row.get("q_kn", 0) / (hw * tw)
    # A corrugated web holds its flange against turning: 0.6 is from EN 1993-1-5, D.2.1.
    flange = (axial + bending * section.z / 2) / plate_stress(0.43 if flat else 0.6, tf, (bf - flat * tw) / 2, modulus)
    if not flat:
        return max(flange, shear / wavy_web_stress(hw, tw, wave, depth, modulus))
    # SP 16 counts on the flanges to clamp a web a little, which gives it a quarter more in shear.
    web = shear / (5.34 + 4 * (hw / 6000) ** 2) / (1.25 if code == "sp16" else 1) + axial / 4 + bending * hw / 2 / 23.9
    return max(flange, web / plate_stress(1, tw, hw, modulus))


def braced_frame(rng, code):
    """Short enough to need no site splice, whose sizing is slow."""
    order = random_frames.frame_order(rng, code, kinds=[rng.choice(["snow", "wind"])], self_weight=False, longest_m=11)
    for member, bar in zip(order["members"], order["frames"][0]["bars"], strict=True):
        member |= random_members.bracing(rng, int(random_frames.bar_length(order["frames"][0], bar)) - 50)
        member |= {"gamma_c": rng.choice([1, 1.2]), "flange_steel": "С345"}
    return order


def frame_results(data):
    order = order_from_data(data, STEELS)
    return check_members(order.members, Basis(data["code"], "recommended"))


def frame_share(seed):
    rng, code = drawn(seed)
    order = braced_frame(rng, code)
    factor = just_passing(lambda factor: highest(frame_results(random_frames.under_load(order, factor))))
    combinations = list(frame_factors(order["frames"][0]["cases"], code))
    lateral, in_plane = frame_factors_by_bar(order, combinations, rng)
    return factor / min(in_plane, *lateral.values())


def snip_allowance(seed):
    """The load that `ltb` allows over the critical one, and whether a table's row set it; None if φ1 > 0.85."""
    rng = random.Random(seed)
    member = random_members.beam(rng, "snip", cases=0) | {"gamma_c": 1}
    length, fields = member["length_mm"], member["beam"]
    fields.pop("n_kn", None)
    for spacing, by_place in (("ly_mm", "braces_mm"), ("ly_bottom_mm", "braces_bottom_mm")):
        if step := member.pop(spacing, None):
            member[by_place] = np.linspace(0, length, round(length / step) + 1)[1:-1].round().tolist()
    if seed % 2:
        point = {"type": "point", "kn": 10, "x_mm": length * rng.choice([0.25, 0.5, 0.5, 1])}
        load = rng.choice([point, {"type": "uniform", "kn_m": 2}]) | {"gamma_f": 1, "at": rng.choice(["top", "bottom"])}
        member = {key: value for key, value in member.items() if key not in ("hw_end_mm", "flange_changes")}
        member["beam"] = {
            "supports": rng.choice(["simple", "simple", "cantilever"]),
            "self_weight": False,
            "loads": [load],
        }
    result, critical = result_of(member, "snip"), beam_factor(member, "snip", rng)
    if critical > 1e4 or (values := worked(result, "ltb"))["φ_1"] > 0.85:
        return None
    return 1 / (check_of(result, "ltb").utilization * critical), values.get("φ_1t") == values["φ_1"]


def above_critical(share_of, seeds):
    shares = {seed: share_of(seed) for seed in seeds}
    assert max(shares.values()) > 0.3, "no member came near buckling, so nothing was tested"
    return {seed: share for seed, share in shares.items() if share > 1}


@seeds(10, 120)
def test_beams_from_loads(seeds):
    assert above_critical(beam_share, seeds) == {}


@seeds(10, 90)
def test_beams_on_diagrams_of_hidden_loads(seeds):
    assert above_critical(diagram_share, seeds) == {}


@seeds(10, 100)
def test_beams_on_their_extreme_moments_alone(seeds):
    assert above_critical(extremes_share, seeds) == {}


@seeds(15, 150)
def test_columns_and_beams_under_uniform_forces(seeds):
    assert above_critical(uniform_forces_share, seeds) == {}


@seeds(5, 30)
def test_compressed_beams_in_their_webs_plane(seeds):
    assert above_critical(compressed_beam_share, seeds) == {}


@seeds(40, 400)
def test_webs_and_flanges(seeds):
    assert above_critical(plate_share, seeds) == {}


@seeds(1, 10)
def test_members_of_frames(seeds):
    assert above_critical(frame_share, seeds) == {}


@pytest.mark.parametrize("start", [4150, 4250, 4450])
def test_a_short_load_counts_wherever_it_stands(start):
    load = {"type": "uniform", "kn_m": 1000, "gamma_f": 1, "from_mm": start, "to_mm": start + 100}
    member = {"mark": "Б1", "role": "beam", "length_mm": 9000, "section": SIZES}
    member["beam"] = {"self_weight": False, "loads": [load]}
    share = result_of(member, "snip").as_json()["buckling"]["factor"] / beam_factor(member, "snip", random.Random(0))
    assert 0.97 < share <= 1


@seeds(10, 100)
def test_snip_allows_two_thirds_of_the_critical_load(seeds):
    allowances = {seed: found[0] for seed in seeds if (found := snip_allowance(seed))}
    assert allowances
    assert {seed: share for seed, share in allowances.items() if share < 2 / 3} == {}
