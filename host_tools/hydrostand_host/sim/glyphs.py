"""The firmware's font as columns of pixels, for reading text back off the display."""

from functools import cache

from hydrostand.ui import font
from hydrostand_host import paths

SMALL_CHARACTERS = "".join(map(chr, [*range(32, 127), *range(0x410, 0x450)])) + font.EXTRAS

Columns = tuple[int, ...]


def _strip(data: bytes, characters: str, size: tuple[int, int]) -> dict[str, Columns]:
    width = size[0] * len(characters)
    columns = [int.from_bytes(data[x::width], "little") for x in range(width)]
    return {c: tuple(columns[place * size[0] : (place + 1) * size[0]]) for place, c in enumerate(characters)}


@cache
def fonts() -> tuple[dict[str, Columns], dict[str, Columns]]:
    """The small and the large."""
    data = (paths.FIRMWARE_PACKAGE / "ui" / "font.bin").read_bytes()
    split = font.strip_bytes(font.SMALL_COUNT, font.SMALL_SIZE)
    return _strip(data[:split], SMALL_CHARACTERS, font.SMALL_SIZE), _strip(data[split:], font.LARGE, font.LARGE_SIZE)
