"""Members on given forces, made from loads that Gofro is not shown."""

import numpy as np

from tests.analysis import random_members
from tests.analysis.reference_buckling import elastic_modulus
from tests.analysis.reference_statics import Beam


def hidden_beam(rng, code, kinds=("simple", "simple", "fixed", "propped", "cantilever")):
    """One span, with loads that act one way on its top flange."""
    member = random_members.bare_member(rng, code)
    length, sign, kind = member["length_mm"], rng.choice([1, 1, 1, -1]), rng.choice(kinds)
    loads = [random_members.load(rng, length, sign) | {"at": "top", "gamma_f": 1} for _ in range(rng.randint(1, 3))]
    loads[0] |= {"x_mm": random_members.place(rng, length, 300)} if "kn" in loads[0] else {}
    fields = {"supports": kind, "loads": loads, "n_kn": rng.choice([0, 0, -1, 1]) * rng.uniform(5, 200)}
    if kind == "simple" and rng.random() < 0.5:
        fields["end_moments_knm"] = [rng.uniform(-100, 50), rng.uniform(-100, 50)]
    return member | random_members.bracing(rng, length) | {"beam": fields}


def true_forces(hidden, code, x):
    fields, beam = hidden["beam"], Beam(hidden, elastic_modulus(code))
    inside = np.clip(np.array(x, float), 1e-7, beam.length - 1e-7)
    m, q = beam.forces(fields["loads"], fields.get("end_moments_knm", (0, 0)))(inside)
    return (m / 1e6).round(6), (q / 1e3).round(6)


def _given(hidden, rows):
    return {key: value for key, value in hidden.items() if key != "beam"} | {"forces": rows}


def as_a_diagram(hidden, code, rng):
    """Rows at both ends and a few places between, with Q of either convention or with no sign."""
    length = hidden["length_mm"]
    even = np.linspace(0, length, rng.choice([2, 3, 5, 9])).tolist()
    x = rng.choice([even, [0, *random_members.places(rng, length, rng.randint(1, 3)), length]])
    m, q = true_forces(hidden, code, x)
    rows = zip(x, m.tolist(), rng.choice([q, -q, abs(q)]).tolist(), strict=True)
    n = hidden["beam"]["n_kn"]
    return _given(hidden, [{"name": "1", "x_mm": x, "n_kn": n, "mx_knm": m, "q_kn": q} for x, m, q in rows])


def as_extremes(hidden, code):
    """The greatest and the least moment, with no place."""
    m, q = true_forces(hidden, code, np.arange(0, hidden["length_mm"] + 1, 50))
    rows = [
        {"n_kn": hidden["beam"]["n_kn"], "mx_knm": float(m[i]), "q_kn": float(q[i])} for i in (m.argmax(), m.argmin())
    ]
    return _given(hidden, rows)
