"""A module per design code. Each is named in `catalog.codes` and has a `CODE`."""

from importlib import import_module

from catalog.codes import known_code
from design.codes.base import Code


def code_named(name: str) -> Code:
    code = import_module(f"{__name__}.{known_code(name)}").CODE
    assert isinstance(code, Code)
    return code
