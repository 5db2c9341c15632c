"""Reads the board's files as raw bytes, with a CRC on every chunk."""

import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hydrostand.storage import log
from hydrostand_host.errors import Failure
from hydrostand_host.link.port import LinkLost
from hydrostand_host.link.session import BoardError, Session

_CHUNK = 1024
_CRC_SIZE = 4
_OF_A_RESTART = (b"rst:0x", b"#hydrostand ready")
_READ_ERROR = b"!"  # after a read error, the board fills the chunk and its CRC with this
_TRIES = 4  # for each chunk


class Unreadable(Failure):
    pass


def cannot_read(path: str, reason: str) -> Unreadable:
    return Unreadable(f"{path} cannot be read on the board ({reason}). If that repeats, the board's flash is failing.")


@contextmanager
def reading(path: str) -> Iterator[None]:
    """Turns a read error on the board into a failure that names the file."""
    try:
        yield
    except BoardError as error:
        if error.reason.startswith("OSError"):
            raise cannot_read(path, error.reason) from None
        raise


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
                    raise LinkLost(session.port.name)  # Send no Ctrl-C: the firmware may be running again.
                if received == _READ_ERROR * (size + _CRC_SIZE):
                    with reading(path):
                        session.finish()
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
                f"{path} arrives damaged from byte {start} on, in every attempt. Try another cable; "
                "if that does not help, the board's flash is failing."
            )


def read_file(session: Session, path: str) -> bytes | None:
    session.load("reading")
    with reading(path):
        size = session.call("size_of", path)
    return None if size is None else b"".join(stream(session, path, 0, size))


def log_path(name: str) -> str:
    return f"{log.FOLDER}/{name}"


def successor_of(name: str, content: bytes) -> str:
    """The name of the log file that would follow this one, with the same tag and the next run number."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(content)
        kept = log.Log(folder)
        return log.file_name(kept.next_number, kept.tag)


def log_files(session: Session) -> dict[str, int]:
    """The size of each file of the log, oldest first."""
    session.load("reading")
    with reading(log.FOLDER):
        sizes = dict(sorted(session.call("listing", log.FOLDER)))
    # The tag becomes part of a path on this computer.
    return {name: size for name, size in sizes.items() if (parsed := log.parse_name(name)) and parsed[1].isalnum()}
