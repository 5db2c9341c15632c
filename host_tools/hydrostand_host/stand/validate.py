"""Checks keys against a model, and turns pydantic's errors into messages for the person who wrote the file."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar, get_args

from pydantic import ValidationError

from hydrostand_host.stand import model
from hydrostand_host.stand.faults import Fault, place_of
from hydrostand_host.user_text import quote, suggest

AnyTable = TypeVar("AnyTable", bound=model.Table)

_TABLES: dict[str, type[model.Table]] = {
    "accuracy": model.Accuracy,
    "measure": model.Measure,
    "display": model.Display,
    "i2c": model.I2c,
    "teaching": model.Teaching,
    "clock": model.Clock,
    "flow_meter": model.FlowMeter,
    "thermistor": model.Thermistor,
    "chip": model.Chip,
}
_ARRAYS = ("element", "sensor", "readout", "fault")  # [[fault]] is in rig files.
_PROBLEMS = {
    "greater_than_equal": "{given} is too small. Give {ge} or more, and check the unit.",
    "greater_than": "{given} is too small. Give more than {gt}.",
    "less_than_equal": "{given} is too large. Give {le} or less, and check the unit.",
    "too_short": "the list has {actual_length} entries. Give at least {min_length}.",
    "too_long": "the list has {actual_length} entries. Give at most {max_length}.",
    "string_too_short": "it is empty. Give it a name.",
    "string_too_long": "{given} is too long. Use at most {max_length} characters.",
    "string_pattern_mismatch": '{given} is not four digits. Write it like "0427".',
    "float_type": "{given} is not a number. Write it without quotes or a unit, like 16.5.",
    "finite_number": "{given} is not a finite number. Write one like 16.5.",
    "int_type": "{given} is not a whole number. Write it without quotes, like 3 or 0x70.",
    "string_type": '{given} is not text. Put it in "quotes".',
    "bool_type": "{given} is not true or false. Write one of the two, without quotes.",
    "list_type": "{given} is not a list. Write it in brackets, like [a, b].",
}


def validate(table: type[AnyTable], keys: dict[str, Any]) -> AnyTable:
    try:
        return table.model_validate(keys)
    except ValidationError as error:
        # A misspelt key also leaves a key missing; the spelling is the cause.
        first = min(error.errors(), key=lambda finding: finding["type"] != "extra_forbidden")
        raise _fault(first, table, keys) from None


def _fault(finding: Mapping[str, Any], table: type[model.Table], keys: dict[str, Any]) -> Fault:
    path, place, kind, given = list(finding["loc"]), "", finding["type"], finding["input"]
    top = path[0] if path else ""
    if len(path) > 1 and top in _ARRAYS:
        entry = keys[top][path[1]]
        label = entry.get("name") or entry.get("element") or entry.get("taps") if isinstance(entry, dict) else ""
        place, path = place_of(top, path[1], label), path[2:]
        if top != "element":
            (table,) = get_args(table.model_fields[top].annotation)
        elif path:
            table = model.ELEMENT_MODELS[path.pop(0)]
    elif top == "columns" and len(path) > 3:
        place, table, path = f"[columns], entry {quote(path[1])}", model.Scaled, path[3:]
    elif len(path) > 1 and isinstance(keys[top], dict):
        place, table, path = f"[{top}]", _TABLES.get(top, table), path[1:]
    key = str(path[0]) if path else ""

    if kind == "extra_forbidden":
        return Fault(place, "", f"unknown key {quote(key)}. {_fix_for_unknown_key(key, table)}")
    if kind == "union_tag_not_found":
        return _missing_kind(place, given)
    if kind == "union_tag_invalid":
        return Fault(
            place, "kind", f"{quote(given['kind'])} is unknown. {suggest(given['kind'], model.ELEMENT_MODELS)}"
        )
    if not place and key in _ARRAYS and kind in ("missing", "list_type", "too_short"):
        return Fault("", key, f"expected one or more tables, each under its own [[{key}]] line.")
    if kind in ("model_type", "dict_type", "model_attributes_type"):
        heading = f"[[{top}]]" if top in _ARRAYS else f"[{top}]"
        return Fault(place, key, f"expected a table. Put its keys under a {heading} line.")
    if kind == "missing":
        return Fault(place, key, f"it is missing. Add a line {key} = …")
    if kind == "literal_error":
        options = re.findall(r"'(\w+)'", finding["ctx"]["expected"])
        return Fault(place, key, f"{quote(given)} is unknown. {suggest(given, options)}")
    if kind not in _PROBLEMS:
        return Fault(place, key, f"{finding['msg']}. Correct it.")
    limits = {name: _as_text(key, limit) for name, limit in finding.get("ctx", {}).items()}
    return Fault(place, key, _PROBLEMS[kind].format(given=_as_text(key, given), **limits))


def _as_text(key: str, value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        if abs(value) >= 10**15:
            return "the number"
        return hex(value) if key in ("address", "mux") and isinstance(value, int) else f"{value:.10g}"
    return quote(value)


def _fix_for_unknown_key(key: str, table: type[model.Table]) -> str:
    if key in model.Stand.model_fields and table is not model.Stand:
        return "It belongs at the top of the file, above the first [table]."
    right_tables = [name for name in ("accuracy", "measure", "teaching", "i2c") if key in _TABLES[name].model_fields]
    if right_tables and table is model.Stand:
        return f"It belongs under [{right_tables[0]}]."
    return suggest(key, table.model_fields)


def _missing_kind(place: str, entry: object) -> Fault:
    known = dict.fromkeys(key for kind in model.ELEMENT_MODELS.values() for key in kind.model_fields)
    for key in entry if isinstance(entry, dict) else ():
        if key not in known:
            return Fault(place, "", f"unknown key {quote(key)}. {suggest(key, known)}")
    return Fault(place, "kind", f"it is missing. Add one of: {', '.join(model.ELEMENT_MODELS)}.")
