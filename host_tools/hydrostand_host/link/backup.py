"""Takes the stand file, the settings and the stand's record off a board, and puts them on the same or another."""

import json
import sys
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from hydrostand.storage import config, frames, labs, log, settings, stand_record
from hydrostand_host import payload
from hydrostand_host.errors import BadInput, Failure
from hydrostand_host.link import moved_settings
from hydrostand_host.link.backup_file import Backup, pack_map, read_backup, unpack_map, write_backup
from hydrostand_host.link.board_config import BoardConfig, check_chip, forgive_crashes
from hydrostand_host.link.download import log_files, log_path, read_file, successor_of
from hydrostand_host.link.flashing import chip_of
from hydrostand_host.link.local_files import exists
from hydrostand_host.link.session import Identity, Session, visit
from hydrostand_host.link.upload import differing, replace_files
from hydrostand_host.results import Json
from hydrostand_host.stand.load import StandFile

# Bytes 3 to 5 of the RTC's memory say that a zero was taken since the power came on, and how old it is.
_FORGET_THE_ZERO = """\
kept = machine.RTC().memory()
if kept and len(kept) > 5:
 machine.RTC().memory(kept[:3] + bytes(3) + kept[6:])"""
_CALIBRATION_NAMES = {"gain": "gains", "meter": "flow meter's curve", "thermistor": "thermistor's offset"}


@dataclass(frozen=True)
class Restored:
    backup: Backup  # what is on the board now
    messages: list[str]


def contents(backup: Backup) -> str:
    """In words, for example "stand file, zero, gains"."""
    names = [_CALIBRATION_NAMES.get(name, name) for name in moved_settings.in_use(backup.settings, backup.config)]
    return ", ".join(["stand file", *names, *["stand's record"] * bool(backup.record)])


def back_up(port: str | None, out: Path, *, force: bool = False) -> Backup:
    earlier = _earlier_backup(out)
    with visit(port, force) as session:
        packed = read_file(session, config.PATH)
        stored = BoardConfig.of(packed)
        assert packed
        backup = Backup(
            session.identity.board_id,
            session.identity.machine,
            f"{datetime.now():%Y-%m-%d %H:%M}",
            {config.PANEL_PATH: _panel_file(session, stored), config.PATH: packed},
            _read_map(session, settings.PATH, frames.SETTINGS, "calibration"),
            _read_map(session, stand_record.PATH, frames.RECORD, "record of the stand"),
        )
    # These checks protect the only good copy. The user may have typed `backup` instead of `restore`, or the board may
    # have lost its calibration.
    if earlier and earlier.board_id != backup.board_id:
        raise BadInput(f"{out} is the backup of another board, and was left as it is. Name a new file with --out.")
    if earlier and (earlier.settings.keys() - backup.settings.keys() or (earlier.record and not backup.record)):
        raise BadInput(
            f"{out} holds a calibration that the board no longer has, and was left as it is. "
            "Name a new file with --out."
        )
    write_backup(backup, out)
    return backup


def _earlier_backup(path: Path) -> Backup | None:
    if not exists(path) or (path.is_file() and not path.stat().st_size):
        return None
    try:
        return read_backup(path)
    except BadInput:
        raise BadInput(
            f"{path} exists, is not a backup that can be read, and was left as it is. Name a new file with --out."
        ) from None


def _panel_file(session: Session, stored: BoardConfig) -> bytes:
    """The board's panel file. It has no checksum, so a bad one is made again from the stand file."""
    found = read_file(session, config.PANEL_PATH) or b""
    needed = {key: stored.wiring[key] for key in ("pins", "display", "language")}
    try:
        if needed.items() <= json.loads(found).items():
            return found
    except (ValueError, AttributeError):
        pass
    return json.dumps(needed | {key: stored.wiring[key] for key in stored.wiring.keys() & {"i2c_khz"}}).encode()


def _read_map(session: Session, path: str, kind: int, what: str) -> Json:
    data = read_file(session, path)
    try:
        return {} if data is None else unpack_map(kind, data)
    except frames.TooNew:
        raise Failure(f"The board's {what} was written by a newer Hydrostand. Update Hydrostand.") from None
    except (frames.Damaged, ValueError):
        print(f"The board's {what} is damaged, so it is not in the backup.", file=sys.stderr)
        return {}


def restore(port: str | None, backup: Backup, file: StandFile | None = None, *, force: bool = False) -> Restored:
    """With a `file`, the board gets that stand file in place of the backup's."""
    stand_files = payload.config_files(file) if file else backup.stand_files
    with visit(port, force, must_measure=True) as session:
        if not session.call("has_firmware"):
            raise Failure("The board has no firmware. Run `hydrostand install` first.")
        _check_board(session.identity, backup, file)
        kept, messages = backup.settings, list[str]()
        if session.identity.board_id != backup.board_id:
            kept, messages = moved_settings.for_another_chip(kept, backup.config)
        restored = replace(
            backup, stand_files=stand_files, settings=moved_settings.starting_at(kept, _next_run(session))
        )
        files = {
            settings.PATH: pack_map(frames.SETTINGS, restored.settings),
            stand_record.PATH: pack_map(frames.RECORD, restored.record),
        }
        changed = differing(session, files | stand_files)
        session.run(_FORGET_THE_ZERO)  # first, because a pulled cable leaves the RTC's memory as it is
        replace_files(session, changed, [labs.PATH])  # A lab in progress depends on the zero that is replaced.
        forgive_crashes(session)
    used = moved_settings.in_use(kept, restored.config)
    if unused := [name for name in moved_settings.in_use(kept, backup.config) if name not in used]:
        names = ", ".join(_CALIBRATION_NAMES.get(name, name) for name in unused)
        messages.append(f"The new stand file describes other hardware, so these are not used: {names}.")
    if "zero" in used:
        messages.append("The restored zero counts as old. Take a new one before you measure.")
    return Restored(restored, messages)


def _check_board(identity: Identity, backup: Backup, file: StandFile | None) -> None:
    was, now = chip_of(backup.machine), chip_of(identity.machine)
    how = "Get its stand file with `hydrostand config pull --from FILE`"
    if replace(identity, machine=backup.machine).simulated and not identity.simulated:
        raise BadInput(
            f"The backup is of the virtual stand, whose calibration is wrong for real sensors. {how}, and push that."
        )
    if file:
        check_chip(identity, file.board)
    elif was and now and was != now:
        raise BadInput(
            f"The board's chip is an {now}, but the backup's pins are for an {was}. "
            f"{how}, set `board` in it, and run `restore` again with --stand."
        )


def _next_run(session: Session) -> int:
    names = list(log_files(session))
    if not names:
        return 1
    parsed = log.parse_name(successor_of(names[-1], read_file(session, log_path(names[-1])) or b""))
    assert parsed
    return parsed[0]
