"""The flow of a row that gives neither Q nor a volume: from a weight, a frequency, a velocity or the stand's meter."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, cast

from hydrostand.core.fixed import ONE
from hydrostand.core.readings import Readings
from hydrostand.core.result import reduce
from hydrostand.core.value import MILLION, ratio
from hydrostand_host.readings.columns import Columns
from hydrostand_host.readings.entries import Entry
from hydrostand_host.readings.hints import Hints
from hydrostand_host.readings.table import Table
from hydrostand_host.readings.vocabulary import (
    FLOW,
    FREQUENCY,
    MASS,
    MASS_FLOW,
    TIME,
    VELOCITY,
    VOLUME,
    Role,
    head,
    worked_velocity,
)
from hydrostand_host.readings.water import Waters
from hydrostand_host.results import RECORDED_METRE, Json
from hydrostand_host.user_text import fold, quote

if TYPE_CHECKING:
    from hydrostand.core.shapes import Element

_ZERO_RUNS = {fold(word) for word in ("zero", "zeros", "no flow", "ноль", "нуль", "нули")}


def settle_columns(columns: Columns, given: set[Role], hints: Hints) -> None:
    """Before the rows are read: a velocity beside a flow was worked out from it, and a lone time is a clock."""
    if FREQUENCY in columns.measured and not hints.flow_meter and columns.measured.keys() & {FLOW, VOLUME, MASS}:
        columns.leave_out(FREQUENCY, "the stand has no [flow_meter] to say how many pulses make a litre")
    roles = columns.measured.keys() | given
    has_flow = bool(roles & {FLOW, MASS_FLOW} or (roles & {VOLUME, MASS} and TIME in roles))
    has_flow = has_flow or bool(hints.flow_from or (FREQUENCY in roles and hints.flow_meter))
    if VELOCITY in columns.measured and has_flow:
        columns.worked[worked_velocity("v")] = columns.leave_out(VELOCITY, "the flow is given otherwise")[0]
    is_timed = roles & {VOLUME, MASS} or any(column.unit.dimension == "volume" for column in columns.measured.values())
    if TIME in columns.measured and not is_timed and (has_flow or VELOCITY in roles):
        columns.leave_out(TIME, "with no volume beside it, it is a clock and not the time of a fill")


def is_zero_row(entry: Entry) -> bool:
    flows = [
        entry.values[role] for role in (FLOW, VOLUME, MASS, MASS_FLOW, FREQUENCY, VELOCITY) if role in entry.values
    ]
    return not flows[0] if flows else fold(str(entry.run)) in _ZERO_RUNS


def convert_flows(
    table: Table, columns: Columns, entries: list[Entry], chosen: list[Json], hints: Hints, waters: Waters
) -> None:
    """Leaves each row with only Q, or W and t."""
    used: set[Role] = set()
    for entry in entries:
        values, is_zero = entry.values, is_zero_row(entry)
        offered = {role: values.pop(role) for role in (MASS, MASS_FLOW, FREQUENCY, VELOCITY) if role in values}
        if FLOW in values or VOLUME in values:
            if MASS in offered and VOLUME not in values:
                values.pop(TIME, None)
            continue
        role = next(iter(offered), None)
        if role == MASS:
            values[VOLUME] = offered[MASS] / waters.density(entry.run)
        elif role == MASS_FLOW:
            values[FLOW] = offered[MASS_FLOW] / waters.density(entry.run)
        elif role == FREQUENCY and hints.flow_meter:
            values[FLOW] = offered[FREQUENCY] / (hints.flow_meter["pulses_per_litre"] / MILLION * 1000)
            entry.flow_pct = hints.flow_meter["accuracy_pct"] / MILLION
        elif is_zero:
            values[FLOW] = 0
        elif VELOCITY in offered:
            role, entry.flow_bore = VELOCITY, _only_bore(table, columns, entry, chosen)
            values[FLOW] = offered[VELOCITY] * math.pi / 4 * (entry.flow_bore / RECORDED_METRE) ** 2
        used |= {role} if role else set()
    for role in (columns.measured.keys() & {MASS, MASS_FLOW, FREQUENCY, VELOCITY}) - used:
        columns.leave_out(role, "the flow is given otherwise")


def _only_bore(table: Table, columns: Columns, entry: Entry, chosen: list[Json]) -> int:
    elements = [element for element in chosen if fold(element["name"]) == fold(entry.element)] or chosen
    bores: set[int] = {size for element in elements for size in element.get("bore_mm", ())}
    if len(bores) != 1:
        problem = 'a velocity gives the flow only where there is one bore. Give "Q (L/s)" instead.'
        raise table.sheet.fault(
            entry.row, columns.measured[VELOCITY].at if VELOCITY in columns.measured else None, problem
        )
    return bores.pop()


def take_from_meter(
    table: Table, entries: list[Entry], meter: Json, hints: Hints, waters: Waters, warn: Callable[[str], None]
) -> None:
    """The stand's flow_pct then stands for the meter's own constant."""
    constant = reduce(cast("Element", meter), Readings(hints.accuracy, ratio(1), None)).values.get("A")
    is_replaced = False
    for entry in entries:
        if entry.values.get(FLOW) == 0:
            continue
        flow = entry.values.get(Role(meter["shape"], (meter["name"],)))
        drop, widening = _drop(entry, meter["taps"], waters) if constant else (None, 0)
        if constant and drop is not None:
            flow = constant.raw / ONE * math.sqrt(max(drop, 0))
            of_bores = constant.expanded() / constant.raw * math.sqrt(3) / 2
            of_head = hints.accuracy["head_mm"] / RECORDED_METRE * widening / (2 * drop) if drop > 0 else 0
            entry.flow_pct = math.hypot(hints.accuracy["flow_pct"] / MILLION, 100 * of_bores, 100 * min(of_head, 1))
        if flow is not None:
            is_replaced = is_replaced or FLOW in entry.values
            entry.values[FLOW] = flow
    if is_replaced:
        remark = f"the table's own flow is not used: flow_from takes it from {quote(meter['name'])}."
        warn(str(table.heading_fault(None, remark)))


def _drop(entry: Entry, taps: list[str], waters: Waters) -> tuple[float | None, float]:
    """In metres, and how many times head_mm its limit is."""
    for terms in ({head(*taps): 1}, {head(*taps[::-1]): -1}, {head(taps[0]): 1, head(taps[1]): -1}):
        if terms.keys() <= entry.values.keys():
            heads = (
                sign * waters.head(entry, entry.values[role], role in entry.pressures) for role, sign in terms.items()
            )
            return sum(heads), math.hypot(*(entry.widenings.get(role, 1) for role in terms))
    return None, 0
