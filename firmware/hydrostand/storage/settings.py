"""What is set on the buttons and kept across power cuts: the calibration and the language."""

import os

from hydrostand import const
from hydrostand.storage import cbor, frames

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

PATH = "/settings.bin"


class Settings:
    """Each is stored under its name and the fingerprint of its hardware, so other stands' are kept but not used."""

    def __init__(self, fingerprints: dict[str, str], path: str = PATH, is_sole_writer: bool = False) -> None:
        self._fingerprints, self._path = fingerprints, path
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
        """The rename is atomic, so a power cut leaves all the old settings or all the new."""
        stored = {self._key(each): self.values[each] for each in self.values} if self._is_all else self._load()
        stored[self._key(name)] = value
        with open(self._path + ".new", "wb") as file:
            frames.write(file, frames.SETTINGS, 0, (cbor.encode(stored),))
        os.rename(self._path + ".new", self._path)
        self.values[name] = value
