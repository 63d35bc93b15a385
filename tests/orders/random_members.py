"""Valid members that use every field of the order file."""

import random

from gofro.core.errors import InputError
from orders.kinds import CASE_KINDS, LOAD_LEVELS, NODE_TYPES
from orders.order_file import order_from_data
from tests.factories import STEELS


def _some(dice, **options):
    """About half of the fields, each with one of its values."""
    return {name: dice.choice(values) for name, values in options.items() if dice.random() < 0.5}


def _load(dice):
    size = [dice.uniform(-30, 30), 1.125, 1e-7, 0]
    spread = {"type": "uniform", "kn_m": dice.choice(size), **_some(dice, from_mm=[0, 500], to_mm=[4e3], kn_m_end=size)}
    point = {"type": "point", "kn": dice.choice(size), "x_mm": dice.choice([0, 1234.5]), **_some(dice, bearing_mm=[80])}
    case = _some(dice, case=list(CASE_KINDS), name=["a; b", '"x" <b>', "1"], at=list(LOAD_LEVELS))
    if case.get("case") not in (None, "dead"):
        case |= _some(dice, group=["г"], psi_0=[0, 0.7])
    return {**dice.choice([spread, point]), "gamma_f": dice.choice([1, 1.05]), **case}


def _loading(dice):
    force = [0, round(dice.uniform(-500, 500), 9)]
    forces = _some(dice, name=["РСУ 1"], n_kn=force, mx_knm=force, x_mm=[0, 3000], local_kn=force, envelope=[True])
    beam = {
        **dice.choice([_some(dice, supports=["cantilever", "fixed"]), {"supports_mm": [500.5, 3000, 6000]}]),
        **_some(dice, self_weight=[False], n_kn=force, end_moments_knm=[[0, 0], [0, -12.125]], room_height_m=[4.2]),
        **_some(dice, en_combination=["6.10ab"], deflection_limit=[300]),
        "loads": [_load(dice) for _ in range(dice.randrange(4))],
    }
    return dice.choice([{}, {"forces": [forces]}, {"forces": [{}, forces]}, {"beam": beam}, {"beam": beam}])


def _member(dice, mark):
    steels = ["С345-3", "C255", "С345 ГОСТ 27772-2015"]
    node = {"type": dice.choice(list(NODE_TYPES)), "x_mm": dice.choice([0, 1000])}
    node |= _some(dice, forces=[{}, {"name": "n", "q_kn": 5}], steel=[*steels, ""], bolt_mm=[24], bolt_class=["8.8"])
    node |= _some(dice, seat=[True, False], floor_mm=[0], runway=["30М"], angle=["75x6"], gamma_f=[1.1])
    opening = {"x_mm": 3000, "diameter_mm": 300, **_some(dice, reinforcement=["none"], lap_mm=[100], q_kn=[0])}
    section = {"hw_mm": 800, "tw_mm": 2.5, "bf_mm": 200, "tf_mm": 10, **_some(dice, wave_mm=[160])}
    return {
        "mark": mark,
        "role": "beam",
        "length_mm": 6000,
        **dice.choice([{"profile": "wtb 1000-300х16"}, {"profile": "WTB 1000-300x16"}, {"section": section}, {}]),
        **dice.choice([_some(dice, ly_mm=[3000]), {"braces_mm": dice.choice([[], [0], [4000, 1000.125]])}]),
        **dice.choice([_some(dice, ly_bottom_mm=[1500]), {"braces_bottom_mm": dice.choice([[], [3000]])}]),
        **_some(dice, flange_steel=steels, camber_mm=[25.5], quantity=[3], kc=[0.9], group=["1"], gamma_c=[0.95]),
        **_some(dice, nodes=[[node]], openings=[[opening]], lx_mm=[9000], max_height_mm=[1500]),
        **_loading(dice),
    }


def random_members(count, seed):
    dice, found = random.Random(seed), []
    while len(found) < count:
        try:
            order = order_from_data({"members": [_member(dice, f"M{len(found)}")]}, STEELS)
        except InputError:
            continue
        found.append(order.members[0].spec.stored())
    return found
