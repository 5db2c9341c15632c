"""Applies the corrections to the runs of a log."""

from dataclasses import dataclass, field
from typing import Any

from hydrostand_host.amendments.file import Amendments
from hydrostand_host.errors import BadInput
from hydrostand_host.results import Json
from hydrostand_host.stand.check_elements import check_elements
from hydrostand_host.stand.check_inputs import check_inputs
from hydrostand_host.stand.faults import Fault
from hydrostand_host.stand.model import Stand
from hydrostand_host.stand.plan import recorded_stand
from hydrostand_host.stand.validate import validate

_KEYS_WITHOUT_OLD_VALUE = ("budget", "own_share")  # The old values of these keys are not kept: nobody needs them.


@dataclass
class Correction:
    """The combined effect of all the entries on one run."""

    stand: Json | None = None  # in the form that a log record has
    group: int | None = None
    struck: bool | None = None
    notes: list[str] = field(default_factory=list)


def keys_to_keep(stand: Stand) -> dict[str, Any]:
    """The keys of a corrected stand file to store. The wiring is left out: it cannot change a stored reading."""
    wanted: Any = {
        **dict.fromkeys(("format", "name", "accuracy", "flow_meter", "element"), True),
        "measure": {"zero_level_mm"},
        "teaching": {"velocity", "xi_symbol", "lambda_symbol"},
    }
    keys = stand.model_dump(include=wanted, exclude_unset=True, exclude_none=True)
    return {key: value for key, value in keys.items() if value != {}}


def corrections_by_log(amendments: Amendments) -> dict[str, dict[int, Correction]]:
    found: dict[str, dict[int, Correction]] = {}
    for place, entry in enumerate(amendments.entries, 1):
        try:
            stand = None if entry.stand is None else _recorded(entry.stand)
        except Fault as fault:
            raise BadInput(f"{amendments.path}: the stand of amendment {place}: {fault}") from None
        of_log = found.setdefault(entry.log, {})
        for number in (number for span in entry.spans() for number in span):
            if entry.undo:
                of_log.pop(number, None)
                continue
            correction = of_log.setdefault(number, Correction())
            correction.stand = stand or correction.stand
            correction.group = correction.group if entry.group is None else entry.group
            correction.struck = correction.struck if entry.struck is None else entry.struck
            correction.notes += [entry.note] if entry.note and entry.note not in correction.notes else []
    return found


def _recorded(keys: dict[str, Any]) -> Json:
    stand = validate(Stand, keys)
    check_elements(stand)
    check_inputs(stand)
    return recorded_stand(stand)


def amended(run: Json, correction: Correction, recalculated: Json | None) -> Json:
    """A corrected copy of the run. If the correction changes nothing, the run is not marked as corrected."""
    new, changed, was = dict(run), [], {}
    if recalculated:
        recalculated = recalculated | {key: run[key] for key in ("mismatch",) if key in run}
        if recalculated != run:
            new, changed = recalculated | {"elements": _with_old_values(run, recalculated)}, ["stand"]
            was = {key: run[key] for key in ("Q", "T") if run[key] != new[key]}
    for key, value, unset in (("group", correction.group, 0), ("struck", correction.struck, False)):
        if value is not None and value != run.get(key, unset):
            was[key], new[key] = run.get(key, unset), value
            changed.append(key)
            if value == unset:
                del new[key]
    if correction.notes:
        new["note"] = "\n".join(correction.notes)
        changed.append("note")
    return new | ({"amended": changed} if changed else {}) | ({"was": was} if was else {})


def _with_old_values(old_run: Json, new_run: Json) -> list[Json]:
    elements = []
    for old, new in zip(old_run["elements"], new_run["elements"], strict=True):
        was = {
            key: old.get(key)
            for key in {**new, **old}
            if old.get(key) != new.get(key) and key not in _KEYS_WITHOUT_OLD_VALUE
        }
        elements.append(new | {"was": was} if was else new)
    return elements
