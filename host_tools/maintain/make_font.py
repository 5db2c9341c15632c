"""Rebuilds font.bin from the public-domain X11 misc-fixed fonts (Debian's xfonts-base).

Usage: python host_tools/maintain/make_font.py FOLDER_WITH_6x12.pcf.gz
"""

import gzip
import struct
import sys
from pathlib import Path
from typing import Any

from PIL import Image, PcfFontFile

from hydrostand.ui import font
from hydrostand_host import paths
from hydrostand_host.sim.glyphs import SMALL_CHARACTERS

# The 10x20 font's λ is a handwritten form that engineers do not know. These are its rows 3 to 15 instead.
LARGE_LAMBDA = (0x1C0, 0x060, 0x030, 0x030, 0x030, 0x078, 0x078, 0x0CC, 0x0CC, 0x0CC, 0x186, 0x186, 0x187)


class UnicodeFont(PcfFontFile.PcfFontFile):
    """Pillow's reader maps one code page only; this maps the characters that are asked for."""

    def __init__(self, file: Any, characters: str) -> None:
        self._characters = characters
        super().__init__(file)

    def _load_encoding(self) -> list[int | None]:
        file, form, _, _ = self._getformat(PcfFontFile.PCF_BDF_ENCODINGS)
        order = ">" if form & 4 else "<"
        first_column, last_column, first_row, last_row, _ = struct.unpack(order + "5H", file.read(10))
        columns = last_column - first_column + 1
        count = columns * (last_row - first_row + 1)
        glyphs = struct.unpack(f"{order}{count}H", file.read(2 * count))
        return [glyphs[((ord(c) >> 8) - first_row) * columns + (ord(c) & 255) - first_column] for c in self._characters]


def strip(path: Path, characters: str, size: tuple[int, int]) -> bytes:
    with gzip.open(path) as file:
        glyphs = [glyph for glyph in UnicodeFont(file, characters).glyph if glyph]
    image = Image.new("1", (size[0] * len(characters), 8 * -(-size[1] // 8)))
    for place, glyph in enumerate(glyphs):
        image.paste(glyph[3], (place * size[0], 0))
    if size == font.LARGE_SIZE:
        left = characters.index("λ") * size[0]
        for y, row in enumerate(LARGE_LAMBDA, 3):
            for x in range(size[0]):
                image.putpixel((left + x, y), row >> size[0] - 1 - x & 1)
    return bytes(
        sum(bool(image.getpixel((x, top + bit))) << bit for bit in range(8))
        for top in range(0, image.height, 8)
        for x in range(image.width)
    )


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    (paths.FIRMWARE_PACKAGE / "ui" / "font.bin").write_bytes(
        strip(folder / "6x12.pcf.gz", SMALL_CHARACTERS, font.SMALL_SIZE)
        + strip(folder / "10x20.pcf.gz", font.LARGE, font.LARGE_SIZE)
    )
