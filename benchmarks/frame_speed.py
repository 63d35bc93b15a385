"""A three-span frame with ten cases, against PyNiteFEA: OPENBLAS_NUM_THREADS=1 python -m benchmarks.frame_speed

Both build their model from the order as read, solve the ten cases in the first order, and give N, M and Q at the
same stations.
"""

import math
from itertools import pairwise

import numpy as np
from Pynite import FEModel3D  # type: ignore[import-untyped]

from benchmarks.frames import three_spans_with_ten_cases
from benchmarks.measure import cpu_seconds
from catalog.steels import SteelBook
from design.analysis.sections import GRAVITY
from design.analysis.solver import Solver
from design.analysis.structure import Array
from design.frames.analysis import FrameAnalysis
from orders.member import Frame
from orders.order_file import order_from_data

E = 206_000.0


def pynite_model(frame: Frame) -> FEModel3D:
    model, spec = FEModel3D(), frame.spec
    model.add_material("steel", E, 81_000, 0.3, 0)
    for node in spec.nodes:
        model.add_node(node.id, node.x_mm, node.y_mm, 0)
        model.def_support(node.id, bool(node.support), bool(node.support), True, True, True, node.support == "fixed")
    for key, member in frame.members.items():
        geometry = member.section.geometry
        model.add_section(key, float(geometry.area), float(geometry.ix), float(geometry.ix), 1e6)
    bars = {bar.spec.id: bar for bar in frame.scheme.bars}
    for name, bar in bars.items():
        model.add_member(name, bar.spec.nodes[0], bar.spec.nodes[-1], "steel", bar.key)
        model.def_releases(name, Rzi="start" in bar.spec.hinges, Rzj="end" in bar.spec.hinges)
    for case in spec.cases:
        model.add_load_combo(case.name, {case.name: 1})
        for name, bar in bars.items() if case.self_weight else ():
            weight = frame.members[bar.key].mass_kg_m * GRAVITY / 1000
            model.add_member_dist_load(name, "FY", -weight, -weight, case=case.name)
        for load in case.bar_loads:
            on_plan = -abs(math.cos(bars[load.bar].angle))
            ways = {"down": ("FY", -1), "down_on_plan": ("FY", on_plan), "right": ("FX", 1), "normal": ("Fy", -1)}
            axis, share = ways[load.direction]
            if load.kn is None:
                size = share * (load.kn_m or 0)
                model.add_member_dist_load(load.bar, axis, size, size, case=case.name)
            else:
                model.add_member_pt_load(load.bar, axis, share * load.kn * 1e3, load.x_mm, case=case.name)
        for at_node in case.node_loads:
            model.add_node_load(at_node.node, "FY", -at_node.down_kn * 1e3, case=case.name)
    return model


def by_pynite(frame: Frame, stations: list[Array]) -> Array:
    """N, M and Q, by case and station."""
    model = pynite_model(frame)
    model.analyze_linear(check_stability=False)
    members = [model.members[bar.spec.id] for bar in frame.scheme.bars]

    def along(case: str) -> Array:
        parts = [
            (
                -member.axial_array(len(x), case, x)[1],
                -member.moment_array("Mz", len(x), case, x)[1],
                member.shear_array("Fy", len(x), case, x)[1],
            )
            for member, x in zip(members, stations, strict=True)
        ]
        return np.concatenate(parts, axis=1)

    return np.stack([along(case.name) for case in frame.spec.cases], axis=1)


def main() -> None:
    order = order_from_data(three_spans_with_ten_cases(), SteelBook())
    (frame,) = order.frames

    def first_order() -> object:
        model = FrameAnalysis(frame, order.basis).model
        return Solver(model.structure(), model.stiffness).solve(model.loading)

    def with_stability() -> object:
        return FrameAnalysis(frame, order.basis).alpha_cr

    analysis = FrameAnalysis(frame, order.basis)
    model = analysis.model
    # Just past each station, so that both take the same side of a point load.
    stations = [np.array([a + 1e-4 for a, _ in pairwise(cut.stations)]) * cut.scale for cut in model.bars]
    # PyNiteFEA's bars have no shear strain, so it is left out of ours for the comparison. It is in for the timing.
    rigid = model.stiffness._replace(shear=model.stiffness.shear * np.inf)
    response = Solver(model.structure(), rigid).solve(model.loading)
    ours, theirs = np.array([response.n, response.m, response.q])[..., 0], by_pynite(frame, stations)
    difference = (abs(ours - theirs).max(axis=2) / abs(theirs).max(axis=2)).max()
    assert difference < 1e-3, difference
    rounds = [(cpu_seconds(first_order, 20), cpu_seconds(lambda: by_pynite(frame, stations), 1)) for _ in range(5)]
    seconds, baseline = np.min(rounds, axis=0)
    print(f"{len(frame.spec.cases)} cases, {ours.shape[2]} stations; the forces differ by at most {difference:.1e}")
    print(f"Gofro: {seconds * 1e3:.2f} ms; PyNiteFEA: {baseline * 1e3:.0f} ms, {baseline / seconds:.0f} times as long")
    whole = cpu_seconds(with_stability, 5)
    print(f"Gofro, with all {len(analysis.combinations)} combinations and αcr of each: {whole * 1e3:.0f} ms")


if __name__ == "__main__":
    main()
