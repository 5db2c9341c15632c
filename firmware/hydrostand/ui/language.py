"""The words of one language. They stay on the flash; memory holds only where each begins."""

import struct
from binascii import crc32

from hydrostand import const
from hydrostand.core.digits import decimal
from hydrostand.ui.canvas import COLUMNS, FOLDER

LANGUAGES = ("en", "ru")

_ENTRY = const(7)  # the key's CRC, then the text's start and length
_LONGEST_CACHED = const(5)  # Texts this short are cached. They are the key labels and units that most screens need.


class Texts:
    """Read from what `install` makes of the key=text lines in texts/. docs/formats.md has its layout."""

    def __init__(self, language: str) -> None:
        self._file = open(FOLDER + "/texts.bin", "rb")  # noqa: SIM115  # stays open: opening is slow
        self.symbols: dict[str, str] = {}  # A course may write K for ξ, for example.
        self.speak(language)

    def speak(self, language: str) -> None:
        file, self.language, self._index = self._file, language, b""
        file.seek(4 * LANGUAGES.index(language))
        self._start = int.from_bytes(file.read(4), "little")
        file.seek(self._start)
        self._index = file.read(int.from_bytes(file.read(2), "little"))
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
        self._file.seek(self._start + start)
        text = self._file.read(length).decode()
        for usual in self.symbols:
            text = text.replace(usual, self.symbols[usual])
        if len(text) <= _LONGEST_CACHED and not key.startswith("q_"):
            self._kept[key] = text
        return text

    def flag(self, flag: str) -> list[str]:
        """Its title and its sentence on what to check."""
        return self("f_" + flag).split("|")

    def number(self, units: int, places: int) -> str:
        return self.pointed(decimal(units, places))

    def two_digits(self, hundredths: int) -> str:
        """The number with two digits, or more if it is 100 or larger.

        The caller must truncate `hundredths`, not round it, or the number would be rounded twice.
        """
        return self.number((hundredths + 5) // 10, 1) if hundredths < 995 else str((hundredths + 50) // 100)

    def head(self, tenths_mm: "int | None") -> str:
        return self("failed") if tenths_mm is None else self.number(tenths_mm, 1) + " " + self("u_mm")

    def pointed(self, number: str) -> str:
        return number if self.point == "." else number.replace(".", self.point)


def wrapped(text: str) -> list[str]:
    """Splits the text into lines that fit the display. A "|" forces a line break."""
    lines = []
    for rest in text.split("|"):
        while len(rest) > COLUMNS and (cut := rest.rfind(" ", 0, COLUMNS + 1)) > 0:
            lines.append(rest[:cut])
            rest = rest[cut + 1 :]
        lines.append(rest)
    return lines
