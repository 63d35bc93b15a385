"""Who may do what."""

from enum import StrEnum, auto

from gofro.core.i18n import Text

ROLES = {
    "sales": Text("Sales"),
    "designer": Text("Designer"),
    "shop": Text("Shop"),
    "inspector": Text("Inspector"),
    "administrator": Text("Administrator"),
}


class Permission(StrEnum):
    VIEW = auto()
    EDIT_ORDERS = auto()
    CONFIRM_ORDERS = auto()
    SEE_PRICES = auto()
    QUOTE = auto()
    CALCULATE = auto()
    APPROVE = auto()
    DRAW = auto()
    SEE_DRAFTS = auto()
    RUN_SHOP = auto()
    RECORD_WORK = auto()
    INSPECT = auto()
    RESOLVE = auto()
    SEE_RECORDS = auto()
    ADMINISTER = auto()


_P = Permission
_GRANTS = {
    "sales": {_P.EDIT_ORDERS, _P.CONFIRM_ORDERS, _P.SEE_PRICES, _P.QUOTE, _P.CALCULATE, _P.SEE_DRAFTS},
    "designer": {_P.EDIT_ORDERS, _P.CALCULATE, _P.APPROVE, _P.DRAW, _P.SEE_DRAFTS, _P.RESOLVE, _P.SEE_RECORDS},
    "shop": {_P.RUN_SHOP, _P.RECORD_WORK, _P.RESOLVE},
    "inspector": {_P.INSPECT, _P.RECORD_WORK, _P.RESOLVE, _P.SEE_RECORDS},
    "administrator": {_P.ADMINISTER, _P.SEE_PRICES, _P.CALCULATE, _P.SEE_DRAFTS, _P.SEE_RECORDS},
}


def permissions_of(role: str) -> set[Permission]:
    return _GRANTS[role] | {_P.VIEW} if role in _GRANTS else set()
