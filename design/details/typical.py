"""A short member that carries one typical opening or node, under modest forces."""

from typing import Any

from catalog.codes import DEFAULT_CODE
from catalog.profiles import Profile
from catalog.steels import SteelBook
from orders.kinds import LOADING_NODES, RECTANGULAR_OPENINGS, REINFORCEMENTS
from orders.member import Member
from orders.resolve import resolve_member
from orders.schema import MemberSpec

_LENGTH = 4000


def typical_member(profile: Profile, kind: str | None, steels: SteelBook) -> Member:
    """The forces are about a third of what the profile resists at 240 MPa."""
    web, flange = profile.web, min(profile.top.area, profile.bottom.area)
    shear, moment = round(0.04 * web.height * web.thickness), round(80 * flange * web.height / 1e6)
    is_column = kind in ("column_base", "column_head", "crane_bracket")
    axial = -round(0.06 * flange) if is_column else 0
    fields: dict[str, Any] = {
        "mark": profile.label,
        "role": "column" if is_column else "beam",
        "profile": profile.mark,
        "web_mm": web.thickness,
        "length_mm": _LENGTH,
        "ly_mm": 1000,
        "forces": [{"n_kn": axial, "mx_knm": moment / 2 if is_column else moment, "q_kn": shear}],
    }
    if kind in REINFORCEMENTS:
        share = 0.25 if kind in ("rim", "none") else 0.4
        size = web.height * share // 10 * 10
        sizes = (
            {"width_mm": size * 1.5, "height_mm": size}
            if kind == "frame"
            else {"width_mm": max(web.height, 700), "height_mm": web.height}
        )
        opening = sizes if kind in RECTANGULAR_OPENINGS else {"diameter_mm": size}
        fields["openings"] = [
            {"x_mm": _LENGTH / 2, "reinforcement": kind, "q_kn": shear / (4 if kind == "none" else 1), **opening}
        ]
    elif kind in ("brace_cleat", "gusset"):
        forces = {"forces": {"n_kn": -min(shear, 60)}} if kind == "gusset" else {}
        fields["nodes"] = [{"type": kind, "x_mm": _LENGTH / 2, **forces}]
    elif kind == "purlin_cleat":
        fields["nodes"] = [{"type": kind, "x_mm": _LENGTH / 2, "forces": {"q_kn": min(shear / 2, 8)}}]
    elif kind in LOADING_NODES:
        fields["nodes"] = [{"type": kind, "x_mm": _LENGTH / 2, "forces": {"q_kn": min(shear / 2, 30)}}]
    elif kind:
        fields["nodes"] = [{"type": kind, "x_mm": _LENGTH / 2 if kind == "shop_splice" else 0}]
    return resolve_member(MemberSpec.model_validate(fields), DEFAULT_CODE, steels)
