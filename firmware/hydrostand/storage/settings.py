"""What is set on the buttons and kept across power cuts: the calibration and the language."""

import os

from hydrostand import const
from hydrostand.storage import frames, small_file

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

PATH = "/settings.bin"

_EIO = const(5)


class Settings:
    """Each setting is stored under its name and the fingerprint of its hardware.

    The settings of other hardware stay in the file, but are not used.
    """

    def __init__(self, fingerprints: dict[str, str], path: str = PATH, is_sole_writer: bool = False) -> None:
        self._fingerprints, self._path, self._is_sole_writer = fingerprints, path, is_sole_writer
        self.was_damaged = self.was_unreadable = False
        try:
            stored = self._load()
        except OSError:
            stored, self.was_unreadable = {}, True
        self.values = {name: stored[self._key(name)] for name in fingerprints if self._key(name) in stored}
        # If `values` has all that the file has, a save does not need to read the file again.
        self._knows_whole_file = is_sole_writer and len(self.values) == len(stored) and not self.was_unreadable

    def _key(self, name: str) -> str:
        return name + "-" + self._fingerprints[name]

    def _load(self) -> "dict[str, Any]":
        try:
            return small_file.read(self._path, frames.SETTINGS)
        except frames.Damaged:
            self.was_damaged = True
            os.rename(self._path, self._path + ".bad")
            return {}

    def save(self, name: str, value: "Any") -> None:
        self.save_all({name: value})

    def save_all(self, values: "dict[str, Any]") -> None:
        """A power cut leaves all the old settings or all the new. An OSError means that nothing was saved."""
        knows_whole_file, self._knows_whole_file = self._knows_whole_file, False  # in case this save stops half-way
        stored = {self._key(each): self.values[each] for each in self.values} if knows_whole_file else self._load()
        for name in values:
            if self.was_unreadable and self._key(name) in stored and name not in self.values:
                # The caller has not seen the stored value. A meter's whole curve could be replaced by one new point.
                raise OSError(_EIO)
            stored[self._key(name)] = values[name]
        small_file.write(self._path, frames.SETTINGS, stored, self._is_sole_writer)
        self.values.update(values)
        self._knows_whole_file = knows_whole_file
