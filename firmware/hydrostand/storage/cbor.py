"""The part of CBOR (RFC 8949) that the log needs: integers, bytes, text, lists, maps and null."""

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_NULL = const(0xF6)
_PIECE = const(64)  # A fragmented heap has many free blocks of twice this size, but may have none for a whole run.
_DEEPEST_NESTING = const(8)
_STRINGS, _LISTS = (str, bytes, bytearray), (list, tuple)


def encode(item: "Any", out: "bytearray | None" = None, pieces: "list[bytearray] | None" = None) -> bytearray:
    """Any other type, such as a float, raises TypeError.

    With `pieces`, the output is split into short pieces. The last one is returned, and the others are added to
    `pieces`.
    """
    if out is None:
        out = bytearray()
    elif pieces is not None and len(out) > _PIECE:
        pieces.append(out)
        out = bytearray()
    if isinstance(item, int):
        _head(out, 0 if item >= 0 else 1, item if item >= 0 else -1 - item)
    elif item is None:
        out.append(_NULL)
    elif isinstance(item, _STRINGS):
        data = item.encode() if isinstance(item, str) else item
        _head(out, 3 if isinstance(item, str) else 2, len(data))
        out.extend(data)
    elif isinstance(item, _LISTS):
        _head(out, 4, len(item))
        for member in item:
            out = encode(member, out, pieces)
    elif isinstance(item, dict):
        _head(out, 5, len(item))
        for key in sorted(item):
            out = encode(item[key], encode(key, out), pieces)
    else:
        raise TypeError("cannot be stored")
    return out


def _head(out: bytearray, major: int, number: int) -> None:
    if number < 24:
        out.append(major << 5 | number)
        return
    if number >> 64:
        raise ValueError("too large to store")
    code = 0 if number < 0x100 else 1 if number < 0x10000 else 3 if number >> 32 else 2
    out.append(major << 5 | 24 + code)
    out.extend(number.to_bytes(1 << code, "big"))


def decode(data: bytes) -> "Any":
    """Anything malformed is a ValueError."""
    try:
        item, end = _item(data, 0, 0)
    except (IndexError, TypeError):
        raise ValueError("malformed")
    if end != len(data):
        raise ValueError("malformed")
    return item


def _item(data: bytes, at: int, depth: int) -> "tuple[Any, int]":
    first = data[at]
    major, number, at = first >> 5, first & 31, at + 1
    if first == _NULL:
        return None, at
    if major > 5 or number > 27 or depth > _DEEPEST_NESTING:
        raise ValueError("malformed")
    if number > 23:
        end = at + (1 << number - 24)
        number, at = int.from_bytes(data[at:end], "big"), end
    if major < 2:
        return -1 - number if major else number, at
    if number > len(data) - at:
        raise ValueError("malformed")
    if major < 4:
        chunk = data[at : at + number]
        return chunk.decode() if major == 3 else chunk, at + number
    members = []
    for _ in range(number * (major - 3)):
        member, at = _item(data, at, depth + 1)
        members.append(member)
    return members if major == 4 else {members[i]: members[i + 1] for i in range(0, len(members), 2)}, at
