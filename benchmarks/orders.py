"""Seeded random orders, for the benchmarks and the tests."""

import random
from typing import Any


def loaded_members(count: int, combinations: int = 20, seed: int = 1) -> list[dict[str, Any]]:
    """Beams and columns with forces and no profiles, as an analysis program would give them."""
    rng, members = random.Random(seed), []
    for number in range(count):
        is_column, length = rng.random() < 0.35, rng.randrange(4000, 12001, 100)
        moment, shear = rng.uniform(100, 2200), rng.uniform(40, 380)
        axial = rng.uniform(200, 2500) if is_column else rng.uniform(0, 80)
        forces = [
            {
                "n_kn": round(-axial * rng.uniform(-0.1, 1), 2),
                "mx_knm": round(moment * (0.5 if is_column else 1) * rng.uniform(-0.5, 1), 2),
                "my_knm": round(rng.uniform(-4, 4), 2),
                "q_kn": round(shear * rng.uniform(-1, 1), 2),
            }
            for _ in range(combinations)
        ]
        role, ly = "column" if is_column else "beam", rng.choice((1500, 3000, 4000))
        members.append({"mark": f"M{number}", "role": role, "length_mm": length, "ly_mm": ly, "forces": forces})
    return members


def detailed_members(count: int, seed: int = 1) -> list[dict[str, Any]]:
    """Different beams, each with two end nodes, most with an opening and some with ribs."""
    rng, members = random.Random(seed), []
    for number in range(count):
        height, length = rng.choice((500, 625, 1000, 1250)), 6000 + 25 * number % 6000
        flange = rng.choice(("200x10", "250x12", "300x16"))
        nodes: list[dict[str, Any]] = [
            {"type": "support", "x_mm": 0},
            {"type": rng.choice(("support", "end_plate")), "x_mm": length},
        ]
        if rng.random() < 0.4:
            nodes.append({"type": "stiffeners", "x_mm": 1500, "forces": {"q_kn": 50}})
        openings = [{"x_mm": length // 2, "diameter_mm": height * 0.4, "q_kn": 20}] * (rng.random() < 0.7)
        members.append(
            {
                "mark": f"Б{number + 1}",
                "role": "beam",
                "profile": f"WTB {height}-{flange}",
                "length_mm": length,
                "ly_mm": 2000,
                "forces": [{"mx_knm": height * 0.25, "q_kn": height * 0.1}],
                "nodes": nodes,
                "openings": openings,
            }
        )
    return members


def loaded_beams(count: int, seed: int = 1) -> list[dict[str, Any]]:
    """Beams with loads and no profiles, in the fields of the first release: braced, unbraced and cantilevers."""
    rng, members = random.Random(seed), []
    for number in range(count):
        supports = rng.choices(("simple", "cantilever", "propped", "fixed"), (70, 14, 8, 8))[0]
        length = rng.randrange(1500, 4501, 100) if supports == "cantilever" else rng.randrange(4500, 12_001, 100)
        loads: list[dict[str, Any]] = [
            {"type": "uniform", "kn_m": round(rng.uniform(3, 14), 1), "gamma_f": 1.1},
            {"type": "uniform", "kn_m": round(rng.uniform(2, 16), 1), "gamma_f": 1.4},
        ]
        for _ in range(rng.choice((0, 0, 0, 1, 2))):
            x = rng.randrange(500, length - 499, 100)
            loads.append({"type": "point", "kn": rng.randrange(10, 45), "x_mm": x, "bearing_mm": 150, "gamma_f": 1.2})
        member = {"mark": f"B{number}", "role": "beam", "length_mm": length}
        if supports != "cantilever" and rng.random() < 0.65:
            member["ly_mm"] = rng.choice((1500, 2000, 3000))
        members.append({**member, "beam": {"supports": supports, "loads": loads}})
    return members
