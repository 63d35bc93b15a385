"""The reference solver applied to a member's order-file fields."""

from functools import partial

import numpy as np

from tests.analysis.frame_errors import forces_along
from tests.analysis.reference_buckling import Section, Strip, elastic_modulus
from tests.analysis.reference_combinations import beam_load_sets
from tests.analysis.reference_frames import Pyfe3dFrame
from tests.analysis.reference_statics import Beam, intensity, scaled


def brace_placings(member, length, rng, count=3):
    """Braces where they are given, and otherwise some placings that keep to the given spacing."""
    by_spacing = any(key in member for key in ("ly_mm", "ly_bottom_mm"))
    for attempt in range(count if by_spacing else 1):
        holds, share = [], rng.random()
        for side, by_place, spacing in (("top", "braces_mm", "ly_mm"), ("bottom", "braces_bottom_mm", "ly_bottom_mm")):
            if by_place in member:
                holds += [(x, side) for x in member[by_place]]
            elif (step := member.get(spacing, length)) < length:
                first = [step, length % step or step, 50 * (1 + int(share * step / 50))][min(attempt, 2)]
                holds += [(x, side) for x in np.arange(min(first, step), length - 1, step)]
        yield holds


def loaded_factor(strip, beam, loads, n=0.0, end_moments=(0, 0)):
    bending = beam.forces(loads, end_moments)
    spread = [(partial(intensity, one, beam.length), one.get("at", "top")) for one in loads if "kn_m" in one]
    points = [(one["x_mm"], 1e3 * one["kn"], one.get("at", "top")) for one in loads if "kn" in one]
    return strip.critical_factor(lambda x: (n + 0 * x, *bending(x)), spread, points)


def beam_factor(member, code, rng):
    """The least critical factor out of the web's plane, over the combinations."""
    fields, beam = member["beam"], Beam(member, elastic_modulus(code))
    supports = [(x, "root" if beam.kind == "cantilever" else "fork") for x in beam.supports]
    constant = 1e3 * fields.get("n_kn", 0), fields.get("end_moments_knm", (0, 0))
    strips = [
        Strip(beam.length, beam.section_at, supports + holds, beam.modulus, beam.breaks, elements=16)
        for holds in brace_placings(member, beam.length, rng)
    ]
    load_sets = beam_load_sets(fields["loads"], beam, code)
    return min(loaded_factor(strip, beam, loads, *constant) for loads in load_sets for strip in strips)


def _line_factor(bars, results, loads, modulus, rng):
    """Of bars that follow one another. Every end is held but a ridge and a canopy's tip."""
    starts = np.cumsum([0, *(bar.length for bar in bars)])
    holds, kinks, points, spread, breaks = [], {}, [], [], []
    for index, (bar, start) in enumerate(zip(bars, starts, strict=False)):
        ends = (start, bar.fields["nodes"][0]), (start + bar.length, bar.fields["nodes"][-1])
        holds += [(x, "fork") for x, node in ends if not node.startswith(("ridge", "tip"))]
        *_, braces = brace_placings(bar.member, bar.length, rng, rng.randint(1, 3))
        holds += [(start + x, side) for x, side in braces]
        breaks += [start + x for x in bar.breaks]
        if index:
            kinks[start] = np.arcsin(bars[index - 1].left @ bar.along)
        for one in loads[bar.id]:
            one, level = scaled(one, -bar.direction(one)[1]), one.get("at", "top")
            if "kn" in one:
                points.append((start + one["x_mm"], 1e3 * one["kn"], level))
            else:
                spread.append((lambda x, one=one, bar=bar, start=start: intensity(one, bar.length, x - start), level))

    def section_at(x):
        sizes = [[bar.member["section"][key] for bar in bars] for key in ("hw_mm", "tw_mm", "bf_mm", "tf_mm")]
        hw, tw, bf, tf = np.array(sizes)[:, np.searchsorted(starts[1:-1], x)]
        return Section(hw, tw, bf, tf, bf, tf, centred=True)

    def forces_at(x):
        each = [forces_along(results.forces[bar.id], x - start) for bar, start in zip(bars, starts, strict=False)]
        return np.choose(np.searchsorted(starts[1:-1], x), each)

    if sum(kind == "fork" for _, kind in holds) == 1:
        holds = [(x, "root" if kind == "fork" else kind) for x, kind in holds]
    strip = Strip(starts[-1], section_at, holds, modulus, breaks, kinks, elements=12 * len(bars))
    return strip.critical_factor(forces_at, spread, points)


def frame_factors_by_bar(order, combinations, rng):
    """For a frame of `random_frames`, on first-order forces: each bar's least factor, and the frame's own."""
    model, modulus = Pyfe3dFrame(order, pieces=8), elastic_modulus(order["code"])
    roof = sorted((bar for bar in model.bars if bar.id[0] in "lrs" or bar.id == "canopy"), key=lambda b: b.origin[0])
    lines = [[bar] for bar in model.bars if bar not in roof]
    for bar in roof:
        if bar is roof[0] or bar.fields["hinges"]:
            lines.append([])
        lines[-1].append(bar)
    lateral, in_plane = dict.fromkeys((bar.id for bar in model.bars), np.inf), np.inf
    for factors in combinations:
        results = model.solve(factors, buckling=True)
        loads = {bar.id: bar.loads(model.frame["cases"], factors) for bar in model.bars}
        in_plane = min(in_plane, results.alpha_cr)
        for line in lines:
            factor = _line_factor(line, results, loads, modulus, rng)
            lateral |= {bar.id: min(lateral[bar.id], factor) for bar in line}
    return lateral, in_plane
