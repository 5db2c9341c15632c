"""The fourth stage: from named columns to runs. Each step takes the rows, and returns new ones."""

from hydrostand_host.readings.lab import Lab, Warn
from hydrostand_host.readings.naming.columns import NamedColumns
from hydrostand_host.readings.naming.coverage import Coverage
from hydrostand_host.readings.rows import drops, filling, flows, lab_form
from hydrostand_host.readings.rows.entries import read_entries
from hydrostand_host.readings.rows.entry import Entry
from hydrostand_host.readings.rows.grouping import Repeats, group_repeats
from hydrostand_host.readings.rows.limits import apply_limits
from hydrostand_host.readings.rows.meter_flow import take_from_meter
from hydrostand_host.readings.rows.numbering import number_runs
from hydrostand_host.readings.rows.sizes import apply_sizes
from hydrostand_host.readings.rows.u_tubes import read_u_tubes
from hydrostand_host.readings.rows.water import Waters, warn_of_temperature
from hydrostand_host.readings.rows.zeros import subtract_zeros


def read_runs(columns: NamedColumns, lab: Lab, warn: Warn) -> list[Repeats]:
    entries = _with_runs_and_elements(columns, read_entries(columns, warn), lab, warn)
    entries = apply_limits(columns, _with_flows(columns, entries, lab, warn), lab.hints, warn)
    if lab.is_logged:
        from hydrostand_host.readings.rows.samples import average_samples  # SciPy is slow to import.

        entries = average_samples(columns, entries, lab, warn)
    entries = _with_drops_on_taps(columns, entries, lab, warn)
    for note in columns.notes():
        warn(note)
    return group_repeats(columns, entries, lab, Waters(entries))


def _with_runs_and_elements(columns: NamedColumns, entries: list[Entry], lab: Lab, warn: Warn) -> list[Entry]:
    if heads := lab_form.form_heads(columns, entries, lab.fittings):
        return apply_sizes(columns, lab_form.unfold(columns, entries, lab.fittings, heads), lab, warn)
    if not lab.beside:
        Coverage(columns, lab.chosen, set(lab.given)).check_elements()
    return number_runs(columns, apply_sizes(columns, entries, lab, warn))


def _with_flows(columns: NamedColumns, entries: list[Entry], lab: Lab, warn: Warn) -> list[Entry]:
    filled = filling.fill_in(columns, filling.spread_repeats(columns, entries), lab.given, warn)
    warn_of_temperature(columns.table, filled, warn)
    for role in flows.unused_flows(columns, filled, lab.hints):
        warn(columns.table.note(columns.measured[role].at, f"was not read: {flows.GIVEN_OTHERWISE}."))
    converted = flows.convert_flows(columns, filled, lab.chosen, lab.hints, Waters(filled))
    return flows.divide_by_times(columns, converted)


def _with_drops_on_taps(columns: NamedColumns, entries: list[Entry], lab: Lab, warn: Warn) -> list[Entry]:
    """A zero belongs to a gauge, and a U-tube's liquid to an element. So the zero goes first, and the liquid last."""
    table, chosen, meter, waters = columns.table, lab.chosen, lab.meter, Waters(entries)
    zeroed = subtract_zeros(table, drops.take_lone_drops(entries, chosen), lab.elements, waters, warn)
    placed = drops.place_named_drops(table, drops.place_drops(table, zeroed, chosen, warn), lab.elements, warn)
    drops.warn_of_rivals(table, placed, chosen, warn)
    in_water = read_u_tubes(table, placed, chosen, meter, lab.hints, waters, warn)
    return take_from_meter(table, in_water, meter, lab.hints, waters, warn) if meter else in_water
