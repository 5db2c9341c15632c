"""MicroPython, the firmware's files, the clock, and what the flash holds."""

import io
import re
from collections.abc import Iterator
from datetime import datetime

from hydrostand import VERSION
from hydrostand.measure import capture
from hydrostand.storage import TYPICAL_RUN_BYTES, frames, settings
from hydrostand_host import payload
from hydrostand_host.element_kinds import element_kind
from hydrostand_host.link import firmware_files
from hydrostand_host.link.board_config import BoardConfig
from hydrostand_host.link.doctor.crash_names import SHORT_NAME, with_real_names
from hydrostand_host.link.doctor.findings import CLOCK_SLACK_S, Finding, fault, note, ok
from hydrostand_host.link.download import read_file
from hydrostand_host.link.session import Identity, Session

CRASH_PATH = "/crash.txt"

_FIRST_REAL_YEAR = 2025

_FEW_RUNS = 60


def check_micropython(board: Identity) -> Finding:
    if complaint := firmware_files.micropython_complaint(board):
        return fault("MicroPython", f"{complaint} `hydrostand install` says how to flash another version.")
    where = "the virtual stand, so all that follows is simulated" if board.simulated else board.machine
    return ok("MicroPython", f"{firmware_files.version_text(board.micropython)} on {where}; board {board.board_id}")


def check_firmware(found: firmware_files.Differences) -> Finding:
    if not found.installed:
        return fault("firmware", "It is not installed. Run `hydrostand install`.")
    if odd := found.wrong + found.stale:
        more = f" and {len(odd) - 1} more" if len(odd) > 1 else ""
        return fault("firmware", f"It differs from version {VERSION} in {odd[0]}{more}. Run `hydrostand install`.")
    return ok("firmware", f"every file is as in version {VERSION}")


def check_clock(board: Identity) -> Finding:
    if board.clock_was.year < _FIRST_REAL_YEAR:
        return note("clock", "It is set now. Runs get their dates if any command reaches the board before a power-off.")
    if abs((datetime.now() - board.clock_was).total_seconds()) > CLOCK_SLACK_S:
        return note("clock", f"It read {board.clock_was}, and is now set to this computer's time.")
    return ok("clock", str(board.clock_was))


def check_crash(session: Session, forget: bool, has_our_modules: bool = True) -> Finding:
    record = read_file(session, CRASH_PATH)
    if record is None:
        return ok("crashes", "none recorded")
    lines = "".join(
        f"\n    {line}" for line in _readable(record.decode(errors="replace"), has_our_modules).splitlines()
    )
    if not forget:
        return fault("crashes", f"The firmware has crashed. Report this, then clear it with --forget-crash:{lines}")
    session.load("writing")
    session.call("remove", [CRASH_PATH])
    return note("crashes", f"This record is now cleared:{lines}")


def _readable(record: str, has_our_modules: bool) -> str:
    """The crash record, with real names if this computer has the code that crashed. Otherwise it adds why not."""
    record = record.rstrip()
    if not SHORT_NAME.search(record):
        return record
    version = re.match(r"version ([^,]+),", record)
    if not version:
        reason = "The record does not say which version made it"
    elif version[1] != VERSION:
        reason = f"Version {version[1]} made this record, and this computer has version {VERSION}"
    elif has_our_modules and (named := with_real_names(record, payload.source_texts(), payload.spellings())):
        return named
    else:
        reason = f"This record may come from another build of version {VERSION} than this computer has"
    return f"{record}\n{reason}, so the short names are left as they are. The files and lines are right for that code."


def check_settings(session: Session) -> Finding:
    lost = fault("calibration", "The stored calibration was damaged and is lost. Calibrate the stand again.")
    data = read_file(session, settings.PATH)
    if data is None:
        set_aside = session.call("exists", f"{settings.PATH}.bad")
        return lost if set_aside else note("calibration", "None is stored yet, so U uses the sensors' nominal errors.")
    try:
        frames.read(io.BytesIO(data), 0, frames.SETTINGS, 0)
    except frames.Damaged:
        return lost
    return ok("calibration", "the stored settings are not damaged")


def check_flash(session: Session, config: BoardConfig) -> Iterator[Finding]:
    session.load("log_room")
    free, runs, last_size = session.call("log_room")
    traced = any(element_kind(element["kind"]).records_surge for element in config.stand["elements"])
    room = free // (last_size or TYPICAL_RUN_BYTES + traced * 2 * (capture.BEFORE + capture.AFTER))
    held, fix = f"runs held: {runs}", "Run `hydrostand pull`, then `hydrostand erase`."
    if not room:
        yield fault("flash", f"It is full ({held}). {fix}")
    elif room < _FEW_RUNS:
        yield note("flash", f"There is room for only about {room} more runs ({held}). {fix}")
    else:
        yield ok("flash", f"{held}; room for about {room} more")
