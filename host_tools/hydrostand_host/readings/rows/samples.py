"""Turns a logger's many samples into one run for each steady flow."""

from itertools import groupby, pairwise
from statistics import fmean

import numpy as np

from hydrostand_host.readings.lab import Lab, Warn
from hydrostand_host.readings.naming.columns import NamedColumns
from hydrostand_host.readings.rows.entry import Entry
from hydrostand_host.readings.rows.flows import flow_of
from hydrostand_host.readings.rows.meter_flow import take_from_meter
from hydrostand_host.readings.rows.stretches import FEWEST_SAMPLES, Signal, dropouts, steady_stretches
from hydrostand_host.readings.rows.water import Waters
from hydrostand_host.readings.vocabulary import CIRCUIT, FLOW, SETTING, Role

_MOST_BLOCKS = 10
_FEWEST_IN_A_BLOCK = 2
_STILL_BELOW = 0.05  # of the largest flow, if the flow is also lost in its own noise


def average_samples(columns: NamedColumns, entries: list[Entry], lab: Lab, warn: Warn) -> list[Entry]:
    """Each run becomes a few repeats, which are the means of blocks of its samples.

    Neighbouring samples are alike, so their own scatter would give too small a U. The scatter of blocks does not.
    """
    sheet, flows = columns.table.sheet, entries
    if lab.meter:
        flows = take_from_meter(columns.table, entries, lab.meter, lab.hints, Waters(entries), lambda note: None)
    flow = _signal(flows, FLOW)
    lost = dropouts(flow)
    if lost:
        warn(sheet.note([entries[at].row for at in lost], "the flow reads 0 for a moment here, so this was left out."))
        flow[lost] = np.nan
    pressures = [_signal(entries, role) for role in columns.measured if role.kind in ("head", "drop")]
    runs: list[list[int]] = []
    for _, group in groupby(np.flatnonzero(~np.isnan(flow)).tolist(), lambda at: _labels(columns, entries[at])):
        part = list(group)
        stretches = steady_stretches(flow[part], [each[part] for each in pressures])
        runs += [part[stretch.start : stretch.stop] for stretch in stretches]
    if not runs:
        problem = f"no flow stays steady for {FEWEST_SAMPLES} rows. Log for longer, or leave --average out."
        raise columns.table.heading_fault(None, problem)
    averaged = []
    for number, run in enumerate(runs, 1):
        level = abs(flow[run].mean())
        is_still = level <= min(flow[run].std(), _STILL_BELOW * np.nanmax(flow)) or not np.median(flow[run])
        count = min(_MOST_BLOCKS, len(run) // _FEWEST_IN_A_BLOCK)
        for start, end in pairwise(len(run) * block // count for block in range(count + 1)):
            block = _mean([entries[at] for at in run[start:end]])._replace(run=number)
            averaged.append(block.changed(flow_of(0)) if is_still else block)
        warn(sheet.note([entries[at].row for at in run], f"these {len(run)} samples are averaged as run {number}."))
    used = {at for run in (*runs, lost) for at in run}
    if left := [entry.row for at, entry in enumerate(entries) if at not in used]:
        warn(sheet.note(left, "the readings are not steady here, so they were left out."))
    return averaged


def _signal(entries: list[Entry], role: Role) -> Signal:
    return np.array([entry.value(role) for entry in entries], dtype=float)


def _labels(columns: NamedColumns, entry: Entry) -> tuple[object, ...]:
    return entry.elements, *(
        entry.row.cell(columns.labels[each]) for each in (CIRCUIT, SETTING) if each in columns.labels
    )


def _mean(block: list[Entry]) -> Entry:
    means = {role: reading for entry in reversed(block) for role, reading in entry.readings.items()}
    for role, first in means.items():
        read = [entry.readings[role] for entry in block if role in entry.readings]
        means[role] = first._replace(value=fmean(each.value for each in read if each.column == first.column))
    return block[0]._replace(readings=means, spares={}, worked={})
