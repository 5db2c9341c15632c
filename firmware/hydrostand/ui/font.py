"""The glyphs in font.bin: a subset of the public-domain X11 misc-fixed fonts, 6x12 and 10x20.

Each font is one strip of glyphs side by side, in the display's own layout; the small one comes first.
"""

from hydrostand import const

SMALL_SIZE = (6, 12)
LARGE_SIZE = (10, 20)

# The small strip holds printable ASCII, then А to я, then these. The first stands in for any other character.
EXTRAS = "□ЁёΔαδεζλμξρστφ±°²³·√…—№▲▼◀▶"
LARGE = "□0123456789.,- eξλμδΔpKfζ"

_ASCII = const(95)
_CYRILLIC = const(64)
SMALL_COUNT = _ASCII + _CYRILLIC + len(EXTRAS)
FIRST_CODE = const(32)  # the code of the first small glyph, so that ASCII codes need no conversion
_MISSING = const(FIRST_CODE + _ASCII + _CYRILLIC)


def small_codes(text: str) -> "bytes | bytearray":
    """It decodes the UTF-8 itself, because MicroPython never frees the characters that a loop takes from a string."""
    data = text.encode()
    if not data or (max(data) < 127 and min(data) >= FIRST_CODE):
        return data
    codes, place, code, left = bytearray(len(text)), 0, 0, 0
    for byte in data:
        if byte < 0x80:
            codes[place] = byte if FIRST_CODE <= byte < 127 else _MISSING
            place += 1
        elif byte >= 0xC0:
            left = 1 + (byte >= 0xE0) + (byte >= 0xF0)
            code = byte & 0x3F >> left
        else:
            code, left = code << 6 | byte & 0x3F, left - 1
            if not left:
                cyrillic = 0x410 <= code < 0x450
                codes[place] = code - 0x410 + 127 if cyrillic else _MISSING + max(EXTRAS.find(chr(code)), 0)
                place += 1
    return codes


def strip_bytes(count: int, size: tuple[int, int]) -> int:
    width, height = size
    return count * width * ((height + 7) // 8)
