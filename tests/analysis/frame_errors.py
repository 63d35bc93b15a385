"""How far Gofro's results for a frame are from a reference's."""

import numpy as np

NEARBY = (-0.6, -1e-3, 1e-3, 0.6)  # mm: a member's length is rounded, and its loads move with it


def forces_along(rows, x):
    """N, M and Q between the ends of a reference's elements; M is the cubic that its end values and slopes give."""
    starts, ends = rows[::2], rows[1::2]
    index = np.clip(np.searchsorted(starts[:, 0], x) - 1, 0, len(starts) - 1)
    (a, n1, m1, q1), (b, n2, m2, q2) = np.moveaxis(starts[index], -1, 0), np.moveaxis(ends[index], -1, 0)
    size, t = b - a, (x - a) / (b - a)
    second, third = 3 * (m2 - m1) - size * (2 * q1 + q2), 2 * (m1 - m2) + size * (q1 + q2)
    m = m1 + size * q1 * t + second * t**2 + third * t**3
    return n1 + (n2 - n1) * t, m, q1 + (2 * second * t + 3 * third * t**2) / size


def _share(ours, theirs):
    return np.abs(np.subtract(ours, theirs)).max() / max(np.abs(theirs).max(), 1e-3)


def errors(result, reference):
    """Each as a share of the frame's greatest value of its kind. A station at a step may be on either side of it."""
    misses, peaks = [], np.abs(np.vstack(list(reference.forces.values()))[:, 1:]).max(axis=0)
    for bar in result["bars"]:
        table = np.array([[row[key] for key in ("x_mm", "n_kn", "mx_knm", "q_kn")] for row in bar["stations"]])
        sides = [np.column_stack(forces_along(reference.forces[bar["id"]], table[:, 0] + by)) for by in NEARBY]
        misses.append(np.abs(table[:, 1:] * (1e3, 1e6, 1e3) - np.array(sides)).min(axis=0))
    movements = [((node["dx_mm"], node["dy_mm"]), reference.movements[node["id"]]) for node in result["nodes"]]
    reactions = [
        ((one["right_kn"], one["up_kn"], one["m_knm"]), reference.reactions[one["node"]] / (1e3, 1e3, 1e6))
        for one in result["reactions"]
    ]
    return {
        **dict(zip("NMQ", np.vstack(misses).max(axis=0) / np.maximum(peaks, (1, 1e3, 1)), strict=True)),
        "movements": _share(*zip(*movements, strict=True)),
        "reactions": _share(*zip(*reactions, strict=True)),
    }
