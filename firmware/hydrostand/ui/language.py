"""The words of one language. They stay on the flash; memory holds only where each begins."""

import struct
from binascii import crc32

from hydrostand import const
from hydrostand.core.digits import decimal
from hydrostand.ui.canvas import COLUMNS, FOLDER

LANGUAGES = ("en", "ru")

_ENTRY = const(7)  # the key's CRC, then the text's start and length
_LONGEST_KEPT = const(5)  # keys and units, which most screens need


class Texts:
    """Read from what `install` makes of the key=text lines in texts/: the index's length, the index, the texts."""

    def __init__(self, language: str) -> None:
        self.language = language
        self.file = open("%s/%s.bin" % (FOLDER, language), "rb")  # noqa: SIM115  # for as long as it is spoken
        self._index = self.file.read(int.from_bytes(self.file.read(2), "little"))
        self._kept: dict[str, str] = {}
        self.point = self("point")

    def __call__(self, key: str) -> str:
        if key in self._kept:
            return self._kept[key]
        at = self._index.find(struct.pack("<I", crc32(key.encode())))
        if at % _ENTRY:
            print("#untranslated", key)
            return key
        start, length = struct.unpack_from("<HB", self._index, at + 4)
        self.file.seek(start)
        text = self.file.read(length).decode()
        if len(text) <= _LONGEST_KEPT and not key.startswith("q_"):
            self._kept[key] = text
        return text

    def flag(self, flag: str) -> list[str]:
        """Its title and its sentence on what to check."""
        return self("f_" + flag).split("|")

    def number(self, units: int, places: int) -> str:
        return self.pointed(decimal(units, places))

    def tenths(self, tenths: int) -> str:
        """To two or more digits."""
        return self.number(tenths, 1) if tenths < 100 else str((tenths + 5) // 10)

    def head(self, tenths_mm: "int | None") -> str:
        return self("failed") if tenths_mm is None else self.number(tenths_mm, 1) + " " + self("u_mm")

    def pointed(self, number: str) -> str:
        return number if self.point == "." else number.replace(".", self.point)


def wrapped(text: str) -> list[str]:
    """Lines that fit the display. A bar forces a break."""
    lines = []
    for paragraph in text.split("|"):
        line = ""
        for word in paragraph.split(" "):
            if line and len(line) + 1 + len(word) > COLUMNS:
                lines.append(line)
                line = word
            else:
                line = line + " " + word if line else word
        lines.append(line)
    return lines
