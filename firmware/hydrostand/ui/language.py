"""The words of one language. They stay on the flash; memory holds only where each begins."""

import struct
from binascii import crc32

from hydrostand import const
from hydrostand.ui.canvas import COLUMNS, FOLDER

LANGUAGES = ("en", "ru")

_CHUNK = const(256)
_ENTRY = const(7)  # the key's CRC, then the text's start and length


class Texts:
    """Read from files of key=text lines."""

    def __init__(self, language: str) -> None:
        self.language = language
        self.file = open("%s/texts/%s.txt" % (FOLDER, language), "rb")  # noqa: SIM115  # for as long as it is spoken
        index, start, rest = bytearray(), 0, b""
        # In chunks, because the file's own lines are read a byte at a time.
        while chunk := self.file.read(_CHUNK):
            lines = (rest + chunk).split(b"\n")
            rest = lines.pop()
            for line in lines:
                skip = line.find(b"=") + 1
                index.extend(struct.pack("<IHB", crc32(line[: skip - 1]), start + skip, len(line) - skip))
                start += len(line) + 1
        self._index = bytes(index)
        self.point = self("point")

    def __call__(self, key: str) -> str:
        at = self._index.find(struct.pack("<I", crc32(key.encode())))
        if at % _ENTRY:
            print("#untranslated", key)
            return key
        start, length = struct.unpack_from("<HB", self._index, at + 4)
        self.file.seek(start)
        return self.file.read(length).decode()

    def flag(self, flag: str) -> list[str]:
        """Its title and its sentence on what to check."""
        return self("f_" + flag).split("|")

    def number(self, units: int, places: int) -> str:
        from hydrostand.core.digits import decimal

        return decimal(units, places).replace(".", self.point)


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
