"""The kinds of member, opening and node, and what they are called."""

from typing import Literal

from gofro.core.i18n import Text

Role = Literal["beam", "column"]
Supports = Literal["simple", "cantilever", "fixed", "propped"]
CaseKind = Literal["dead", "long", "live", "snow", "wind"]
CombinationRule = Literal["6.10", "6.10ab"]
LoadLevel = Literal["top", "centre", "bottom"]
Reinforcement = Literal[
    "none", "rim", "rim_ribs", "rim_lip_ribs", "rim_thick_web", "flat_insert", "diagonal", "lattice", "frame"
]
NodeType = Literal[
    "support",
    "stiffeners",
    "end_plate",
    "cover_splice",
    "welded_splice",
    "knee",
    "shop_splice",
    "secondary_beam",
    "purlin_seat",
    "crane_hanger",
    "crane_bracket",
    "column_base",
    "column_head",
    "purlin_cleat",
    "brace_cleat",
    "gusset",
    "web_insert",
]

ROLES = {"beam": Text("Beam"), "column": Text("Column")}
SUPPORTS = {
    "simple": Text("Simply supported"),
    "cantilever": Text("Cantilever, fixed at the left end"),
    "fixed": Text("Fixed at both ends"),
    "propped": Text("Fixed at the left end, pinned at the right"),
}
CASE_KINDS = {
    "dead": Text("Dead"),
    "long": Text("Long-term"),
    "live": Text("Live"),
    "snow": Text("Snow"),
    "wind": Text("Wind"),
}
LOAD_LEVELS = {
    "top": Text("On the top flange"),
    "centre": Text("At the centre"),
    "bottom": Text("On the bottom flange"),
}
REINFORCEMENTS = {
    "rim_ribs": Text("Opening with a ring and ribs"),
    "rim": Text("Opening with a ring"),
    "rim_lip_ribs": Text("Opening with a lipped ring and ribs"),
    "rim_thick_web": Text("Opening with a ring and a doubled web"),
    "flat_insert": Text("Opening in a flat insert"),
    "diagonal": Text("Open panel with a diagonal"),
    "lattice": Text("Open panel with a lattice"),
    "frame": Text("Framed opening"),
    "none": Text("Plain hole"),
}
NODE_TYPES = {
    "support": Text("Support"),
    "end_plate": Text("End-plate splice"),
    "stiffeners": Text("Paired stiffeners"),
    "cover_splice": Text("Cover-plate splice"),
    "welded_splice": Text("Welded site splice"),
    "knee": Text("Knee"),
    "shop_splice": Text("Shop splice"),
    "secondary_beam": Text("Secondary beam connection"),
    "purlin_seat": Text("Purlin seat"),
    "crane_hanger": Text("Crane runway hanger"),
    "crane_bracket": Text("Crane bracket"),
    "column_base": Text("Column base"),
    "column_head": Text("Column head"),
    "purlin_cleat": Text("Purlin cleat"),
    "brace_cleat": Text("Fly brace cleat"),
    "gusset": Text("Bracing gusset"),
    "web_insert": Text("Flat insert in the web"),
}
JOINT_TYPES = {
    "end_plate": Text("End-plate splice"),
    "cover_splice": Text("Cover-plate splice"),
    "welded_splice": Text("Welded site splice"),
    "knee": Text("Knee"),
    "beam_on_column": Text("Beam on a column's head"),
    "beam_to_column": Text("Beam on a column's flange"),
    "secondary_beam": Text("Secondary beam connection"),
}

KINDS = {**NODE_TYPES, **REINFORCEMENTS}
RECTANGULAR_OPENINGS = frozenset({"diagonal", "lattice", "frame"})
CLEATS = frozenset({"purlin_cleat", "brace_cleat", "gusset"})
LOADING_NODES = CLEATS | {"stiffeners", "secondary_beam", "purlin_seat", "crane_hanger", "crane_bracket", "web_insert"}
SIDES = {"left": Text("On the left"), "right": Text("On the right"), "both": Text("On both sides")}
FLANGES = {"top": Text("Top flange"), "bottom": Text("Bottom flange")}
SITE_SPLICES = frozenset({"end_plate", "cover_splice", "welded_splice"})
END_ONLY_NODES = frozenset({"knee", "column_base", "column_head"})
