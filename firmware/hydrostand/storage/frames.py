"""The frame, in which data is stored on the flash: a header, parts that each begin with their length, and a CRC-32."""

import struct
from binascii import crc32

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import BinaryIO

    from hydrostand.storage.shapes import Bytes, Part

FORMAT = 1
RUN = 1
ZERO_CHECK = 2
CONFIG = 3
SETTINGS = 4
STRUCK = 5
RESTORED = 6
DATED = 7
LABS = 8
DOUBTED = 9
RECORD = 10

_MAGIC = const(b"\xf5H")
_FIELDS = const("<2sBBII")  # magic, format, kind, number, length of the parts
_FIELDS_SIZE = const(12)
# The fields and a two-byte CRC of them, so that the length can be trusted before the parts are read.
_HEADER_SIZE = const(14)
_CHUNK = const(256)


class Damaged(Exception):
    pass


class TooNew(Damaged):
    """The frame has a newer format than this version knows. It may be undamaged."""


def _length(part: "Part") -> int:
    return sum(map(len, part)) if isinstance(part, list) else len(part)


def size_of(parts: "Sequence[Part]") -> int:
    return _HEADER_SIZE + 4 * len(parts) + sum(map(_length, parts)) + 4


def write(file: "BinaryIO", kind: int, number: int, parts: "Sequence[Part]") -> None:
    """Each part is a buffer of bytes, or a list of them."""
    fields = struct.pack(_FIELDS, _MAGIC, FORMAT, kind, number, size_of(parts) - _HEADER_SIZE - 4)
    pieces: list[Bytes] = [fields + struct.pack("<H", crc32(fields) & 0xFFFF)]
    for part in parts:
        pieces.append(struct.pack("<I", _length(part)))
        pieces.extend(part if isinstance(part, list) else [part])
    crc = 0
    for piece in pieces:
        crc = crc32(piece, crc)
    pieces.append(struct.pack("<I", crc))
    # This loop allocates nothing, so a MemoryError cannot leave half a frame in the file.
    for piece in pieces:
        file.write(piece)


def _fields(header: bytes) -> "tuple[int, int, int, int] | None":
    """The format, the kind, the number and the length of the parts."""
    if len(header) < _HEADER_SIZE or header[:2] != _MAGIC:
        return None
    if crc32(header[:_FIELDS_SIZE]) & 0xFFFF != header[_FIELDS_SIZE] | header[_FIELDS_SIZE + 1] << 8:
        return None
    return struct.unpack_from(_FIELDS, header)[1:]


def scan(file: "BinaryIO") -> "Iterator[tuple[int, int, int, int]]":
    """Each frame's start, end, kind and number, by headers alone. Damage between frames is stepped over."""
    at = inside = 0
    size = file.seek(0, 2)
    while at != size:
        file.seek(min(at, size))
        header = file.read(_HEADER_SIZE)
        fields = _fields(header)
        if fields:
            _, kind, number, length = fields
            inside = at + _HEADER_SIZE
            end = inside + length + 4
            yield at, end, kind, number
            at = end
        elif inside:
            # The last frame may have been cut short, and then later ones begin within the length that it claims.
            at, inside = inside, 0
        elif len(header) < _HEADER_SIZE:
            return
        else:
            chunk = header[1:] + file.read(_CHUNK)
            found = chunk.find(_MAGIC)
            at += found + 1 if found >= 0 else len(chunk)


def read(file: "BinaryIO", start: int, kind: int, wanted: int) -> list[bytes]:
    """The first `wanted` parts of a frame. The rest is checked too, but never held in memory."""
    file.seek(start)
    header = file.read(_HEADER_SIZE)
    version, found, _, length = _fields(header) or (0, None, 0, 0)
    if found != kind:
        raise Damaged("header")
    if version > FORMAT:
        raise TooNew(version)
    crc, left = crc32(header), length
    while left:
        chunk = file.read(min(left, _CHUNK))
        if not chunk:
            raise Damaged("cut short")
        crc, left = crc32(chunk, crc), left - len(chunk)
    if file.read(4) != struct.pack("<I", crc):
        raise Damaged("checksum")
    file.seek(start + _HEADER_SIZE)
    parts: list[bytes] = []
    left = length
    while left and len(parts) < wanted:
        size = int.from_bytes(file.read(4), "little")
        left -= 4 + size
        if left < 0:
            raise Damaged("length")
        parts.append(file.read(size))
    return parts
