"""What `hydrostand amend` does."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from hydrostand_host.amendments.applying import keys_to_keep
from hydrostand_host.amendments.file import Amendment, Amendments, as_spans
from hydrostand_host.errors import BadInput
from hydrostand_host.link.local_files import is_folder
from hydrostand_host.link.pulled_results import previous_results, runs_by_log, update_results
from hydrostand_host.link.raw_log import RAW, RawLog
from hydrostand_host.link.recompute import Recomputer
from hydrostand_host.report.selection import select
from hydrostand_host.results import Json
from hydrostand_host.stand.load import StandFile


@dataclass(frozen=True)
class Changes:
    stand: StandFile | None = None
    group: int | None = None
    struck: bool | None = None
    note: str | None = None
    undo: bool = False


def amend(folder: Path, runs: str, board: str | None, changes: Changes) -> list[tuple[Json, Json]]:
    """Returns each chosen run as it was and as it is now. If anything is wrong, no file is changed."""
    if not is_folder(folder / RAW):
        raise BadInput(
            f"{folder} has no raw records, so it is not a folder that `pull` wrote. "
            "For readings taken by hand, correct your files and run `calc` again."
        )
    previous, known, recomputer = previous_results(folder), Amendments.of(folder), Recomputer(folder)
    before = runs_by_log(folder, recomputer, known)
    log, numbers = _choose(before, runs, board)
    if changes.undo and not any("amended" in run for run in before[log] if run["run"] in numbers):
        raise BadInput(f"--undo: none of the runs {runs} has a correction, so there is nothing to undo.")
    entry = Amendment(
        log=log.folder.name,
        runs=as_spans(numbers),
        made=datetime.now().replace(microsecond=0),
        group=changes.group,
        struck=changes.struck,
        note=changes.note,
        undo=changes.undo or None,
        stand=keys_to_keep(changes.stand.stand) if changes.stand else None,
    )
    amendments = known.with_more([entry])
    after = runs_by_log(folder, recomputer, amendments)
    pairs = [(old, new) for old, new in zip(before[log], after[log], strict=True) if old["run"] in numbers]
    if any(old != new for old, new in pairs):
        amendments.save()
    update_results(folder, recomputer, previous, previous.get("language", "en"), bool(previous.get("simulated")))
    return pairs


def _choose(logs: dict[RawLog, list[Json]], runs: str, board: str | None) -> tuple[RawLog, set[int]]:
    """Each log numbers its runs from 1, so the chosen numbers must all be in one log."""
    named = [log for log in logs if log.folder.name.startswith((board or "").lower())]
    if not named:
        raise BadInput(f"No run is from board {board}. The logs are: {', '.join(log.folder.name for log in logs)}.")
    if runs.strip().lower() == "all":
        found = {log: {run["run"] for run in logs[log]} for log in named if logs[log]}
    else:
        select({"runs": [run for log in named for run in logs[log]]}, runs)  # raises BadInput for a bad list
        found = {log: numbers for log in named if (numbers := _numbers_in(logs[log], runs))}
    if not found:
        raise BadInput("The folder has no runs to correct.")
    if len(found) > 1:
        names = " or ".join(log.folder.name for log in found)
        raise BadInput(f"--runs {runs} names runs in more than one log. Add --board with {names}.")
    return found.popitem()


def _numbers_in(log_runs: list[Json], runs: str) -> set[int]:
    numbers: set[int] = set()
    for item in runs.split(","):
        try:
            numbers.update(run["run"] for run in select({"runs": log_runs}, item).results["runs"])
        except BadInput:  # Another log has that run.
            continue
    return numbers
