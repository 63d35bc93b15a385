"""Orders with frames, for the benchmarks and the tests."""

import json
from pathlib import Path
from typing import Any

_SAMPLE = Path(__file__).parent.parent / "tests/data/three-span-frame.json"


def three_spans_with_ten_cases() -> dict[str, Any]:
    """The factory's worked frame, with drifted snow, wind from either side and a hoist; Gofro combines them."""
    order: dict[str, Any] = json.loads(_SAMPLE.read_text(encoding="utf-8"))
    (frame,) = order["frames"]
    del frame["combinations"]

    def spread(bars: str, direction: str, size: float) -> list[dict[str, Any]]:
        return [{"bar": bar, "direction": direction, "kn_m": size} for bar in bars]

    added = [
        ("snow on the left", "snow", spread("123", "down_on_plan", 14) + spread("456", "down_on_plan", 8.5)),
        ("snow on the right", "snow", spread("123", "down_on_plan", 8.5) + spread("456", "down_on_plan", 14)),
        ("wind from the left", "wind", spread("АГ", "right", 1.6) + spread("123456", "normal", -1.2)),
        ("wind from the right", "wind", spread("АГ", "right", -1.6) + spread("123456", "normal", -1.2)),
        ("hoist", "long", [{"bar": "5", "direction": "down", "kn": 20, "x_mm": 6000, "bearing_mm": 200}]),
    ]
    frame["cases"] += [{"name": name, "kind": kind, "gamma_f": 1.4, "bar_loads": loads} for name, kind, loads in added]
    return order


def portal(span: int, height: int, snow: float, base: str = "pinned", code: str = "snip") -> dict[str, Any]:
    """Two columns of one mark and two rafters of another, with no profiles. Lengths are in mm, and snow in kN/m."""
    places = {"A": (0, 0), "B": (0, height), "C": (span / 2, height + span / 20), "D": (span, height), "E": (span, 0)}
    nodes: list[dict[str, Any]] = [{"id": name, "x_mm": x, "y_mm": y} for name, (x, y) in places.items()]
    nodes[0]["support"] = nodes[-1]["support"] = base
    bars = [
        {"id": "AB", "mark": "К1", "nodes": ["A", "B"]},
        {"id": "ED", "mark": "К1", "nodes": ["E", "D"], "mirrored": True},
        {"id": "BC", "mark": "Р1", "nodes": ["B", "C"]},
        {"id": "DC", "mark": "Р1", "nodes": ["D", "C"], "mirrored": True},
    ]

    def on_roof(size: float) -> list[dict[str, Any]]:
        return [{"bar": bar, "direction": "down_on_plan", "kn_m": size} for bar in ("BC", "DC")]

    on_walls = [{"bar": bar, "direction": "right", "kn_m": 1.8} for bar in ("AB", "ED")]
    cases = [
        {"name": "roof", "kind": "dead", "gamma_f": 1.1, "self_weight": True, "bar_loads": on_roof(3)},
        {"name": "snow", "kind": "snow", "gamma_f": 1.4, "bar_loads": on_roof(snow)},
        {"name": "wind", "kind": "wind", "gamma_f": 1.4, "bar_loads": on_walls},
    ]
    members = [
        {"mark": "К1", "role": "column", "braces_mm": [height / 2], "braces_bottom_mm": [height / 2]},
        {"mark": "Р1", "role": "beam", "braces_mm": [span / 6, span / 3, span / 2], "braces_bottom_mm": [span / 6]},
    ]
    return {"code": code, "members": members, "frames": [{"name": "П1", "nodes": nodes, "bars": bars, "cases": cases}]}
