"""Reads a table of readings into groups of repeats: one for each run, or each element of a run."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from hydrostand_host.readings import lab_form
from hydrostand_host.readings.columns import Columns
from hydrostand_host.readings.entries import Entry, RunName, read_entries, work_out_flows
from hydrostand_host.readings.sheet import Limits
from hydrostand_host.readings.table import Table, read_table
from hydrostand_host.readings.vocabulary import (
    ELEMENT,
    FLOW,
    RISE,
    ROW_NUMBER,
    RUN,
    TEMPERATURE,
    TIME,
    VOLUME,
    Role,
    head,
    tap_groups,
    vocabulary_of,
)
from hydrostand_host.results import Json
from hydrostand_host.user_text import fold, quote, suggest

LIMITS = Limits(size=1_000_000, rows=10_000)


@dataclass
class Repeats:
    run: RunName
    elements: list[Json]
    pressures: frozenset[Role] = frozenset()
    values: dict[Role, list[float]] = field(default_factory=dict)


def read_runs(
    path: Path, elements: list[Json], chosen: list[Json], warn: Callable[[str], None], *, beside: str = ""
) -> list[Repeats]:
    """`chosen` are the elements wanted. `beside` is "trace" or "series" if one holds their main readings."""
    vocabulary = vocabulary_of(elements)
    example = ", ".join(["run", "Q (L/s)", "T (°C)", *_missing_columns(chosen[0], set())])
    table = read_table(path, LIMITS, vocabulary.knows, example)
    columns = Columns(table, vocabulary)
    if beside != "series" and not (FLOW in columns.measured or {VOLUME, TIME} <= columns.measured.keys()):
        raise table.heading_fault(None, 'the flow is missing. Add "Q (L/s)", or both "W (L)" and "t (s)".')
    entries = read_entries(table, columns)
    fittings = [element for element in elements if element["kind"] == "fitting"]
    if heads := lab_form.form_heads(columns, entries, fittings):
        lab_form.unfold(table, columns, entries, fittings, heads)
    else:
        _fill_runs(table, columns, entries)
        if not beside:
            _check_coverage(table, columns, chosen)
    for index in columns.unread:
        text = quote(table.headings[index].text)
        warn(str(table.heading_fault(index, f"{text} was not read: the stand has no reading of that name.")))
    work_out_flows(table, columns, entries)
    return _group(table, columns, entries, elements, chosen)


def _missing_columns(element: Json, roles: set[Role]) -> list[str]:
    if element["kind"] == "hammer":
        return [] if RISE in roles else ["dp (kPa)"]
    if "taps" not in element:
        unit = "L" if element["shape"] == "counter" else "L/s"
        return [] if Role(element["shape"], (element["name"],)) in roles else [f"{element['name']} ({unit})"]
    bare = [taps for taps in tap_groups(element) if not {head(*taps), head(*taps[::-1])} & roles]
    return [f"{tap} (mm)" for taps in bare for tap in taps if head(tap) not in roles]


def _check_coverage(table: Table, columns: Columns, elements: list[Json]) -> None:
    """A part of the stand may go unread, but not all of it, nor through a misspelt heading."""
    missing = [_missing_columns(element, set(columns.measured)) for element in elements]
    wanted = list(dict.fromkeys(name for names in missing for name in names))
    for index in columns.unread:
        heading = table.headings[index]
        is_temperature = heading.unit is not None and heading.unit.dimension == "temperature"
        options = wanted if not is_temperature else [] if TEMPERATURE in columns.measured else ["T (°C)"]
        if options:
            problem = f"{quote(heading.text)} is no reading of this stand, and one of those is missing."
            raise table.heading_fault(index, f"{problem} {suggest(heading.text, options)}")
    if all(missing):
        problem = f"no element has all its columns. Add {', '.join(map(quote, missing[0]))}"
        raise table.heading_fault(None, f"{problem}, or name the right stand with --stand.")


def _fill_runs(table: Table, columns: Columns, entries: list[Entry]) -> None:
    at = columns.labels.get(RUN, columns.labels.get(ROW_NUMBER))
    run: RunName | None = None
    seen: set[str] = set()
    for number, entry in enumerate(entries, 1):
        if at is None:
            entry.run = number
        elif entry.run is not None:
            run, seen = entry.run, set()
        elif run is not None and entry.element and entry.element not in seen:
            entry.run = run
        else:
            raise table.sheet.fault(entry.row, at, "the run is empty. Number it; repeats share a number.")
        seen.add(entry.element)


def _group(
    table: Table, columns: Columns, entries: list[Entry], elements: list[Json], chosen: list[Json]
) -> list[Repeats]:
    by_name = {fold(element["name"]): element for element in elements}
    several_outlets = sum(element["kind"] == "outlet" for element in chosen) > 1
    runs: dict[RunName, dict[str, Repeats]] = {}
    for entry in entries:
        name, at = fold(entry.element), columns.labels.get(ELEMENT)
        if name and name not in by_name:
            mend = suggest(entry.element, [element["name"] for element in elements])
            raise table.sheet.fault(entry.row, at, f"the stand has no element {quote(entry.element)}. {mend}")
        if not name and several_outlets:
            problem = 'which outlet was open? Name it in an "element" column, or with --element.'
            raise table.sheet.fault(entry.row, at, problem)
        assert entry.run is not None
        blank = Repeats(entry.run, [by_name[name]] if name else chosen, entry.pressures)
        repeats = runs.setdefault(entry.run, {}).setdefault(name, blank)
        for role, value in entry.values.items():
            repeats.values.setdefault(role, []).append(value)
    for groups in runs.values():
        _share_conditions(list(groups.values()))
    return [repeats for groups in runs.values() for repeats in groups.values() if repeats.elements[0] in chosen]


def _share_conditions(groups: list[Repeats]) -> None:
    """The flow and the temperature need be written only once in a run. But each outlet has its own flow."""
    for roles in ((FLOW, TIME), (TEMPERATURE,)):
        source = next((group for group in groups if roles[0] in group.values), None)
        for group in groups:
            if roles[0] in group.values:
                source = group
            elif source and not (FLOW in roles and group.elements[0]["kind"] == "outlet"):
                group.values |= {role: source.values[role] for role in roles if role in source.values}
