from typing import Any

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from catalog import services
from catalog.codes import CODES
from catalog.listing import EQUAL, find_profiles, profiles_xlsx
from catalog.marking import nearest_profiles, parse_mark
from catalog.profiles import SPECIFICATION, Profile
from catalog.properties import PROPERTY_TITLES, properties
from catalog.sketch import section_drawing, section_icon
from catalog.steels import grade_label
from gofro.accounts.access import Request, form_page, page
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError
from gofro.core.i18n import Text, tr
from gofro.core.numbers import parse_number
from gofro.web.downloads import download
from gofro.web.forms import Form, choice, line, number, submit
from gofro.web.listing import page_of

_LISTED = ("mass_kg_m", "height_mm", "area_cm2", "ix_cm4", "wx_cm3", "iy_cm4", "wy_cm3", "m_rk_knm", "paint_m2_m")
_USES = {"any": Text("Flange or web"), "flange": Text("Flange"), "web": Text("Web")}
_SIZES = {
    "hw_mm": Text("Web height"),
    "tw_mm": Text("Web thickness"),
    "bf_mm": Text("Flange width"),
    "tf_mm": Text("Flange thickness"),
}


def requested_profile(query: Any) -> Profile:
    return parse_mark(query.get("mark", ""), float(parse_number(query["web_mm"])) if query.get("web_mm") else None)


@page(Permission.VIEW)
def profiles(request: Request) -> HttpResponse:
    listed, everything = page_of(request, find_profiles(request.GET), 60), find_profiles({})
    ordering = request.GET.get("ordering", "")
    context = {
        "page": listed,
        "rows": [
            (profile, section_icon(profile), [(row[f], PROPERTY_TITLES[f][1]) for f in _LISTED])
            for profile, row in listed
        ],
        "columns": [
            (PROPERTY_TITLES[f][0], f"-{f}" if ordering == f else f, {f: "▲", f"-{f}": "▼"}.get(ordering, ""))
            for f in _LISTED
        ],
        "sizes": [
            (name, _SIZES[name], request.GET.get(name), sorted({row[name] for _, row in everything})) for name in EQUAL
        ],
    }
    return render(request, "catalog/profiles.html", context)


@page(Permission.VIEW)
def export(request: Request) -> HttpResponseBase:
    return download(profiles_xlsx([row for _, row in find_profiles(request.GET)]), "profiles.xlsx")


@page(Permission.VIEW)
def profile(request: Request) -> HttpResponse:
    try:
        shown = requested_profile(request.GET)
    except InputError as error:
        context = {"problems": error.problems, "nearest": nearest_profiles(request.GET.get("mark", ""))}
        return render(request, "catalog/profile.html", context, status=400)
    values = properties(shown)
    rows = [(title, values[field], places) for field, (title, places) in PROPERTY_TITLES.items()]
    details = {
        "rows": rows,
        "warnings": values["warnings"],
        "drawing": section_drawing(shown),
        "specification": SPECIFICATION,
    }
    return render(request, "catalog/profile.html", {"profile": shown, **details})


@page(Permission.VIEW)
def steels(request: Request) -> HttpResponse:
    rows = [
        (
            grade_label(row.grade),
            _USES[row.use],
            row,
            ", ".join(n for n, code in CODES.items() if row.table in code.steel_tables),
        )
        for row in sorted(services.steel_book().rows, key=lambda row: (row.grade, row.table))
    ]
    return render(request, "catalog/steels.html", {"rows": rows})


class SteelForm(Form):
    grade = line(Text("Grade"), 40)
    use = choice(Text("Use"), _USES)
    from_mm = number(Text("Thickness from, mm"))
    to_mm = number(Text("Thickness to, mm"))
    design_mpa = number(Text("Ry, MPa"))
    yield_mpa = number(Text("Ryn (fy), MPa"))
    tensile_mpa = number(Text("Run (fu), MPa"))
    source = line(Text("Source"))


@form_page(Permission.ADMINISTER)
def add_steel(request: Request) -> HttpResponse:
    def save(values: dict[str, Any]) -> HttpResponse:
        services.add_steel(
            request.user, **{key: value if isinstance(value, str) else float(value) for key, value in values.items()}
        )
        return redirect("steels")

    lead = tr("An added steel serves every code, and cannot be changed later: checks rest on it.")
    return submit(request, SteelForm, save, tr("Add a steel"), lead=lead)
