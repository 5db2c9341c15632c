"""Removes from the board the log files that a pulled folder is proved to hold."""

import io
from dataclasses import dataclass
from pathlib import Path

from hydrostand.storage import frames, log
from hydrostand_host.errors import BadInput
from hydrostand_host.link.download import log_files, log_path, reading, successor_of
from hydrostand_host.link.raw_log import RAW, RawLog
from hydrostand_host.link.session import Session, visit
from hydrostand_host.link.upload import sha256


@dataclass(frozen=True)
class Erased:
    runs: int
    kept_from: int | None  # the first run of the oldest file that the folder does not hold in full


def check_pulled(folder: Path) -> None:
    if not (folder / RAW).is_dir():
        raise BadInput(f"{folder} holds no pulled runs. First run: hydrostand pull --out {folder}")


def erase(port: str | None, folder: Path, *, force: bool = False) -> Erased:
    check_pulled(folder)
    with visit(port, force) as session:
        sizes = log_files(session)
        session.load("writing")
        safe: dict[str, bytes] = {}
        kept_from = None
        for name, size in sizes.items():
            content = _held(session, folder, name, size)
            if content is None:
                # Later files stay too, so that the runs on the board have no gap.
                kept_from = _parsed(name)[0]
                break
            safe[name] = content
        if safe and kept_from is None:
            successor = successor_of(*list(safe.items())[-1])
            if successor in safe:
                del safe[successor]  # It holds no run, and is kept so that the numbering continues.
            else:
                session.call("store", log_path(successor), b"", True, True)
        session.call("remove", [log_path(name) for name in safe])
    runs = sum(kind == frames.RUN for data in safe.values() for _, _, kind, _ in frames.scan(io.BytesIO(data)))
    return Erased(runs, kept_from)


def _held(session: Session, folder: Path, name: str, size: int) -> bytes | None:
    """The content of the board's file, if a copy in the folder begins with all of it. Otherwise None."""
    with reading(log_path(name)):
        digest = session.call("sha256", log_path(name))
    copies = [path.read_bytes()[:size] for path in RawLog.of(folder, session.identity.board_id, name).copies(name)]
    return next((content for content in (b"", *copies) if sha256(content) == digest), None)


def _parsed(name: str) -> tuple[int, str]:
    parsed = log.parse_name(name)
    assert parsed
    return parsed
