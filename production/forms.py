"""The inputs of production. The pages and the API both take these."""

from typing import Any

from django import forms
from django.utils import timezone

from gofro.core.i18n import Joined, Text
from gofro.web.forms import TABLE_FILES, Form, choice, day, flag, hidden_number, line, paragraph, ticks, upload, whole
from gofro.web.forms import number as decimal_number
from production.models import Certificate, Instrument, Welder
from production.quality.judging import FINISH_CLASSES
from production.quality.tolerances import FACTORY_TOLERANCES, PARAMETERS, SHARES
from production.quality.weld_tests import CATEGORIES, DEFAULT_PERCENTS
from production.route import RESOLUTIONS


def _one_of(label: Any, rows: Any, **options: Any) -> forms.ModelChoiceField[Any]:
    return forms.ModelChoiceField(rows, label=label, **options)


def instrument_field() -> forms.ModelChoiceField[Any]:
    return _one_of(Text("Instrument"), Instrument.objects.all(), required=False)


def confirmation_field() -> forms.BooleanField:
    return flag(Text("I have checked: store what is far from its nominal as it is"))


class MaterialForm(Form):
    certificate = _one_of(Text("Heat"), Certificate.objects.filter(correction=None).order_by("-pk"))
    positions = line(Text("Positions; blank for every part that it suits"), required=False)
    whole_mark = flag(Text("The same for the other pieces of this mark"))


class LineWeldForm(Form):
    log = line(Text("Entry in the line's weld log"))
    consumables = line(Text("Consumables"))


class ManualWeldForm(Form):
    welder = _one_of(Text("Welder"), Welder.objects.all())
    welded_on = day(Text("Date"), initial=timezone.localdate)
    consumables = line(Text("Consumables"))


class VisualForm(Form):
    defects = whole(Text("Defects found in all the welds"), 0, 1000)
    backing_removed = flag(Text("No backing bar is left on the butt welds"))
    slag_cleaned = flag(Text("Slag and spatter are cleaned off"))
    note = line(Text("Remark"), required=False)


class WeldTestForm(Form):
    method = choice(Text("Method"), {"ultrasonic": Text("Ultrasonic"), "radiographic": Text("Radiographic")})
    report = line(Text("Number of the test report"), 60)
    welds = ticks(Text("Butt welds tested"))
    defects = whole(Text("Welds with inadmissible defects"), 0, 1000)
    instrument = instrument_field()


class CoatingForm(Form):
    system = line(Text("Paint system"))
    cleaning_grade = whole(Text("Cleaning grade, ГОСТ 9.402"), 1, 4)
    films_um = line(Text("Dry film readings, µm, with spaces between"), 1000)
    finish_class = choice(
        Text("Finish class, ГОСТ 9.032"), {"": "—", **{str(number): name for number, name in FINISH_CLASSES.items()}}
    )
    primer_only = flag(Text("Primer only: fire protection follows on site"))
    instrument = instrument_field()


class KitForm(Form):
    bolts = whole(Text("Bolts counted, each with its nuts and washers"))
    loose_parts = whole(Text("Loose plates counted"))


RECORD_FORMS: dict[str, type[forms.Form]] = {
    "material": MaterialForm,
    "line_weld": LineWeldForm,
    "manual_weld": ManualWeldForm,
    "visual": VisualForm,
    "weld_test": WeldTestForm,
    "coating": CoatingForm,
    "kit": KitForm,
}


class CorrectionForm(Form):
    value = decimal_number(Text("The right value, mm"), -(10**5), 10**5, places=5)
    reason = paragraph(Text("Reason"))
    confirmed = confirmation_field()


class ResolutionForm(Form):
    kind = choice(Text("Decision"), {kind: title for kind, title in RESOLUTIONS.items() if kind != "correction"})
    note = paragraph(Text("What was done, or why"))


class ReadingsFileForm(Form):
    file = upload(Text("A table with the columns piece, parameter, value and, for holes, nominal"), TABLE_FILES)
    instrument = instrument_field()
    confirmed = confirmation_field()


class CertificateForm(Form):
    number = line(Text("Number of the certificate"), 60)
    supplier = line(Text("Supplier"), 120)
    heat = line(Text("Heat"), 60)
    grade = line(Text("Grade"), 40)
    thickness_mm = decimal_number(Text("Thickness, mm"), 1, 200, places=2)
    size = line(Text("Width and length"), 60, required=False)
    yield_mpa = whole(Text("Yield strength, MPa"), 50, 1500)
    tensile_mpa = whole(Text("Tensile strength, MPa"), 50, 2000)
    elongation_percent = decimal_number(Text("Elongation, percent"), 1, 80, places=1)
    chemistry = line(Text("Chemistry"), 300, required=False)
    scan = upload(Text("Scan: PDF, JPEG or PNG, up to 10 MB"), ".pdf,.jpg,.jpeg,.png", required=False)


class WelderForm(Form):
    name = line(Text("Surname"), 120)
    stamp = line(Text("Stamp"), 20)
    qualified_from = day(Text("Qualified from"))
    qualified_until = day(Text("Qualified until"))
    version = hidden_number(required=False)


class InstrumentForm(Form):
    name = line(Text("Name"), 120)
    number = line(Text("Serial number"), 60)
    calibrated_until = day(Text("Calibrated until"))
    version = hidden_number(required=False)


class CuttingForm(Form):
    stock_mm = line(Text("Stock lengths, mm, with semicolons between"), initial="12000")
    kerf_mm = whole(Text("Kerf, mm"), 0, 20, initial=3)
    remnants = paragraph(Text("Remnants, one to a line: 300x16 С245 4200 2"), required=False)


def _tolerance_fields() -> dict[str, forms.Field]:
    fields: dict[str, forms.Field] = {}
    for parameter, rule in FACTORY_TOLERANCES.items():
        unit = SHARES.get(rule.share_of) or Text("mm")
        for side, title in (("lower", Text("from")), ("upper", Text("to"))):
            label = Joined(", ", PARAMETERS[parameter], title, unit)
            # Callers of release 0.1.0 know of no camber.
            fields[f"{parameter}_{side}"] = decimal_number(label, -100, 100, places=4, required=parameter != "camber")
    for category in DEFAULT_PERCENTS:
        share = Text("%(category)s: percent to test", category=CATEGORIES[category])
        fields[f"test_percent_{category}"] = whole(share, 0, 100)
    return {**fields, "reason": paragraph(Text("Reason")), "version": hidden_number(required=False)}


TolerancesForm: type[forms.Form] = type("TolerancesForm", (Form,), _tolerance_fields())
