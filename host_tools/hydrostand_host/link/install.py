"""Puts the firmware on a board, or brings it up to date."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, cast

from hydrostand.core import formulas
from hydrostand_host import payload
from hydrostand_host.errors import BadInput, Failure
from hydrostand_host.link import firmware_files
from hydrostand_host.link.board_config import BoardConfig, NoConfig, check_chip, forgive_crashes
from hydrostand_host.link.console import InBootLoader, NoMicroPython
from hydrostand_host.link.firmware_files import MAIN
from hydrostand_host.link.flashing import chip_of, how_to_flash
from hydrostand_host.link.port import find_port
from hydrostand_host.link.session import Session, visit
from hydrostand_host.link.upload import differing, replace_files
from hydrostand_host.stand.load import StandFile, load_stand

if TYPE_CHECKING:
    from hydrostand.core.shapes import Stand

_DEFAULT_PRESET = "fittings"


@dataclass(frozen=True)
class Installed:
    copied: int
    removed: int
    stand_name: str
    stand_kept: bool
    stand_outdated: bool = False  # kept as an earlier release packed it, so U lacks the newer limits


def install(port: str | None, file: StandFile | None = None, *, force: bool = False) -> Installed:
    """With no `file`, the board keeps its stand file, or gets the default preset if it has none."""
    port = port or find_port()
    offered = file or load_stand(_DEFAULT_PRESET, wired=True)
    firmware = payload.firmware_files()  # compiled before the board's watchdog is counting
    try:
        with visit(port, force, must_measure=True) as session:
            if complaint := firmware_files.micropython_complaint(session.identity):
                raise Failure(f"{complaint}\n{how_to_flash(offered.board, chip_of(session.identity.machine), port)}")
            kept = None if file else _stored(session)
            sent = _repacked(kept) if kept else offered
            if not kept:
                check_chip(session.identity, offered.board)
            found = firmware_files.compare(session)
            session.call("remove", found.leftovers)
            files = {path: firmware[path] for path in found.wrong if path != MAIN}
            files |= differing(session, payload.config_files(sent)) if sent else {}
            if found.wrong or found.stale:
                # main.py is removed first and written last, so that a mixture of two versions never starts.
                # The archive is removed with it, because a full flash has no room for two.
                to_remove = [MAIN, *found.stale, *files.keys() & {payload.ARCHIVE}]
                replace_files(session, files | {MAIN: firmware[MAIN]}, to_remove)
            else:
                replace_files(session, files)
            forgive_crashes(session)
    except InBootLoader as error:
        if not error.chip:
            raise
        steps = how_to_flash(offered.board, error.chip, port)
        raise Failure(
            f"{error}\nDo the following only if the board is new and has no MicroPython yet:\n{steps}"
        ) from None
    except NoMicroPython as error:
        advice = "Check the port and press the board's reset button. If the board is new, it has no MicroPython yet."
        raise Failure(f"Nothing on {port} answers. {advice}\n{how_to_flash(offered.board, error.chip, port)}") from None
    name = str(kept.stand["name"]) if kept else offered.stand.name
    return Installed(len(found.wrong), len(found.stale), name, bool(kept), bool(kept and _is_old(kept) and not sent))


def _stored(session: Session) -> BoardConfig | None:
    try:
        return BoardConfig.read(session)
    except NoConfig:
        return None


def _is_old(config: BoardConfig) -> bool:
    return formulas.of_stand(cast("Stand", config.stand)) == formulas.FIRST


def _repacked(config: BoardConfig) -> StandFile | None:
    """The board's stand file, if packing it again would add accuracy limits and not change the wiring."""
    if not _is_old(config):
        return None
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "stand.toml"
        path.write_bytes(config.source)
        try:
            file = load_stand(path, wired=True).speaking(config.wiring["language"])
        except BadInput:  # it names a board file that is not stored on the board
            return None
    return file if file.pins == config.wiring["pins"] else None
