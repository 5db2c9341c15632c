"""Reads the board's files as raw bytes, with a CRC on every chunk."""

import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from hydrostand.storage import log
from hydrostand_host.errors import Failure
from hydrostand_host.link.port import LinkLost
from hydrostand_host.link.session import Session

_CHUNK = 1024
_CRC_SIZE = 4
_OF_A_RESTART = (b"rst:0x", b"#hydrostand ready")
_TRIES = 4  # at one chunk


class Unreadable(Failure):
    pass


def stream(session: Session, path: str, start: int, end: int) -> Iterator[bytes]:
    """Verified chunks. After a bad one, the board is asked to go on from there."""
    session.load("reading")
    failures = 0
    while start < end:
        session.begin(f"stream({path!r},{start},{end},{_CHUNK})")
        crc = 0
        while start < end:
            size = min(_CHUNK, end - start)
            received = session.port.receive(size + _CRC_SIZE)
            crc = zlib.crc32(received[:size], crc)
            if received[size:] != crc.to_bytes(_CRC_SIZE, "little"):
                if not received or any(sign in received for sign in _OF_A_RESTART):
                    raise LinkLost(session.port.name)  # and no Ctrl-C, since the firmware may be running again
                break
            start, failures = start + size, 0
            yield received[:size]
        if start == end:
            session.finish()
            return
        session.abandon_job()
        failures += 1
        if failures == _TRIES:
            raise Unreadable(
                f"{path} arrives damaged from byte {start} on, time after time. Try another cable; "
                "if that does not help, the board's flash is failing."
            )


def read_file(session: Session, path: str) -> bytes | None:
    session.load("reading")
    size = session.call("size_of", path)
    return None if size is None else b"".join(stream(session, path, 0, size))


def log_path(name: str) -> str:
    return f"{log.FOLDER}/{name}"


def successor_of(name: str, content: bytes) -> str:
    """The file that keeps the tag and the numbering going. The firmware's own Log says which run is next."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(content)
        kept = log.Log(folder)
        return log.file_name(kept.next_number, kept.tag)


def log_files(session: Session) -> dict[str, int]:
    """The size of each file of the log, oldest first."""
    session.load("reading")
    sizes = dict(sorted(session.call("listing", log.FOLDER)))
    # The tag becomes part of a path on this computer.
    return {name: size for name, size in sizes.items() if (parsed := log.parse_name(name)) and parsed[1].isalnum()}
