"""The quick estimate and the replacement of a beam, from their inputs. The pages and the API share this."""

from typing import Any

from catalog.codes import Basis
from catalog.services import steel_book
from design.replacement import Capacity, IBeam, replacement, rolled_beams
from design.views.results import alternative_rows
from gofro.accounts.models import User
from gofro.core.errors import InputError, at
from gofro.core.i18n import Text
from orders.resolve import resolve_member
from orders.schema import MemberSpec
from orders.validation import validated


def estimate(user: User, values: dict[str, Any]) -> dict[str, Any]:
    """A simply supported beam under a service load per square metre."""
    line_load = float(values["load_kn_m2"] * values["spacing_m"])
    fields = {
        "mark": "1",
        "role": "beam",
        "length_mm": float(values["span_m"]) * 1000,
        "ly_mm": float(min(values["braces_m"], values["span_m"])) * 1000,
        "flange_steel": values["steel"],
        "max_height_mm": values.get("max_height_mm"),
        "beam": {"loads": [{"type": "uniform", "kn_m": line_load, "gamma_f": float(values["gamma_f"])}]},
    }
    steels = steel_book()
    steels.refuse_assumed(values["steel"], "steel")
    member = resolve_member(validated(MemberSpec, fields), values["code"], steels)
    return {"load_kn_m": line_load, "alternatives": alternative_rows(member, Basis(values["code"]), user)}


def _figures(capacity: Capacity) -> dict[str, float]:
    return {
        "m_knm": capacity.moment / 1e6,
        "q_kn": capacity.shear / 1e3,
        "stiffness_mnm2": capacity.stiffness / 1e12,
        "mass_kg_m": capacity.mass_kg_m,
    }


def replace_beam(user: User, values: dict[str, Any]) -> dict[str, Any]:
    sizes, steels = [values.get(f"{name}_mm") for name in ("h", "b", "tw", "tf")], steel_book()
    if bool(values.get("name")) == all(sizes) or (values.get("name") and any(sizes)):
        raise InputError(Text("Choose a rolled beam, or give all four sizes."))
    beam = rolled_beams()[values["name"]] if values.get("name") else IBeam(*(float(size or 0) for size in sizes))
    with at("steel"):
        steels.refuse_assumed(values["steel"])
        grade = steels.grade(values["steel"], "flange")
    needed, found = replacement(beam, grade, float(values["span_m"]) * 1000, steels, values.get("max_height_mm"))
    if not found:
        return {"given": _figures(needed), "profile": None}
    saved = needed.mass_kg_m - found[1].mass_kg_m
    offer = {"profile": found[0].mark, "height_mm": found[0].height, "offered": _figures(found[1])}
    return {"given": _figures(needed), **offer, "saved_kg_m": saved, "saved_percent": 100 * saved / needed.mass_kg_m}
