"""The lab's own form: a row for each fitting, with h1 and h2 as its two readings."""

from collections import Counter
from itertools import groupby
from typing import TypeVar

from hydrostand_host.readings.columns import Columns
from hydrostand_host.readings.entries import Entry
from hydrostand_host.readings.table import Table
from hydrostand_host.readings.vocabulary import (
    ELEMENT,
    FLOW,
    FREQUENCY,
    MASS,
    MASS_FLOW,
    ROW_NUMBER,
    RUN,
    TIME,
    VELOCITY,
    VOLUME,
    Role,
    head,
)
from hydrostand_host.results import Json
from hydrostand_host.user_text import fold, quote

_Item = TypeVar("_Item")
_OF_THE_FLOW = (FLOW, VOLUME, TIME, MASS, MASS_FLOW, FREQUENCY, VELOCITY)
# What a row's own description tells of its shape, which shows up rows that are out of order.
_SHAPES_BY_STEM = {
    "расширен": ("expansion", "diffuser"),
    "сужен": ("contraction", "confuser"),
    "колено": ("mitre", "bend"),
    "вентиль": ("valve",),
}


def form_heads(columns: Columns, entries: list[Entry], fittings: list[Json]) -> tuple[Role, Role] | None:
    """The form's two columns, or None if the table is an ordinary one."""
    heads = {fold("-".join(role.of)): role for role in columns.measured if role.kind == "head"}
    taps = {fold(tap) for fitting in fittings for tap in fitting["taps"]}
    others = {fold(tap) for role in heads.values() for tap in role.of} - {"h1", "h2"}
    if not {"h1", "h2"} <= heads.keys() or others & taps or taps <= {"h1", "h2"}:
        return None
    each_a_run = all(entry.values.keys() & _OF_THE_FLOW for entry in entries)
    most_repeats = max(Counter(entry.run or -entry.row.number for entry in entries).values())
    if {"h1", "h2"} <= taps and ELEMENT not in columns.labels and each_a_run and most_repeats < len(fittings):
        return None  # only the first fitting was read
    return heads["h1"], heads["h2"]


def unfold(
    table: Table, columns: Columns, entries: list[Entry], fittings: list[Json], heads: tuple[Role, Role]
) -> None:
    """Give each row its run, its fitting, and that fitting's taps in place of h1 and h2."""
    by_name = {fold(fitting["name"]): fitting for fitting in fittings}
    named = all(fold(entry.element) in by_name for entry in entries)
    _fill_runs(table, columns, entries)
    for run, grouped in groupby(entries, lambda entry: entry.run):
        rows = list(grouped)
        if not named and len(rows) != len(fittings):
            problem = f"run {run} has {len(rows)} rows of h1 and h2, but the stand has {len(fittings)} fittings."
            mend = "Give each a row in the stand's order, or use the stand's names in an element column."
            raise table.sheet.fault(rows[0].row, None, f"{problem} {mend}")
        for place, entry in enumerate(rows):
            fitting = by_name[fold(entry.element)] if named else fittings[place]
            if not named and _contradicts(entry.element, fitting, by_name):
                problem = f"{quote(entry.element)} stands where the stand has {quote(fitting['name'])}."
                mend = "Put the rows in the stand's order."
                raise table.sheet.fault(entry.row, columns.labels[ELEMENT], f"{problem} {mend}")
            entry.element = fitting["name"]
            taps = dict(zip(heads, map(head, fitting["taps"]), strict=True))
            entry.values, entry.sources = _renamed(entry.values, taps), _renamed(columns.measured | entry.sources, taps)
            entry.repeats = [_renamed(repeat, taps) for repeat in entry.repeats]
            entry.pressures = frozenset(taps.get(role, role) for role in entry.pressures)


def _renamed(by_role: dict[Role, _Item], roles: dict[Role, Role]) -> dict[Role, _Item]:
    return {roles.get(role, role): item for role, item in by_role.items()}


def _fill_runs(table: Table, columns: Columns, entries: list[Entry]) -> None:
    numbered = RUN in columns.labels or ROW_NUMBER in columns.labels
    run, count, flow = entries[0].run or 1, 0, None
    for entry in entries:
        own_flow = [entry.values.get(role) for role in _OF_THE_FLOW]
        is_new_flow = set(own_flow) != {None} and own_flow != flow
        flow = own_flow if is_new_flow else flow
        count += is_new_flow
        if not numbered:
            run = max(count, 1)
        elif entry.run is not None:
            run = entry.run
        elif is_new_flow and entry is not entries[0]:
            raise table.sheet.fault(entry.row, None, "a new flow starts here. Write its run's number.")
        entry.run = run


def _contradicts(label: str, fitting: Json, by_name: dict[str, Json]) -> bool:
    if fold(label) in by_name:
        return by_name[fold(label)] is not fitting
    shapes = [shape for stem, some in _SHAPES_BY_STEM.items() if fold(stem) in fold(label) for shape in some]
    return bool(shapes) and fitting["shape"] not in (*shapes, "other")
