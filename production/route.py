"""A piece's way through the shop, and the records that are made along it."""

from gofro.core.i18n import Text

STAGES = {
    "cutting": Text("Cutting"),
    "line_welding": Text("Line welding"),
    "fitting": Text("Fitting"),
    "dimensional_check": Text("Dimensional check"),
    "weld_check": Text("Weld check"),
    "blasting": Text("Blasting"),
    "painting": Text("Painting"),
    "final_acceptance": Text("Final acceptance"),
    "shipping": Text("Shipping"),
    "shipped": Text("Shipped"),
}
ROUTE = tuple(STAGES)
HOLD_POINTS = ("dimensional_check", "weld_check", "final_acceptance")

RECORD_KINDS = {
    "material": Text("Material"),
    "line_weld": Text("Log of the line's weld"),
    "manual_weld": Text("Manual welds"),
    "visual": Text("Visual check of welds"),
    "weld_test": Text("Ultrasonic or radiographic test"),
    "coating": Text("Coating"),
    "kit": Text("Kit"),
}
# The stage that a piece cannot pass without each kind of record.
NEEDED_AT = {
    "readings": "dimensional_check",
    "line_weld": "weld_check",
    "manual_weld": "weld_check",
    "visual": "weld_check",
    "weld_test": "weld_check",
    "material": "final_acceptance",
    "coating": "final_acceptance",
    "kit": "shipping",
}
INSPECTORS_RECORDS = ("visual", "weld_test", "coating")

RESOLUTIONS = {
    "rework": Text("Reworked"),
    "concession": Text("Designer's concession"),
    "scrap": Text("Scrapped"),
    "correction": Text("The record was corrected"),
}
