"""Drops that name no taps, such as "Head loss", and drops read on a U-tube."""

import math
import re
from collections.abc import Callable

from hydrostand_host.readings.columns import Column, Columns
from hydrostand_host.readings.entries import Entry
from hydrostand_host.readings.table import Table
from hydrostand_host.readings.units import MERCURY_PA_PER_M, names_mercury, names_water
from hydrostand_host.readings.vocabulary import DROP, FLOW, Role, head, tap_groups, worked
from hydrostand_host.readings.water import Waters
from hydrostand_host.results import Json
from hydrostand_host.user_text import fold, quote

_MERCURY_KG_M3 = 13_546
_IS_MERCURY_WITHIN = 200


def settle_drops(table: Table, columns: Columns, elements: list[Json]) -> None:
    """Beside the readings of the taps, a drop was worked out from them. So was a fitting's ΔH beside its Δh."""
    if DROP not in columns.measured:
        return
    taps = {tap for element in _with_drops(elements) for tap in element["taps"]} | {"h1", "h2"}
    has_taps = any(role.kind == "head" and set(role.of) <= taps for role in columns.measured)
    has_fittings = any(element["kind"] == "fitting" for element in elements)

    def key(column: Column) -> str:
        is_loss = re.search(r"(?i:loss|потер)|[Δ∆d][HН]|h_?[lLмwп]", table.headings[column.at].name)
        return "dH" if has_fittings and is_loss else "dh"

    every = columns.all_of(DROP)
    if has_taps:
        for column in columns.leave_out(DROP, "the taps' own readings are used"):
            columns.worked.setdefault(worked(key(column)), column)
    elif {key(column) for column in every} == {"dh", "dH"}:
        columns.leave_out(DROP, "it is worked out from the readings")
        columns.measured[DROP], *columns.others[DROP] = (column for column in every if key(column) == "dh")
        columns.worked[worked("dH")] = next(column for column in every if key(column) == "dH")


def take_lone_drops(entries: list[Entry], chosen: list[Json]) -> None:
    """On a row where the taps were not read, the drop beside them came from a second gauge."""
    for entry in entries:
        written = entry.worked.get(worked("dh"))
        pairs = _pairs(entry, chosen) if written else []
        if written and len(pairs) == 1 and not any(set(role.of) & set(pairs[0]) for role in entry.values):
            entry.put(DROP, written.value, written.column, is_pressure=written.column.unit.dimension == "pressure")
            del entry.worked[worked("dh")]


def place_drops(table: Table, entries: list[Entry], chosen: list[Json], warn: Callable[[str], None]) -> None:
    notes = {}
    for entry in entries:
        if DROP not in entry.values:
            continue
        value, source, pairs = entry.values.pop(DROP), entry.sources[DROP], _pairs(entry, chosen)
        if len(pairs) == 1:
            role = head(*pairs[0])
            entry.put(role, value, source, is_pressure=DROP in entry.pressures)
            entry.widenings[role] = entry.widenings.get(DROP, 1)
            notes[source.at] = "each row's own element" if entry.element else "-".join(pairs[0])
        elif pairs and entry.values.get(FLOW) != 0:
            names = ", ".join("-".join(pair) for pair in pairs)
            problem = f'which drop is it: {names}? Name its taps in the heading, or add an "element" column.'
            raise table.heading_fault(source.at if source.at >= 0 else None, problem)
    for at, taps in notes.items():
        warn(table.note(at, f"is read as the gauge's drop for {taps}."))


def _with_drops(elements: list[Json]) -> list[Json]:
    return [element for element in elements if len(element.get("taps", ())) == 2]


def _of_row(entry: Entry, chosen: list[Json]) -> list[Json]:
    return [each for each in _with_drops(chosen) if not entry.element or fold(each["name"]) == fold(entry.element)]


def _pairs(entry: Entry, chosen: list[Json]) -> list[tuple[str, ...]]:
    return list(dict.fromkeys(tuple(element["taps"]) for element in _of_row(entry, chosen)))


def read_u_tubes(
    table: Table,
    entries: list[Entry],
    elements: list[Json],
    meter: Json | None,
    liquids: dict[str, float],
    waters: Waters,
    warn: Callable[[str], None],
) -> None:
    """A U-tube under water shows the drop times water's density, over the difference of the two densities."""
    mercury = {at for at, heading in enumerate(table.headings) if names_mercury(heading.unit_text)}
    if not (mercury or liquids):
        return
    notes: dict[int, str] = {}
    for entry in entries:
        done: set[Role] = set()
        legs: set[Role] = set()
        for element in _of_row(entry, elements) + _with_drops([meter] if meter else []):
            liquid, name = liquids.get(element["name"]), quote(element["name"])
            for taps in tap_groups(element):
                role = next((each for each in (head(*taps), head(*taps[::-1])) if each in entry.values), None)
                both = [head(tap) for tap in taps if head(tap) in entry.values]
                read = [role] if role else both if len(both) == 2 else []
                if not read or read[0] in done or (at := entry.sources[read[0]].at) < 0:
                    continue
                is_mercury = all(entry.sources[each].at in mercury for each in read)
                if is_mercury and abs((liquid or 0) - _MERCURY_KG_M3) > _IS_MERCURY_WITHIN:
                    notes[at] = (
                        "is read as a pressure. A mercury U-tube under water reads 8 % more than that: "
                        f"if it is one, give {name} manometer_kg_m3 = {_MERCURY_KG_M3}."
                    )
                elif liquid is None or (not is_mercury and _is_pressure_or_water(table, entry, read[0])):
                    continue
                elif not (is_mercury or role):
                    notes[at] = f"is read as a piezometer. For the U-tube of {name}, give a column {'-'.join(taps)}."
                else:
                    height = entry.values[read[0]] - sum(entry.values[leg] for leg in read[1:])
                    scale = abs(liquid / waters.density(entry.run) - 1)
                    widening = math.hypot(*(entry.widenings.get(each, 1) for each in read))
                    drop, metres = role or head(*taps), height / MERCURY_PA_PER_M if is_mercury else height
                    entry.put(drop, metres * scale, entry.sources[read[0]], is_pressure=False)
                    entry.widenings[drop] = scale * widening
                    done.add(drop)
                    legs |= set(read) - {drop}
                    notes[at] = f"is read as a U-tube of {liquid:g} kg/m³ under water."
        for leg in legs:
            del entry.values[leg]
    for at, remark in notes.items():
        warn(table.note(at, remark))


def _is_pressure_or_water(table: Table, entry: Entry, role: Role) -> bool:
    return role in entry.pressures or names_water(table.headings[entry.sources[role].at].unit_text)
