"""Puts files on the board: each under a temporary name, verified, and only then renamed."""

import base64
import hashlib
import sys
from collections.abc import Callable, Sequence

from hydrostand_host.errors import Failure
from hydrostand_host.link.download import cannot_read
from hydrostand_host.link.progress import progress
from hydrostand_host.link.session import BoardError, Session

TEMPORARY = ".part"

_PIECE = 3072  # its text, and the compiler's copies of it, must fit the board's heap
_TRIES = 2
_SPARE_BLOCKS = 8  # for LittleFS's own tables


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def differing(session: Session, files: dict[str, bytes]) -> dict[str, bytes]:
    session.load("writing")
    found = digests([session.call("examined", path) for path in files])
    return {path: content for path, content in files.items() if found.get(path) != sha256(content)}


def digests(examined: list[list[str]]) -> dict[str, str]:
    """The digest of each file on the board, by path. Use it only for files that this computer can send again.

    A file that cannot be read is reported, and counts as different, so that sending it again repairs it.
    """
    for path, _, error in examined:
        if error:
            print(cannot_read(path, error), file=sys.stderr)
    return {path: error or digest for path, digest, error in examined if error or digest is not None}


def replace_files(session: Session, files: dict[str, bytes], remove_first: Sequence[str] = ()) -> None:
    """Replaces the files in the order given.

    If the flash has room for both sets, no old file is changed until all the new ones have arrived.
    """
    session.load("writing")
    block, free = session.call("space")
    fits = sum(len(content) // block + 1 for content in files.values()) + _SPARE_BLOCKS <= free
    to_remove = list(remove_first)
    if not fits:
        session.call("remove", to_remove)
    with progress("Copying", sum(map(len, files.values()))) as advance:
        for batch in [list(files)] if fits else [[path] for path in files]:
            try:
                for path in batch:
                    _send(session, path + TEMPORARY, files[path], advance)
            except BoardError:
                session.call("remove", [path + TEMPORARY for path in batch])
                raise
            session.call("swap", to_remove, batch, TEMPORARY)
            to_remove = []


def _send(session: Session, path: str, content: bytes, advance: Callable[[int], None]) -> None:
    for _ in range(_TRIES):
        for start in range(0, len(content) or 1, _PIECE):
            piece = content[start : start + _PIECE]
            stored = session.call("store", path, base64.b64encode(piece), not start, start + _PIECE >= len(content))
            advance(len(piece))
        if stored == sha256(content):
            return
        advance(-len(content))
    raise Failure(f"{path} was damaged on its way to the board, so it was not installed. Try another cable.")
