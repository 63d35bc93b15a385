"""Describes what the importable Gofro offers to programs. Run as a script, it writes that into a folder."""

import argparse
import ast
import importlib
import inspect
import json
import os
import sys
from pathlib import Path

PACKAGES = ("gofro", "catalog", "orders", "design", "drawings", "production")
# Where a class lists fields that are not among its attributes: pydantic, dataclasses, forms and serializers.
_FIELD_LISTS = ("model_fields", "__dataclass_fields__", "base_fields", "_declared_fields", "__annotations__")


def openapi():
    from django.utils import translation
    from drf_spectacular.generators import SchemaGenerator
    from drf_spectacular.renderers import OpenApiJsonRenderer

    with translation.override("en"):
        return json.loads(OpenApiJsonRenderer().render(SchemaGenerator().get_schema(public=True), renderer_context={}))


def commands(parser=None, name="gofro"):
    """Each command's flags, and its positional arguments by their places."""
    from gofro.cli.main import _parser

    found = {name: {}}
    for action in (parser or _parser())._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command, sub in action.choices.items():
                found |= commands(sub, f"{name} {command}")
            continue
        place = 1 + sum(key.startswith("#") for key in found[name])
        for key in action.option_strings or [f"#{place}"]:
            found[name][key] = {
                "required": action.required,
                "values": action.nargs,
                "repeats": isinstance(action, argparse._AppendAction),
                "choices": action.choices and list(action.choices),
            }
    return found


def parameters(function):
    """As in `order`, `strict=` (optional), `/first` (by place only), `:last` (by name only), `*more`, `**options`."""
    kind = inspect.Parameter
    signs = {kind.POSITIONAL_ONLY: "/", kind.KEYWORD_ONLY: ":", kind.VAR_POSITIONAL: "*", kind.VAR_KEYWORD: "**"}
    if hasattr(function, "model_rebuild"):
        # A pydantic model has its true signature only once it is built.
        function.model_rebuild()
    try:
        listed = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [signs.get(one.kind, "") + one.name + "=" * (one.default is not one.empty) for one in listed]


def has_field(owner, name):
    bases = getattr(owner, "__mro__", ())
    return any(name in (getattr(base, listed, None) or ()) for base in bases for listed in _FIELD_LISTS)


def _defined(body):
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name, node
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                yield from ((one.id, node) for one in getattr(target, "elts", [target]) if isinstance(one, ast.Name))


def _public(owner, body, prefix=""):
    for name, node in _defined(body):
        if name.startswith("_") or name == "Meta":
            continue
        value = getattr(owner, name, None)
        yield prefix + name, parameters(value) if isinstance(node, ast.FunctionDef | ast.ClassDef) else None
        if isinstance(node, ast.ClassDef):
            yield from _public(value, node.body, f"{prefix}{name}.")


def python_names():
    """By module: the names that it defines or exports, and those of its classes, each with its parameters if any."""
    found = {}
    for package in PACKAGES:
        root = Path(importlib.import_module(package).__file__).parent
        for path in sorted(root.rglob("*.py")):
            steps = path.relative_to(root.parent).with_suffix("").parts
            if "migrations" in steps or steps[-1] == "__main__":
                continue
            module = importlib.import_module(".".join(steps).removesuffix(".__init__"))
            exported = dict.fromkeys(getattr(module, "__all__", ()))
            found[module.__name__] = exported | dict(_public(module, ast.parse(path.read_text("utf-8")).body))
    return found


def _a_name_to_a_line(groups):
    def lines(group):
        return ",\n".join(f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in group.items())

    return "{\n" + ",\n".join(f" {json.dumps(name)}: {{\n{lines(group)}\n }}" for name, group in groups.items()) + "\n}"


if __name__ == "__main__":
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "openapi.json").write_text(json.dumps(openapi(), indent=1) + "\n")
    (folder / "commands.json").write_text(_a_name_to_a_line(commands()) + "\n")
    (folder / "python.json").write_text(_a_name_to_a_line(python_names()) + "\n")
