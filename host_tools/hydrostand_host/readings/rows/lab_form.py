"""The lab's own form: a row for each fitting, with h1 and h2 as its two readings."""

from collections import Counter
from itertools import groupby

from hydrostand_host.readings.naming.columns import NamedColumns, run_column
from hydrostand_host.readings.rows.entry import Entry, Readings
from hydrostand_host.readings.rows.flows import OF_THE_FLOW
from hydrostand_host.readings.vocabulary import ELEMENT, TIME, Role, head
from hydrostand_host.results import Json
from hydrostand_host.user_text import fold, quote

_OF_A_RUN = (*OF_THE_FLOW, TIME)
# What a row's own description tells of its shape, which shows up rows that are out of order.
_SHAPES_BY_STEM = {
    "расширен": ("expansion", "diffuser"),
    "сужен": ("contraction", "confuser"),
    "колено": ("mitre", "bend"),
    "вентиль": ("valve",),
}


def form_heads(columns: NamedColumns, entries: list[Entry], fittings: list[Json]) -> tuple[Role, Role] | None:
    """The form's two columns, or None if the table is an ordinary one."""
    heads = {fold("-".join(role.of)): role for role in columns.measured if role.kind == "head"}
    taps = {fold(tap) for fitting in fittings for tap in fitting["taps"]}
    others = {fold(tap) for role in heads.values() for tap in role.of} - {"h1", "h2"}
    if not {"h1", "h2"} <= heads.keys() or others & taps or taps <= {"h1", "h2"}:
        return None
    each_a_run = all(entry.readings.keys() & _OF_A_RUN for entry in entries)
    most_repeats = max(Counter(entry.run or -entry.row.number for entry in entries).values())
    if {"h1", "h2"} <= taps and ELEMENT not in columns.labels and each_a_run and most_repeats < len(fittings):
        return None  # Only the first fitting was read.
    return heads["h1"], heads["h2"]


def unfold(columns: NamedColumns, entries: list[Entry], fittings: list[Json], heads: tuple[Role, Role]) -> list[Entry]:
    """Gives each row its run, its fitting, and that fitting's taps in place of h1 and h2."""
    sheet, by_name = columns.table.sheet, {fold(fitting["name"]): fitting for fitting in fittings}
    named = all(fold(_label(entry)) in by_name for entry in entries)
    unfolded = []
    for run, grouped in groupby(_with_runs(columns, entries), lambda entry: entry.run):
        rows = list(grouped)
        if not named and len(rows) != len(fittings):
            problem = f"run {run} has {len(rows)} rows of h1 and h2, but the stand has {len(fittings)} fittings."
            fix = "Give each a row in the stand's order, or use the stand's names in an element column."
            raise sheet.fault(rows[0].row, None, f"{problem} {fix}")
        for place, entry in enumerate(rows):
            fitting = by_name[fold(_label(entry))] if named else fittings[place]
            if not named and _contradicts(_label(entry), fitting, by_name):
                problem = f"{quote(_label(entry))} stands where the stand has {quote(fitting['name'])}."
                raise sheet.fault(entry.row, columns.labels[ELEMENT], f"{problem} Put the rows in the stand's order.")
            taps = dict(zip(heads, map(head, fitting["taps"]), strict=True))
            readings, *repeats = (_renamed(each, taps) for each in (entry.readings, *entry.repeats))
            unfolded.append(entry._replace(elements=(fitting["name"],), readings=readings, repeats=repeats))
    return unfolded


def _label(entry: Entry) -> str:
    return entry.elements[0] if len(entry.elements) == 1 else ""


def _renamed(readings: Readings, roles: dict[Role, Role]) -> Readings:
    return {roles.get(role, role): reading for role, reading in readings.items()}


def _with_runs(columns: NamedColumns, entries: list[Entry]) -> list[Entry]:
    run, count, flow, numbered = entries[0].run or 1, 0, None, []
    for entry in entries:
        own_flow = [entry.value(role) for role in _OF_A_RUN]
        is_new_flow = set(own_flow) != {None} and own_flow != flow
        flow = own_flow if is_new_flow else flow
        count += is_new_flow
        if run_column(columns) is None:
            run = max(count, 1)
        elif entry.run is not None:
            run = entry.run
        elif is_new_flow and entry is not entries[0]:
            raise columns.table.sheet.fault(entry.row, None, "a new flow starts here. Write its run's number.")
        numbered.append(entry._replace(run=run))
    return numbered


def _contradicts(label: str, fitting: Json, by_name: dict[str, Json]) -> bool:
    if fold(label) in by_name:
        return by_name[fold(label)] is not fitting
    shapes = [shape for stem, some in _SHAPES_BY_STEM.items() if fold(stem) in fold(label) for shape in some]
    return bool(shapes) and fitting["shape"] not in (*shapes, "other")
