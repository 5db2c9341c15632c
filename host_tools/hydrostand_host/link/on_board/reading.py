"""Reads files for the host."""

import binascii
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hydrostand_host.link.on_board.base import alive, chunks, entries, exists


def size_of(path: str) -> "int | None":
    return os.stat(path)[6] if exists(path) else None


def listing(folder: str) -> "list[tuple[str, int]]":
    return [(entry[0], entry[3]) for entry in entries(folder) if entry[1] == 0x8000]


def crcs(prefixes: "list[tuple[str, int]]") -> "list[int | str]":
    """The CRC-32 of the first `size` bytes of each file, or the error's text if the file cannot be read."""
    found: list[int | str] = []
    for path, size in prefixes:
        alive()
        crc = 0
        try:
            for chunk in chunks(path, 0, size, 4096):
                crc = binascii.crc32(chunk, crc)
            found.append(crc)
        except OSError as error:
            found.append("OSError: %s" % error)
    return found


def stream(path: str, start: int, end: int, size: int) -> None:
    """Each chunk is followed by the CRC-32 of all so far, so that a lost chunk shows too."""
    write, crc = sys.stdout.buffer.write, 0
    try:
        for chunk in chunks(path, start, end, size):
            crc = binascii.crc32(chunk, crc)
            write(chunk)
            write(crc.to_bytes(4, "little"))
            start += size
    except OSError:
        write(b"!" * (min(size, end - start) + 4))  # the host is waiting for that many bytes
        raise
