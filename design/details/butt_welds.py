"""A shipping mark's butt welds, each in the category that decides whether it is tested."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from design.details.nodes.shop_splice import WEB_JOINT, ShopSplice
from design.details.site import Site
from design.results import MemberResult
from orders.parts.assembly import ButtWeld, Fitting
from orders.schema import NodeSpec

_Part = Literal["top", "bottom", "web"]
_FLANGES: dict[str, tuple[_Part, ...]] = {"both": ("top", "bottom"), "top": ("top",), "bottom": ("bottom",)}


def butt_welds(result: MemberResult, start: float, end: float, fittings: Sequence[Fitting]) -> tuple[ButtWeld, ...]:
    def categorised(x: float, part: _Part, marked: bool) -> ButtWeld:
        if marked:
            return ButtWeld(round(x - start), part, "marked")
        compressed = part != "web" and _always_compressed(result, x, part == "top")
        return ButtWeld(round(x - start), part, "compression" if compressed else "tension")

    # Where a splice and a change of flange coincide they are one weld, and the marked one comes last.
    found = sorted(_places(result, start, end, fittings), key=lambda place: place[2])
    return tuple(sorted({(x, part): categorised(x, part, marked) for x, part, marked in found}.values()))


def _places(
    result: MemberResult, start: float, end: float, fittings: Sequence[Fitting]
) -> Iterator[tuple[float, _Part, bool]]:
    for change in result.member.spec.flange_changes:
        if start < change.x_mm < end:
            yield from ((change.x_mm, part, change.tested) for part in _FLANGES[change.flange])
    for fitting in fittings:
        for weld in fitting.welds:
            if not (weld.leg or weld.on_site):
                parts: tuple[_Part, ...] = ("web",) if weld.joint == WEB_JOINT else _FLANGES["both"]
                yield from ((fitting.x, part, weld.tested) for part in parts)


def _always_compressed(result: MemberResult, x: float, top: bool) -> bool:
    """To its edges, under the member's forces and a node's own. With no forces, it is taken as in tension."""
    member = result.member
    own = [node.forces for node in member.spec.nodes if node.x_mm == x and node.forces]
    for forces in (None, *own):
        spec = NodeSpec(type="shop_splice", x_mm=x, forces=forces)
        splice = ShopSplice(Site(member, result.basis, result.beam, spec, (0, member.length), result.loaded), {})
        if not np.all(splice.flange_share(top) + splice.sideways_force(top) < 0):
            return False
    return True
