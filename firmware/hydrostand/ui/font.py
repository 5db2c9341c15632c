"""The glyphs in font.bin: a subset of the public-domain X11 misc-fixed fonts, 6x12 and 10x20.

Each font is one strip of glyphs side by side, in the display's own layout; the small one comes first.
"""

from hydrostand import const

SMALL_SIZE = (6, 12)
LARGE_SIZE = (10, 20)

# The small strip holds printable ASCII, then А to я, then these. The first stands in for any other character.
EXTRAS = "□ЁёΔαδελμξρστφ±°²³·√…—№▲▼◀▶"
LARGE = "□0123456789.,- eξλμδΔp"

_ASCII = const(95)
_CYRILLIC = const(64)
SMALL_COUNT = _ASCII + _CYRILLIC + len(EXTRAS)
MISSING = _ASCII + _CYRILLIC


def small_index(character: str) -> int:
    code = ord(character)
    if 32 <= code < 127:
        return code - 32
    if 0x410 <= code < 0x450:
        return code - 0x410 + _ASCII
    return MISSING + max(EXTRAS.find(character), 0)


def strip_bytes(count: int, size: tuple[int, int]) -> int:
    return count * size[0] * ((size[1] + 7) // 8)
