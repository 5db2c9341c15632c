"""The words of one language. They stay on the flash; memory holds only where each begins."""

import struct
from binascii import crc32

from hydrostand import const
from hydrostand.core.digits import decimal
from hydrostand.ui.canvas import COLUMNS

LANGUAGES = ("en", "ru")

_CHUNK = const(256)
_ENTRY = const(7)  # the key's CRC, then the text's start and length


class _Book:
    """A file of key=text lines."""

    def __init__(self, path: str) -> None:
        self.file = open(path, "rb")  # noqa: SIM115  # for as long as the language is in use
        index, start, rest = bytearray(), 0, b""
        while True:
            chunk = self.file.read(_CHUNK)
            if not chunk:
                break
            lines = (rest + chunk).split(b"\n")
            rest = lines.pop()
            for line in lines:
                skip = line.find(b"=") + 1
                index.extend(struct.pack("<IHB", crc32(line[: skip - 1]), start + skip, len(line) - skip))
                start += len(line) + 1
        self._index = bytes(index)

    def look_up(self, key: str) -> str:
        at = self._index.find(struct.pack("<I", crc32(key.encode())))
        if at % _ENTRY:
            print("#untranslated", key)
            return key
        start, length = struct.unpack_from("<HB", self._index, at + 4)
        self.file.seek(start)
        return self.file.read(length).decode()


class Texts:
    def __init__(self, folder: str, language: str) -> None:
        self.language = language
        self._words = _Book("%s/texts/%s.txt" % (folder, language))
        self._flags = _Book("%s/texts/flags_%s.txt" % (folder, language))
        self.point = self("point")

    def __call__(self, key: str) -> str:
        return self._words.look_up(key)

    def flag(self, flag: str) -> list[str]:
        """Its title and its sentence on what to check."""
        return self._flags.look_up(flag).split("|")

    def number(self, units: int, places: int) -> str:
        return decimal(units, places).replace(".", self.point)

    def close(self) -> None:
        self._words.file.close()
        self._flags.file.close()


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
