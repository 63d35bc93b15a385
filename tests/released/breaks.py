"""What a program that was written against a release would now miss. Each function yields a line for a break."""

import importlib

from tests.released.snapshot import has_field, parameters

_LIMITS = {
    **dict.fromkeys(("maximum", "exclusiveMaximum", "maxLength", "maxItems"), 1),
    **dict.fromkeys(("minimum", "exclusiveMinimum", "minLength", "minItems"), -1),
}


def _alternatives(schema, document):
    """The plain schemas that a value may follow, with references followed and one type to each."""
    if "$ref" in schema:
        return _alternatives(document["components"]["schemas"][schema["$ref"].rpartition("/")[2]], document)
    if inner := schema.get("anyOf") or schema.get("oneOf") or schema.get("allOf"):
        return [plain for one in inner for plain in _alternatives(one, document)]
    if isinstance(schema.get("type"), list):
        return [{**schema, "type": one} for one in schema["type"]]
    return [{**schema, "enum": [schema["const"]]} if "const" in schema else schema]


class _Comparison:
    def __init__(self, released, present):
        self.released, self.present = released, present

    def schema(self, old, new, place, is_input):
        """Each of the old alternatives must be met by one of the new."""
        candidates = _alternatives(new, self.present)
        for one in _alternatives(old, self.released):
            yield from min((list(self._plain(one, other, place, is_input)) for other in candidates), key=len)

    def _plain(self, old, new, place, is_input):
        widened = is_input and (old.get("type"), new.get("type")) == ("integer", "number")
        if new.get("type") not in (old.get("type"), None) and not widened:
            yield f"{place} is no longer of the type {old.get('type')}"
        if "enum" in new:
            yield from (f"{place} has lost the value {one}" for one in old.get("enum", ()) if one not in new["enum"])
        if is_input:
            yield from self._new_demands(old, new, place)
        for name, field in old.get("properties", {}).items():
            if name not in new.get("properties", {}):
                yield f"{place}.{name} is gone"
            else:
                yield from self.schema(field, new["properties"][name], f"{place}.{name}", is_input)
        if "items" in old:
            yield from self.schema(old["items"], new.get("items", {}), f"{place}[]", is_input)

    @staticmethod
    def _new_demands(old, new, place):
        for name in sorted(set(new.get("required", ())) - set(old.get("required", ()))):
            yield f"{place}.{name} is now required"
        if "enum" in new and "enum" not in old:
            yield f"{place} now takes only listed values"
        for limit, sign in _LIMITS.items():
            if limit in new and (limit not in old or sign * new[limit] < sign * old[limit]):
                yield f"{place} has a narrower {limit}"

    def _content(self, old, new, place, is_input):
        for media, body in old.get("content", {}).items():
            if media not in new.get("content", {}):
                yield f"{place} as {media} is gone"
            else:
                yield from self.schema(body["schema"], new["content"][media]["schema"], place, is_input)

    def operation(self, old, new, place):
        yield from self.schema(_parameters_schema(old), _parameters_schema(new), f"{place} parameters", True)
        old_body, new_body = old.get("requestBody", {}), new.get("requestBody", {})
        if new_body.get("required") and not old_body.get("required"):
            yield f"{place} now requires a body"
        yield from self._content(old_body, new_body, f"{place} body", True)
        for status, response in old["responses"].items():
            if status not in new["responses"]:
                yield f"{place} no longer answers {status}"
            else:
                yield from self._content(response, new["responses"][status], f"{place} {status}", False)


def _parameters_schema(operation):
    listed = operation.get("parameters", ())
    required = [one["name"] for one in listed if one.get("required")]
    return {"properties": {one["name"]: one["schema"] for one in listed}, "required": required}


def api_breaks(released, present):
    for path, operations in released["paths"].items():
        for method, old in operations.items():
            place = f"{method.upper()} {path}"
            if new := present["paths"].get(path, {}).get(method):
                yield from _Comparison(released, present).operation(old, new, place)
            else:
                yield f"{place} is gone"


def command_breaks(released, present):
    for command, flags in released.items():
        if command not in present:
            yield f"{command} is gone"
            continue
        yield from (f"{command} {flag} is gone" for flag in flags if flag not in present[command])
        for flag, new in present[command].items():
            old = flags.get(flag)
            if new["required"] and not (old and old["required"]):
                yield f"{command} {flag} is now required"
            if not old:
                continue
            widened = (old["values"], new["values"]) in {(None, "?"), (None, "+"), (None, "*"), ("+", "*")}
            if (new["values"] != old["values"] and not widened) or (old["repeats"] and not new["repeats"]):
                yield f"{command} {flag} takes another number of values"
            if new["choices"] and not (old["choices"] and set(old["choices"]) <= set(new["choices"])):
                yield f"{command} {flag} has lost a choice"


def _name(parameter):
    return parameter.strip("/:*=")


def _by_place(listed):
    return [one for one in listed if one[0] not in ":*"]


def _stars(listed):
    return {one.count("*") for one in listed} - {0}


def call_breaks(old, new):
    """For parameters as `snapshot.parameters` writes them."""
    if _stars(old) - _stars(new):
        yield "no longer takes further arguments"
    by_name = {_name(one): one for one in new if one[0] not in "/*"}
    old_places, new_places = _by_place(old), _by_place(new)
    always_given = set()
    for one in (one for one in old if one[0] != "*"):
        if one in old_places:
            index = old_places.index(one)
            match = new_places[index] if index < len(new_places) else None
            if match and one[0] != "/" and match != by_name.get(_name(one)):
                match = None
        else:
            match = by_name.get(_name(one))
        if not match and not (one[0] == ":" and 2 in _stars(new)):
            yield f"has lost or moved {_name(one)}"
        elif not one.endswith("="):
            always_given.add(match)
    for one in new:
        if one[0] != "*" and not one.endswith("=") and one not in always_given:
            yield f"now requires {_name(one)}"


def python_breaks(released):
    for module_name, names in released.items():
        try:
            module = importlib.import_module(module_name)
        except ImportError:
            yield f"{module_name} is gone"
            continue
        for name, old in names.items():
            *owners, last = name.split(".")
            owner = module
            for step in owners:
                owner = getattr(owner, step, None)
            if not hasattr(owner, last) and not has_field(owner, last):
                yield f"{module_name}.{name} is gone"
            elif old is not None and (new := parameters(getattr(owner, last, None))) is None:
                yield f"{module_name}.{name} can no longer be called"
            elif old is not None:
                yield from (f"{module_name}.{name} {fault}" for fault in call_breaks(old, new))
