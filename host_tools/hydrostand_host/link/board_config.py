"""The stand file on the board."""

import io
import json
from dataclasses import dataclass
from typing import Self

from hydrostand.storage import config, frames
from hydrostand_host import payload, record_shapes
from hydrostand_host.errors import BadInput, Failure
from hydrostand_host.link.download import read_file
from hydrostand_host.link.flashing import chip_of
from hydrostand_host.link.session import Identity, Session, visit
from hydrostand_host.link.upload import differing, replace_files
from hydrostand_host.results import Json
from hydrostand_host.stand.load import StandFile
from hydrostand_host.stand.model import Board

_PARTS = 3


class NoConfig(Failure):
    pass


@dataclass(frozen=True)
class BoardConfig:
    stand: Json
    wiring: Json
    source: bytes

    @classmethod
    def read(cls, session: Session) -> Self:
        return cls.of(read_file(session, config.PATH))

    @classmethod
    def unpack(cls, data: bytes) -> Self:
        """Raises `frames.Damaged` or ValueError."""
        packed, wiring, source = frames.read(io.BytesIO(data), 0, frames.CONFIG, _PARTS)
        return cls(record_shapes.read_stand(packed), json.loads(wiring), source)

    @classmethod
    def of(cls, data: bytes | None) -> Self:
        """Unpacks the board's stand file. `data` is None if the board has no such file."""
        if data is None:
            raise NoConfig("The board has no stand file. Send one with `hydrostand config push`.")
        try:
            return cls.unpack(data)
        except frames.TooNew:
            raise Failure("The board's stand file was sent by a newer Hydrostand. Update Hydrostand.") from None
        except (frames.Damaged, ValueError):
            raise NoConfig("The board's stand file is damaged. Send it again with `hydrostand config push`.") from None


def forgive_crashes(session: Session) -> None:
    """Resets the crash count. A board in a crash loop would otherwise show its notice and not try the new files."""
    for module in ("hydrostand.system.memo", "hydrostand.memo"):  # `config push` also serves older firmware
        session.run(
            f"try:\n from {module} import Memo\n Memo(machine.RTC()).update(crashes=0)\nexcept Exception:\n pass"
        )


def check_chip(identity: Identity, board: Board) -> None:
    """A pin that is free on one chip may be a flash pin on another, so the wrong pin map must never be used."""
    found = chip_of(identity.machine)
    if found and found != board.esptool_chip:
        raise BadInput(
            f"The board's chip is an {found}, but the stand file's pins are for an {board.esptool_chip}. "
            "Set `board` in a stand file to match, and send that."
        )


def push_config(port: str | None, file: StandFile, *, force: bool = False) -> bool:
    """False if the board already had it."""
    files = payload.config_files(file)
    with visit(port, force, must_measure=True) as session:
        if not session.call("has_firmware"):
            raise Failure("The board has no firmware. `hydrostand install --stand S` sends it with the stand file.")
        check_chip(session.identity, file.board)
        changed = differing(session, files)
        replace_files(session, changed)
        forgive_crashes(session)
    return bool(changed)


def pull_config(port: str | None, *, force: bool = False) -> BoardConfig:
    with visit(port, force) as session:
        return BoardConfig.read(session)
