"""A stretch of flat web, where the corrugated one lacks shear area. The member's check leaves its Q to this."""

from collections.abc import Iterator
from copy import copy

from catalog.profiles import Web
from design.checks import Ratio
from design.details.detail import Demand, Detail, Node, Options
from design.details.pieces.covers import cover_demands, cover_options
from design.details.pieces.panels import diaphragm_demand, insert_demands
from gofro.core.i18n import Text

FOR_SHEAR_ALONE = Text("The flat insert takes all of Q, and the flanges all of N and Mx.")


def insert_options(node: Node) -> Options:
    return {"insert_mm": node.plates(5, 12), "rib_mm": node.plates(6, 30), **cover_options(node)}


def on_the_insert(node: Node) -> Detail:
    """The same node with the insert for its web, for ribs that stand on it."""
    flat = copy(node)
    flat.web = Web(node.web.height, node.sizes["insert_mm"], "flat", wave=0, depth=0)
    flat.tw = node.size("insert_mm", "t_i")
    flat.sizes = {field: size for field, size in node.sizes.items() if field != "cover_mm"}
    return flat


def stretch_demands(node: Node, start: float, end: float, least_shear: float, *, has_ribs: bool) -> Iterator[Demand]:
    """`least_shear` is what the node's own load puts on either side of it."""
    site, length = node.site, node.site.member.length
    lowest = min(site.member.section_at(x).web.height for x in (start, end))
    inside = site.greatest_shear((start + end) / 2, (end - start) / 2) * node.web.height / lowest
    panel = (end - start) / (2 if has_ribs and start < site.x < end else 1)
    yield from insert_demands(node, node.given("Q", max(inside, least_shear), "N"), panel)
    yield diaphragm_demand(node)
    beyond = max(site.greatest_shear(x, 0) for x in (start, end) if 0 < x < length or x != site.x)
    yield from cover_demands(node, node.given("Q_e", beyond, "N"), "rib_mm")
    if any(x is None or start < x < end for x, _ in site.bare_loads):
        advice = Text("A load with no ribs under it may not stand over a flat insert. Move it, or give it ribs.")
        yield Demand("opening_load", Ratio(1, 0), "statics", (), advice)
