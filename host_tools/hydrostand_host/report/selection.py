"""Chooses runs by number, date, board and group."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, time

from hydrostand_host.errors import BadInput
from hydrostand_host.report.columns import time_of
from hydrostand_host.report.groups import groups_in
from hydrostand_host.report.remarks import run_list
from hydrostand_host.report.sections import board_of
from hydrostand_host.results import Json

_SPAN = re.compile(r"(\d{1,12})(?:\s*[-–]\s*(\d{1,12}))?")
_NO_GROUPS = "None of these runs has a group. For the stand to ask, set groups = true under [teaching]."
_DAY_FORMS = ("%Y-%m-%d", "%d.%m.%Y")


@dataclass(frozen=True)
class Selection:
    results: Json
    undated: int  # how many runs were left out only because they have no date


def select(
    results: Json,
    runs: str | None = None,
    since: str | None = None,
    until: str | None = None,
    board: str | None = None,
    group: int | None = None,
) -> Selection:
    """The arguments are the command's options, as typed."""
    first = datetime.min if since is None else _moment("--since", since, end=False)
    last = datetime.max if until is None else _moment("--until", until, end=True)
    if first > last:
        raise BadInput(f"--since {since} is after --until {until}. Swap them.")
    chosen, undated = results["runs"], 0
    if board is not None:
        chosen = _of_board(chosen, board)
    if group is not None:
        chosen = _of_group(chosen, group)
    if runs is not None:
        chosen = _numbered(chosen, runs)
    if since is not None or until is not None:
        undated = sum(time_of(run) is None for run in chosen)
        chosen = _dated(chosen, first, last, undated)
    if len(chosen) == len(results["runs"]):
        return Selection(results, 0)
    # A zero check applies to the runs before it, so it is kept if it is the next one after a chosen run.
    checks = _checks_after(chosen, results.get("zero_checks") or [])
    return Selection(results | {"runs": chosen, "zero_checks": checks, "selected_from": len(results["runs"])}, undated)


def each_group(results: Json) -> dict[int, Json]:
    if not (groups := groups_in(results["runs"])):
        raise BadInput(f"--per-group: {_NO_GROUPS}")
    return {group: select(results, group=group).results for group in groups}


def _of_group(runs: list[Json], group: int) -> list[Json]:
    if chosen := [run for run in runs if run.get("group") == group]:
        return chosen
    groups = run_list(groups_in(runs))
    raise BadInput(f"No run is of group {group}. {f'The groups are: {groups}.' if groups else _NO_GROUPS}")


def _moment(option: str, text: str, end: bool) -> datetime:
    """With `end`, the last second of the day or the minute named."""
    typed = text.strip().replace("T", " ")
    for day in _DAY_FORMS:
        with suppress(ValueError):
            return datetime.combine(datetime.strptime(typed, day), time.max if end else time.min)
        with suppress(ValueError):
            return datetime.strptime(typed, f"{day} %H:%M").replace(second=59 if end else 0)
        with suppress(ValueError):
            return datetime.strptime(typed, f"{day} %H:%M:%S")
    raise BadInput(f"{option} {text} is not a date. Write it as 2026-12-20, 20.12.2026 or 2026-12-20T14:30.")


def _of_board(runs: list[Json], board: str) -> list[Json]:
    if chosen := [run for run in runs if board and board_of(run).casefold() == board.casefold()]:
        return chosen
    boards = ", ".join(sorted({board_of(run) for run in runs} - {""}))
    fix = f"The boards are: {boards}." if boards else "These runs were not pulled from a board. Leave out --board."
    raise BadInput(f"No run is from board {board}. {fix}")


def _numbered(runs: list[Json], text: str) -> list[Json]:
    labels = {str(run["run"]) for run in runs}  # a run read by hand may be called "2a"
    named, spans = set(), []
    for item in (item.strip() for item in text.split(",")):
        span = _SPAN.fullmatch(item)
        if item in labels:
            named.add(item)
        elif span and int(span[1]) <= int(span[2] or span[1]):
            spans.append(range(int(span[1]), int(span[2] or span[1]) + 1))
        else:
            raise BadInput(f'--runs: "{item}" is not a run number or a range from low to high. Write it as 1,3-5.')
    numbers = {label: int(label) for label in labels if re.fullmatch(r"\d{1,12}", label)}
    for wanted in spans:
        found = {label for label, number in numbers.items() if number in wanted}
        if not found:
            missing = f"{wanted[0]}-{wanted[-1]}" if len(wanted) > 1 else wanted[0]
            there = run_list(run["run"] for run in runs) or "none"
            raise BadInput(f"--runs: there is no run {missing}. The runs are: {there}.")
        named |= found
    return [run for run in runs if str(run["run"]) in named]


def _dated(runs: list[Json], first: datetime, last: datetime, undated: int) -> list[Json]:
    if chosen := [run for run in runs if (made := time_of(run)) and first <= made <= last]:
        return chosen
    times = [made for run in runs if (made := time_of(run))]
    if not times:
        raise BadInput("None of these runs has a date. Choose them with --runs instead.")
    others = f" Runs with no date ({undated}) can be chosen with --runs." if undated else ""
    raise BadInput(
        f"No run was made in that period: they date from {min(times).date()} to {max(times).date()}.{others}"
    )


def _checks_after(runs: list[Json], checks: list[Json]) -> list[Json]:
    def place(check: Json) -> int | None:
        after = check.get("after_run")
        return after if isinstance(after, int) else None

    places = {(board_of(check), after) for check in checks if (after := place(check)) is not None}
    kept = set()
    for run in runs:
        if isinstance(number := run["run"], int):
            later = [(board, after) for board, after in places if board == board_of(run) and after >= number]
            kept.add(min(later, default=None))
    return [check for check in checks if (board_of(check), place(check)) in kept]
