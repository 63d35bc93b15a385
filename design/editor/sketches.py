"""The editor's pictures of a member and of its openings and nodes, from their real parts."""

from collections.abc import Iterable, Sequence
from html import escape

import numpy as np
import shapely

from design.beams.diagrams import LEFT, RIGHT, shear_diagram, svg
from design.details.member_details import allowed_stretches, shipping_marks
from design.details.sizing import Design
from design.results import MemberResult
from gofro.core.i18n import local_number
from orders.parts.assembly import Body, Fitting
from orders.parts.solids import Vector

_X, _Y, _Z = np.eye(3)
_MOST_BANDS = 4


def _outline(body: Body, across: Vector, toward: Vector) -> Iterable[np.ndarray]:
    solid = body.drilled
    if abs(solid.normal @ toward) < 0.85:
        return [shapely.get_coordinates(shapely.MultiPoint(body.solid.corners @ np.array([across, _Y]).T).convex_hull)]
    holes = [
        shapely.Point(solid.frame.point((h.x, h.y, 0)) @ np.array([across, _Y]).T).buffer(h.diameter / 2, 4)
        for h in body.holes
        if h.purpose == "bolt"
    ]
    face = solid.face_on(across, _Y)
    return [
        shapely.get_coordinates(ring) for ring in (face.exterior, *face.interiors, *(hole.exterior for hole in holes))
    ]


def _parts(
    bodies: Iterable[Body], scale: float, origin: tuple[float, float], across: Vector = _X, toward: Vector = _Z
) -> str:
    """Painted from the back to the front."""
    paths = []
    for body in sorted(bodies, key=lambda body: -1e9 if body.part.form == "web" else body.solid.span(toward)[1]):
        rings = (ring * (scale, -scale) + origin for ring in _outline(body, across, toward))
        outline = "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in ring) + "Z" for ring in rings)
        paths.append(f'<path class="{body.part.form}" d="{outline}"/>')
    return "".join(paths)


def _field_of(result: MemberResult, fitting: Fitting) -> str:
    """The input that moves it; none for a splice that was placed automatically."""
    spec = result.member.spec
    named: list[tuple[str, float, str]] = [
        (f"openings.{i}", o.x_mm, o.reinforcement) for i, o in enumerate(spec.openings)
    ]
    named += [(f"nodes.{i}", node.x_mm, node.type) for i, node in enumerate(spec.nodes)]
    return next((name for name, x, kind in named if (x, kind) == (fitting.x, fitting.kind)), "")


def elevation(result: MemberResult) -> str:
    """The member; and if it has openings, a band where each is allowed, over the shear diagram."""
    member, marks = result.member, shipping_marks(result)
    scale = (RIGHT - LEFT) / max(member.length, marks[-1].end)
    levels = [float(corner[1]) for mark in marks for body in mark.bodies for corner in body.solid.bounds]
    top, height = 14 + max(levels) * scale, 28 + (max(levels) - min(levels)) * scale
    failing = {check.at for check in result.checks if not check.passed}
    drawn = [_parts((body for mark in marks for body in mark.beam), scale, (LEFT, top))]
    for fitting in (fitting for mark in marks for fitting in mark.fittings):
        left, right = (LEFT + x * scale for x in fitting.extent)
        box = f'x="{left - 5:.1f}" y="4" width="{right - left + 10:.1f}" height="{height - 8:.1f}"'
        handle = f'<rect class="handle" {box} rx="4"/>'
        drawn.append(
            f'<g class="fitting{" failing" * (fitting.name in failing)}" data-moves="{_field_of(result, fitting)}">'
            f"<title>{escape(str(fitting.name))}</title>{_parts(fitting.bodies, scale, (LEFT, top))}{handle}</g>"
        )
    for opening in member.spec.openings[:_MOST_BANDS] if member.loaded else ():
        size = (
            f"Ø{local_number(opening.diameter_mm)}"
            if opening.diameter_mm
            else f"{opening.width_mm:g}×{opening.height_mm:g}"
        )
        drawn.append(
            f'<text x="4" y="{height + 10:.1f}">{size}</text>'
            f'<path class="forbidden" d="M{LEFT} {height + 6:.1f}H{RIGHT}"/>'
        )
        for start, end in allowed_stretches(result, opening):
            line = f'd="M{LEFT + start * scale:.1f} {height + 6:.1f}H{LEFT + end * scale + 0.5:.1f}"'
            drawn.append(f'<path class="allowed" {line}><title>{start:.0f}–{end:.0f}</title></path>')
        height += 16
    if result.beam and member.spec.openings:
        drawn.append(shear_diagram(result.beam, height))
        height += 92
    return svg("".join(drawn), height, f'data-mm-per-unit="{1 / scale:.6f}" data-length="{member.length:g}"')


def detail_sketch(result: MemberResult, sized: Design) -> str:
    """From the side, and along the beam."""
    named = [(m, f) for m in shipping_marks(result) for f in m.fittings if f.name == sized.name]
    mark, fitting = min(named, key=lambda pair: abs(pair[1].x - sized.detail.site.x))
    near: Sequence[Body] = [
        body for body in mark.beam if body.solid.bounds[0][0] - 300 <= fitting.x <= body.solid.bounds[1][0] + 300
    ]
    corners = np.array([corner for body in (*near, *fitting.bodies) for corner in body.solid.bounds])
    left, right = fitting.extent[0] - 60, fitting.extent[1] + 60
    scale = min(140 / np.ptp(corners[:, 1]), 170 / (right - left), 84 / np.ptp(corners[:, 2]))
    top, width = 75 + (corners[:, 1].max() + corners[:, 1].min()) / 2 * scale, (right - left) * scale
    side = _parts((*near, *fitting.bodies), scale, (-left * scale, top))
    toward = _X if fitting.x == mark.start else -_X
    along = _parts((*near, *fitting.bodies), scale, (230, top), _Z, toward)
    placed = f'<svg x="{90 - width / 2:.1f}" width="{width:.1f}" height="150">{side}</svg>'
    return f'<svg viewBox="0 0 280 150" role="img">{placed}{along}</svg>'
