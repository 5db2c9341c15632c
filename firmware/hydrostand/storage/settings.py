"""What is set on the buttons and kept across power cuts: the calibration and the language."""

import io
import os

from hydrostand import const
from hydrostand.storage import PIECE_BYTES, cbor, frames

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

PATH = "/settings.bin"


class Settings:
    """Each is stored under its name and the fingerprint of its hardware, so other stands' are kept but not used."""

    def __init__(self, fingerprints: dict[str, str], path: str = PATH, is_sole_writer: bool = False) -> None:
        self._fingerprints, self._path, self._is_sole_writer = fingerprints, path, is_sole_writer
        self.was_damaged = False
        stored = self._load()
        self.values = {name: stored[self._key(name)] for name in fingerprints if self._key(name) in stored}
        self._is_all = is_sole_writer and len(self.values) == len(stored)  # so a save need not read it again

    def _key(self, name: str) -> str:
        return name + "-" + self._fingerprints[name]

    def _load(self) -> "dict[str, Any]":
        try:
            with open(self._path, "rb") as file:
                stored: dict[str, Any] = cbor.decode(frames.read(file, 0, frames.SETTINGS, 1)[0])
            return stored
        except OSError:
            return {}
        except (frames.Damaged, ValueError, IndexError):
            self.was_damaged = True
            os.rename(self._path, self._path + ".bad")
            return {}

    def save(self, name: str, value: "Any") -> None:
        """A power cut leaves all the old settings or all the new."""
        stored = {self._key(each): self.values[each] for each in self.values} if self._is_all else self._load()
        stored[self._key(name)] = value
        frame, encoded = io.BytesIO(), cbor.encode(stored)
        frames.write(frame, frames.SETTINGS, 0, (encoded, bytes(-frames.size_of((encoded, b"")) % PIECE_BYTES)))
        data = frame.getvalue()
        if not (self._is_sole_writer and self._overwrite(data)):
            with open(self._path + ".new", "wb") as file:
                file.write(data)
            os.rename(self._path + ".new", self._path)
        self.values[name] = value

    def _overwrite(self, data: bytes) -> bool:
        """On LittleFS one write is as safe as a rename, and a third of the work. False if it would leave a tail."""
        try:
            with open(self._path, "r+b") as file:
                if file.seek(0, 2) > len(data):
                    return False
                file.seek(0)
                file.write(data)
        except OSError:
            return False
        return True
