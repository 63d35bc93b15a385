"""Predicted resistance over tested load, for every specimen and code: python -m benchmarks.beam_tests

The tests are from A. A. Bryantsev's PhD thesis (Almaty, 2020). Steel is nominal, and the beams are taken as braced.
"""

import csv
from pathlib import Path
from typing import Any

from catalog.codes import CODES, Basis
from catalog.steels import SteelBook
from design.checking import check_member
from orders.resolve import resolve_member
from orders.schema import MemberSpec

# Limits on proportions say nothing of the load that a specimen carries.
_PROPORTIONS = {
    "flange_outstand",
    "slenderness",
    "deflection",
    "opening_size",
    "opening_ribs",
    "opening_rim",
    "rib_outstand",
    "clash",
}
# What the thesis gives of the А series' openings; the sizes of the panels and the frame's hole are assumed.
_A_SERIES: dict[str, dict[str, Any]] = {
    "rim_ribs": {"diameter_mm": 360},
    "flat_insert": {"diameter_mm": 360, "insert_mm": 10},
    "diagonal": {"width_mm": 720, "height_mm": 720, "angle": "90x6", "flange_plate_mm": 10},
    "lattice": {"width_mm": 720, "height_mm": 720, "angle": "50x5", "flange_plate_mm": 10},
    "frame": {"width_mm": 360, "height_mm": 360, "rim_mm": 8, "rim_width_mm": 160},
}


def specimens() -> list[dict[str, str]]:
    with (Path(__file__).parent.parent / "tests/data/beam-tests.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _member(specimen: dict[str, str], load: float) -> MemberSpec:
    span, kind = float(specimen["span_mm"]), specimen["reinforcement"]
    is_cantilever = specimen["scheme"].startswith("cantilever")
    if is_cantilever:
        openings = [{"x_mm": span / 2, **_A_SERIES[kind]}] if kind else []
    else:
        openings = [{"x_mm": x, "diameter_mm": 300} for x in (span / 4, 3 * span / 4)] if kind else []
    sizes = {name: float(specimen[name]) for name in ("hw_mm", "tw_mm", "wave_mm", "depth_mm", "bf_mm", "tf_mm")}
    return MemberSpec.model_validate(
        {
            "mark": specimen["specimen"],
            "role": "beam",
            "length_mm": span,
            "ly_mm": 100,
            "section": {"web": specimen["web"], **sizes},
            "flange_steel": specimen["flange_steel"],
            "web_steel": specimen["web_steel"],
            "beam": {"supports": "cantilever" if is_cantilever else "simple", "self_weight": False},
            "nodes": [{"type": "stiffeners", "x_mm": span if is_cantilever else span / 2, "forces": {"q_kn": load}}],
            "openings": [{**opening, "reinforcement": kind} for opening in openings],
        }
    )


def carries(specimen: dict[str, str], code: str, share: float) -> bool:
    """Whether a share of the test's load passes, with EN 1993's recommended factors, which are the least."""
    member = resolve_member(_member(specimen, share * float(specimen["max_load_kn"])), code, SteelBook())
    checks = check_member(member, Basis(code, "recommended")).checks
    return all(check.passed for check in checks if check.id not in _PROPORTIONS)


def resistance_ratio(specimen: dict[str, str], code: str) -> float:
    low, high = 0.0, 2.0
    for _ in range(11):
        middle = (low + high) / 2
        low, high = (middle, high) if carries(specimen, code, middle) else (low, middle)
    return high


def main() -> None:
    print("| Specimen | Opening | Load, kN | " + " | ".join(f"`{code}`" for code in CODES) + " |")
    print("|---" * (3 + len(CODES)) + "|")
    for specimen in specimens():
        ratios = " | ".join(f"{resistance_ratio(specimen, code):.2f}" for code in CODES)
        print(f"| {specimen['specimen']} | {specimen['reinforcement'] or '—'} | {specimen['max_load_kn']} | {ratios} |")


if __name__ == "__main__":
    main()
