"""Seeded random members, as order-file fields, and the load at which Gofro just passes one."""

import math

from catalog.codes import Basis
from design.checking import check_member
from orders.order_file import order_from_data
from tests.analysis.reference_statics import scaled
from tests.factories import STEELS


def place(rng, length, margin=0):
    return 50 * rng.randint(margin // 50, (length - margin) // 50)


def places(rng, length, count, margin=300):
    return sorted({place(rng, length, margin) for _ in range(count)})


def section(rng, code, flat=0.15):
    width = rng.choice([160, 180, 200, 250, 300, 400])
    sizes = {
        "hw_mm": rng.choice([333, 500, 750, 1000, 1250, 1500]),
        "tw_mm": rng.choice([2, 2.5, 3]),
        "bf_mm": width,
        "tf_mm": rng.choice([t for t in (8, 10, 12, 16, 20) if width / t < 26]),
    }
    if code in ("sp16", "en1993") and rng.random() < flat:
        sizes |= {"web": "flat", "tw_mm": max(6, sizes["hw_mm"] // 100)}
    return sizes


def bare_member(rng, code, role="beam", special=True):
    length = 500 * rng.randint(6, 40)
    member = {"mark": "Б1", "role": role, "length_mm": length, "section": section(rng, code)}
    member |= {"gamma_c": rng.choice([0.9, 1, 1, 1.1, 1.2]), "flange_steel": rng.choice(["С245", "С345"])}
    if flat := "web" in member["section"]:
        member["web_steel"] = "С245"
    if special and not flat and rng.random() < 0.25:
        member["hw_end_mm"] = rng.choice([333, 500, 750, 1000, 1500])
    if special and rng.random() < 0.4:
        member["flange_changes"] = [
            {"x_mm": x, "flange": "both" if flat else rng.choice(["both", "top", "bottom"]), "tested": True}
            | {key: value for key, value in section(rng, code, 0).items() if key in ("bf_mm", "tf_mm")}
            for x in (places(rng, length, rng.randint(1, 2)) if rng.random() < 0.6 else [50])
        ]
    return member


def bracing(rng, length):
    fields = {}
    for by_place, by_spacing, chance in (("braces_mm", "ly_mm", 0.7), ("braces_bottom_mm", "ly_bottom_mm", 0.4)):
        if rng.random() < chance:
            if rng.random() < 0.5:
                fields[by_place] = places(rng, length, rng.randint(1, 4), rng.choice([0, 300]))
            else:
                fields[by_spacing] = 50 * round(length / rng.choice([1, 1.3, 2, 2.5, 3, 4, 6]) / 50)
    return fields


def load(rng, length, sign=1):
    fields = {"gamma_f": rng.choice([1.05, 1.2, 1.4]), "at": rng.choice(["top", "top", "centre", "bottom"])}
    if rng.random() < 0.45:
        x = rng.choice([place(rng, length), place(rng, length), length // 2, length])
        return {"type": "point", "kn": sign * rng.uniform(5, 40), "x_mm": x, "bearing_mm": 500, **fields}
    fields |= {"type": "uniform", "kn_m": sign * rng.uniform(1, 6)}
    if rng.random() < 0.4:
        start = place(rng, length - 500)
        fields |= {"from_mm": start, "to_mm": start + 500 + place(rng, length - 500 - start)}
    if rng.random() < 0.3:
        fields["kn_m_end"] = sign * rng.uniform(0, 6)
    return fields


def cased_loads(rng, length, most):
    loads = [{"type": "uniform", "kn_m": rng.uniform(0.5, 3), "gamma_f": 1.2, "case": "dead"}]
    for number in range(rng.randint(1, most)):
        kind = rng.choice(["dead", "long", "live", "live", "snow", "wind", "wind"])
        sign = -1 if kind == "wind" and rng.random() < 0.8 else 1
        grouped = {"group": "g"} if kind != "dead" and rng.random() < 0.25 else {}
        loads.append(load(rng, length, sign) | {"case": kind, "name": f"{kind} {number}", **grouped})
    return loads


def beam(rng, code, cases=0.25, most_cases=2):
    member = bare_member(rng, code)
    length = member["length_mm"]
    kind = rng.choice(["simple", "simple", "cantilever", "fixed", "propped", "continuous", "overhang"])
    fields = {"supports": kind}
    if kind == "continuous":
        fields = {"supports_mm": [0, *places(rng, length, rng.randint(1, 2), 1000), length]}
    if kind == "overhang":
        fields = {"supports_mm": [rng.choice([0, 50 * (length // 250)]), length - 50 * rng.randint(8, length // 150)]}
    if rng.random() < cases:
        loads = cased_loads(rng, length, most_cases)
    else:
        sign = rng.choice([1, 1, 1, -1])
        loads = [load(rng, length, sign) for _ in range(rng.randint(1, 3))]
    if rng.random() < 0.3:
        fields["n_kn"] = rng.choice([-1, -1, 1]) * rng.uniform(5, 200)
    if kind in ("simple", "continuous") and rng.random() < 0.3:
        fields["end_moments_knm"] = [rng.uniform(-100, 100), rng.uniform(-100, 100)]
    return member | bracing(rng, length) | {"beam": fields | {"self_weight": False, "loads": loads}}


def under_load(member, factor):
    """The member with every load and force multiplied."""
    if "forces" in member:
        keys = "n_kn", "mx_knm", "q_kn"
        return member | {"forces": [row | {k: row[k] * factor for k in keys if k in row} for row in member["forces"]]}
    fields = member["beam"] | {"loads": [scaled(one, factor) for one in member["beam"]["loads"]]}
    if "n_kn" in fields:
        fields["n_kn"] *= factor
    if "end_moments_knm" in fields:
        fields["end_moments_knm"] = [moment * factor for moment in fields["end_moments_knm"]]
    return member | {"beam": fields}


def highest(results, left_out=("deflection", "sway")):
    """Of the checks on load. A user can relax the limits on movement, so they must not be what keeps a member safe."""
    checks = (check for result in results for check in result.checks)
    return max((c.utilization for c in checks if c.depends_on_load and c.id not in left_out), default=0)


def just_passing(utilization_at):
    """The highest factor found to pass, within 1 % of the limit as a rule; 0 if none does."""
    low, high, factor = 0, math.inf, 1.0
    for _ in range(14):
        utilization = utilization_at(factor)
        low, high = (factor, high) if utilization <= 1 else (low, factor)
        if 0.99 < utilization <= 1 or high < 1.01 * low:
            break
        factor *= 0.998 / min(max(utilization, 0.05), 5)
        if not low < factor < high:
            factor = math.sqrt(low * high)
        if not 1e-4 < factor < 1e3:
            break
    return low


def result_of(member, code, national_set="recommended"):
    """With γM1 = 1, which leaves `en1993` its least margin."""
    order = order_from_data({"code": code, "members": [member]}, STEELS)
    return check_member(order.members[0], Basis(code, national_set))


def at_its_limit(member, code):
    """The member under the most load that passes, or None."""
    factor = just_passing(lambda factor: highest([result_of(under_load(member, factor), code)]))
    return under_load(member, factor) if factor else None
