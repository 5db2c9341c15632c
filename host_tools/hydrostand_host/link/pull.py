"""Brings a folder up to date with a board's log."""

import json
import sys
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from hydrostand.storage import config
from hydrostand_host.amendments.applying import corrections_by_log
from hydrostand_host.amendments.file import Amendments
from hydrostand_host.errors import Failure
from hydrostand_host.files import make_folder
from hydrostand_host.link.download import Unreadable, cannot_read, log_files, log_path, read_file, stream, successor_of
from hydrostand_host.link.progress import progress
from hydrostand_host.link.pulled_results import previous_results, update_results
from hydrostand_host.link.raw_log import RawLog, append_records
from hydrostand_host.link.receipt import Receipt, digest_of
from hydrostand_host.link.recompute import Recomputer
from hydrostand_host.link.session import Session, visit
from hydrostand_host.results import Json


@dataclass(frozen=True)
class Pulled:
    document: Json
    board_id: str
    new_runs: int


@dataclass(frozen=True)
class _Missing:
    """The bytes of a board's file that a copy still lacks."""

    raw: RawLog
    name: str
    copy: Path
    start: int
    end: int


def pull(port: str | None, folder: Path, *, force: bool = False) -> Json:
    """Returns the results document that it saved."""
    return pull_and_count(port, folder, force=force).document


def pull_and_count(port: str | None, folder: Path, *, force: bool = False) -> Pulled:
    document, _, board_id, new_runs = _pull(port, folder, force)
    return Pulled(document or previous_results(folder), board_id, new_runs)


def pull_briefly(port: str | None, folder: Path, *, force: bool = False) -> tuple[Receipt, str, int]:
    """Returns the receipt, the board's name and the count of new runs.

    With no new runs, it does not read the results.
    """
    return _pull(port, folder, force)[1:]


def _pull(port: str | None, folder: Path, force: bool) -> tuple[Json | None, Receipt, str, int]:
    make_folder(folder)
    corrections_by_log(Amendments.of(folder))  # A damaged file is refused before the board is stopped.
    receipt, recomputer = Receipt.still_true_in(folder), Recomputer(folder)
    previous = {} if receipt else previous_results(folder)
    # The worker recomputes one file while the next arrives, and writes the results while the firmware restarts.
    with ThreadPoolExecutor(1) as worker, visit(port, force) as session:
        board, (language, stand, names) = session.identity, _wording(session)
        state = digest_of(board.board_id, language, stand, names)
        if receipt and receipt.board == state and _ends_as_before(session, folder, receipt):
            return None, replace(receipt, reset_on_open=session.was_reset_on_open), board.board_id, 0
        sizes = {name: size for name, size in log_files(session).items() if size}
        previous = previous_results(folder) if receipt else previous
        plan, unreadable = _plan(session, folder, sizes)
        with progress("Pulling", sum(missing.end - missing.start for missing in plan)) as advance:
            for missing in plan:
                if not missing.start and missing.copy.name != missing.name:
                    said = f"{missing.name} on the board differs from the copy here, which is kept"
                    print(f"{said}. Pulling it as {missing.copy}.", file=sys.stderr)
                missing.raw.note_origin(board.simulated)
                try:
                    append_records(missing.copy, _counted(session, missing, advance))
                except Unreadable as error:
                    unreadable.append(str(error))
                worker.submit(recomputer.prepare, missing.raw, missing.name)
        for raw in RawLog.all_in(folder):
            if raw.board_id == board.board_id and stand:
                raw.note_names(stand, names)
        saved = worker.submit(update_results, folder, recomputer, previous, language, board.simulated)
    document = saved.result()
    if unreadable:
        raise Failure(f"{unreadable[0]} All that could be read is in {folder}.")
    receipt = Receipt.of(document, state, folder, _newest(folder, board.board_id, sizes))
    receipt.keep_in(folder)
    receipt = replace(receipt, reset_on_open=session.was_reset_on_open)
    return document, receipt, board.board_id, max(len(document["runs"]) - len(previous.get("runs", ())), 0)


def _newest(folder: Path, board_id: str, sizes: dict[str, int]) -> list[str]:
    """The newest file's name, and the name that the next will have."""
    if not sizes:
        return []
    name = list(sizes)[-1]
    return [name, successor_of(name, RawLog.of(folder, board_id, name).copies(name)[-1].read_bytes())]


def _ends_as_before(session: Session, folder: Path, receipt: Receipt) -> bool:
    """Whether the board's log is unchanged since the last pull.

    Only the newest file can grow, and the others were checked when they were downloaded.
    """
    if not receipt.newest:
        return False
    name, following = receipt.newest
    size, next_size = (session.call("size_of", log_path(each)) for each in (name, following))
    return bool(size) and (following == name or not next_size) and not any(_plan(session, folder, {name: size}))


def _counted(session: Session, missing: _Missing, advance: Callable[[int], None]) -> Iterator[bytes]:
    for chunk in stream(session, log_path(missing.name), missing.start, missing.end):
        advance(len(chunk))
        yield chunk


def _wording(session: Session) -> tuple[str, str, dict[str, str]]:
    """The language, the stand's name and the Russian names.

    They come from panel.json, a tenth the size of the stand file.
    """
    try:
        panel = json.loads(read_file(session, config.PANEL_PATH) or b"")
        return str(panel["language"]), str(panel.get("stand", "")), dict(panel.get("names_ru", {}))
    except (ValueError, LookupError, TypeError):
        return "en", "", {}


def _plan(session: Session, folder: Path, sizes: dict[str, int]) -> tuple[list[_Missing], list[str]]:
    """What to download, and a sentence for each file that the board could not read to compare it."""
    logs = {name: RawLog.of(folder, session.identity.board_id, name) for name in sizes}
    held = [(name, copy, copy.read_bytes()[: sizes[name]]) for name in sizes for copy in logs[name].copies(name)]
    crcs = session.call("crcs", [(log_path(name), len(data)) for name, _, data in held])
    matching = {
        name: (copy, len(data)) for (name, copy, data), crc in zip(held, crcs, strict=True) if zlib.crc32(data) == crc
    }
    errors = {name: crc for (name, _, _), crc in zip(held, crcs, strict=True) if isinstance(crc, str)}
    plan = []
    for name, size in sizes.items():
        copy, start = matching.get(name) or (logs[name].new_copy(name), 0)
        if start < size and name not in errors:
            plan.append(_Missing(logs[name], name, copy, start, size))
    return plan, [str(cannot_read(log_path(name), error)) for name, error in errors.items()]
