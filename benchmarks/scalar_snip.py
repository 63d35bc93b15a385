"""The `snip` check of a standard profile as a plain scalar loop, sharing no formula with the product.

It is the baseline of the selection benchmark, and the tests' independent check of the engine.
"""

import csv
from bisect import bisect_left
from math import pi, sqrt
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent
E, G = 206_000.0, 81_000.0
Section = tuple[float, float, float, float]

with (ROOT / "design/data/snip_t74_phi_e.csv").open() as _file:
    _HEADER, *_LINES = (line[:-1] for line in csv.reader(_file))
_M_EF = [float(cell) for cell in _HEADER[1:]]
_SLENDERNESS = [float(line[0]) for line in _LINES]
_PHI_E = [[float(cell) for cell in line[1:]] for line in _LINES]


def sections() -> list[Section]:
    """hw, tw, bf and tf of the profiles that the line makes, lightest first."""
    with (ROOT / "catalog/data/sortament.csv").open() as file:
        found = [
            (float(row["hw_mm"]), {"A": 2.0, "B": 2.5, "C": 3.0}[web], float(row["bf_mm"]), float(row["tf_mm"]))
            for row in csv.DictReader(file)
            for web in row["webs"]
            if row["hw_mm"] not in ("416", "750", "1500")
        ]
    return sorted(found, key=lambda s: (round(2 * s[2] * s[3] + 1.2 * s[0] * s[1], 6), s[0], s[2]))


def _phi(lam: float, r: float) -> float:
    if lam <= 2.5:
        return 1 - (0.073 - 5.53 * r) * lam**1.5
    if lam <= 4.5:
        return 1.47 - 13 * r - (0.371 - 27.3 * r) * lam + (0.0275 - 5.53 * r) * lam**2
    return 332 / (lam**2 * (51 - lam)) if lam <= 14 else 1e-9


def _phi_e(lam: float, m_ef: float) -> float:
    if lam > 14:
        return 1e-9
    i = min(max(bisect_left(_SLENDERNESS, lam) - 1, 0), len(_SLENDERNESS) - 2)
    j = min(max(bisect_left(_M_EF, m_ef) - 1, 0), len(_M_EF) - 2)
    s = (lam - _SLENDERNESS[i]) / (_SLENDERNESS[i + 1] - _SLENDERNESS[i])
    t = (m_ef - _M_EF[j]) / (_M_EF[j + 1] - _M_EF[j])
    return (1 - s) * ((1 - t) * _PHI_E[i][j] + t * _PHI_E[i][j + 1]) + s * (
        (1 - t) * _PHI_E[i + 1][j] + t * _PHI_E[i + 1][j + 1]
    )


def _bays(member: dict[str, Any], forces: dict[str, Any], section: Section) -> tuple[float, float]:
    """Of the flange that Mx compresses, and of the other. A beam's bottom flange is unbraced where compressed."""
    hw, _, _, tf = section
    top = member.get("ly_mm", member["length_mm"])
    if member["role"] == "column":
        return top, top
    bare, n, mx = max(top, member["length_mm"]), -forces.get("n_kn", 0) * 1e3, forces.get("mx_knm", 0) * 1e6
    if mx < 0:
        return bare, top
    bottom = bare if n > 2 * mx * (hw + 2 * tf) / (hw + tf) ** 2 else top
    return (top, bottom) if mx else (bottom, top)


def _critical_load(section: Section, ly: float, n: float, mx: float, *, top_loaded: bool, swing: float) -> float:
    """The share of the flexural-torsional load: (u·Ny − N)·(u·Nφ − N)·r² = M²."""
    hw, tw, bf, tf = section
    z, lateral = hw + tf, pi**2 * E * tf * bf**3 / (6 * ly**2)
    twisting, polar = lateral * z * z / 4 + G * (2 * bf * tf**3 + hw * tw**3) / 3, z * z / 4 + bf * bf / 12
    if top_loaded:
        arm, height = sqrt(twisting / lateral), 0.46 * (hw / 2 + tf)
        lever = 1.12 * (sqrt(arm**2 + height**2) - height)
        if swing:
            height = 0.64 * (hw / 2 + tf) * swing / mx
            lever = min(lever, 1.34 * (sqrt(arm**2 + height**2) - height))
        mx *= max(1, arm / lever)
    mean = n * (1 / lateral + polar / twisting) / 2
    return mean + sqrt(abs(mean**2 - (n * n * polar - mx * mx) / (lateral * twisting)))


def utilizations(member: dict[str, Any], forces: dict[str, Any], section: Section) -> dict[str, float]:
    """For С245 flanges on the standard web. An elastic limit is listed only where the code's checks miss it.

    A standard web always yields before it buckles, so it needs no such limit.
    """
    hw, _, bf, tf = section
    ly, ly_other = _bays(member, forces, section)
    result = _code_checks(member, forces, section, ly, ly_other)
    n, mx = -forces.get("n_kn", 0) * 1e3, abs(forces.get("mx_knm", 0)) * 1e6
    worst = max(u for name, u in result.items() if name not in ("slenderness", "flange_outstand"))
    if worst > 1 or not (mx or n > 0):
        return result
    top_loaded = member["role"] == "beam" and ly > member["length_mm"] / 2
    moments = [row.get("mx_knm", 0) * 1e6 for row in member.get("forces", ())] if top_loaded else []
    swings = forces.get("mx_knm", 0) > 0 > min(moments, default=0)
    swing = max(moments) - min(moments) if swings else 0
    stress = (n / 2 + mx * (hw + 2 * tf) / (hw + tf) ** 2) / (bf * tf)
    limits = {
        "critical_load": _critical_load(section, ly, max(n, 0), mx, top_loaded=top_loaded, swing=swing),
        "flange_critical": stress / (0.43 * pi**2 * E / 10.92 * (tf / (bf / 2 - 11)) ** 2),
    }
    for name, utilization in limits.items():
        if worst <= 1 and utilization > worst * (1 + 1e-9):
            result[name] = worst = utilization
    return result


def _code_checks(
    member: dict[str, Any], forces: dict[str, Any], section: Section, ly: float, ly_other: float
) -> dict[str, float]:
    hw, tw, bf, tf = section
    length, column, gamma_c = member["length_mm"], member["role"] == "column", member.get("gamma_c", 1)
    lx = member.get("lx_mm", length)
    n, mx = -forces.get("n_kn", 0) * 1e3, abs(forces.get("mx_knm", 0)) * 1e6
    my, q = abs(forces.get("my_knm", 0)) * 1e6, abs(forces.get("q_kn", 0)) * 1e3
    ry = 240 if tf <= 20 else 230
    strength, r, z, area = ry * gamma_c, ry / E, hw + tf, 2 * bf * tf
    ix, iy = bf * tf * z * z / 2, tf * bf**3 / 6
    wx, wy, radius_y = ix / (hw / 2 + tf), iy / (bf / 2), sqrt(iy / area)
    lam_x, lam_y = lx / sqrt(ix / area) * sqrt(r), ly / radius_y * sqrt(r)
    axial, bending = abs(n) / (area * strength), mx / (wx * strength) + my / (wy * strength)
    shear = q / (0.58 * 215 * tw * hw * gamma_c)
    limit = 0.36 + 0.1 * min(max(lam_x, lam_y, 0.8), 4) if column else 0.5
    as_a_beam = max(ly / 120, ly_other / 400, length / 500) / radius_y
    result = {
        "strength": (axial**1.5 if n > 0 else axial) + bending,
        "shear": shear,
        "shear_ks": shear / min(1, 1.085 - 0.008 * hw / tw * sqrt(215 / E)),
        "flange_outstand": (bf / 2 - 11) / tf * sqrt(r) / limit,
        "slenderness": max(lam_x, lam_y) / sqrt(r) / 120 if column else as_a_beam,
    }
    alpha = min(max(8 * (ly * tf / (z * bf)) ** 2 * (1 + 0.5 * z * tw**3 / (bf * tf**3)), 0.1), 400)
    if column or ly <= length / 2:
        psi = 2.25 + 0.07 * alpha if alpha <= 40 else 3.6 + 0.04 * alpha - 3.5e-5 * alpha**2
    else:
        psi = 1.6 + 0.08 * alpha if alpha <= 40 else 3.15 + 0.04 * alpha - 2.7e-5 * alpha**2
    phi_b = psi * iy / ix * (z / ly) ** 2 / r
    phi_b = phi_b if phi_b <= 0.85 else min(1, 0.68 + 0.21 * phi_b)
    if mx:
        result["ltb"] = mx / (phi_b * wx * strength) + my / (wy * strength)
    if n <= 0:
        return result
    phi_x, phi_y, m = _phi(lam_x, r), _phi(lam_y, r), mx / n * area / wx
    result["yasinsky"] = axial / min(phi_x, phi_y) + bending
    if ly_other > ly and n / area > mx / wx:
        other = (n / area - mx / wx) / _phi(ly_other / radius_y * sqrt(r), r)
        result["other_flange"] = (other + my / wy) / strength
    eta = 1.3 if lam_x > 5 else 1.9 - 0.1 * m - 0.02 * (6 - m) * lam_x if m <= 5 else 1.4 - 0.02 * lam_x
    if eta * m <= 20:
        result["in_plane"] = axial / min(_phi_e(lam_x, eta * m), phi_x)
    beta = sqrt(_phi(3.14, r) / phi_y) if lam_y > 3.14 else 1
    if m <= 5:
        c = beta / (1 + (0.7 if m <= 1 else 0.65 + 0.05 * m) * m)
    elif m >= 10:
        c = 1 / (1 + m * phi_y / phi_b)
    else:
        c = beta / 5.5 * (2 - 0.2 * m) + (0.2 * m - 1) / (1 + 10 * phi_y / phi_b)
    if lam_y > 3.14:
        mu = 2 + 0.156 * 0.433 * (2 * bf * tf**3 + hw * tw**3) * (ly / radius_y) ** 2 / (area * z * z)
        delta = 4 * (ix + iy) / (area * z * z) / mu
        c = min(c, 2 / (1 + delta + sqrt((1 - delta) ** 2 + 16 * (mx / (n * z)) ** 2 / mu)))
    result["out_of_plane"] = axial / (min(c, 1) * phi_y)
    return result


def lightest(member: dict[str, Any], ordered: list[Section], *, stop_early: bool = False) -> str | None:
    """With `stop_early`, a profile is dropped at its first failing combination."""
    for section in ordered:
        worst = (max(utilizations(member, forces, section).values()) for forces in member["forces"])
        if all(u <= 1 for u in worst) if stop_early else max(worst) <= 1:
            hw, tw, bf, tf = section
            return f"WT{ {2.0: 'A', 2.5: 'B', 3.0: 'C'}[tw] } {hw:g}-{bf:g}x{tf:g}"
    return None
