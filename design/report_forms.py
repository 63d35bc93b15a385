"""Which form of the report a request asks for."""

from typing import Literal, cast, get_args

from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Text

Form = Literal["short", "full"]
FORMS: tuple[Form, ...] = get_args(Form)
DEFAULT_FORM: Form = "full"


def report_form(asked: str | None) -> Form:
    if asked and asked not in FORMS:
        cause = Text("%(value)s is not one of: %(known)s.", value=quoted(asked), known=", ".join(FORMS))
        raise InputError(cause, "form")
    return cast(Form, asked or DEFAULT_FORM)
