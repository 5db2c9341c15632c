"""The file that `backup` writes: JSON that holds a board's stand file, settings and record."""

import base64
import hashlib
import io
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter

from hydrostand.storage import PIECE_BYTES, cbor, config, frames, settings, stand_record
from hydrostand_host.errors import BadInput
from hydrostand_host.files import write_atomically
from hydrostand_host.link.board_config import BoardConfig
from hydrostand_host.record_shapes import Few, Levels, Number, Numbers
from hydrostand_host.results import Json
from hydrostand_host.sensor_types import SENSOR_TYPES
from hydrostand_host.user_text import decode, read_bytes

FORMAT = 1
MOST_BYTES = 500_000  # several times the backup of the largest stand file

_KIND = "hydrostand backup"
_SHAPES_OF_SETTINGS: dict[str, TypeAdapter[Any]] = {
    "zero": TypeAdapter(Levels),
    "gain": TypeAdapter(Levels),
    "meter": TypeAdapter(Few[Numbers]),
    "thermistor": TypeAdapter(Number),
    "notes": TypeAdapter(dict[str, Any]),
}


class _Document(BaseModel):
    model_config = ConfigDict(strict=True)

    board: Annotated[str, Field(pattern="^[0-9a-f]{1,64}$")]
    machine: str
    made: Annotated[str, Field(pattern="^[0-9: -]{1,30}$")]
    files: dict[str, str]


class _Wiring(BaseModel):
    fingerprints: dict[str, str]


@dataclass(frozen=True)
class Backup:
    board_id: str
    machine: str  # as MicroPython names the board and its chip
    made: str
    stand_files: dict[str, bytes]  # by their paths on the board, as `config push` sent them
    settings: Json
    record: Json

    @property
    def config(self) -> BoardConfig:
        return BoardConfig.unpack(self.stand_files[config.PATH])


def pack_map(kind: int, stored: Json) -> bytes:
    """A file such as the firmware's `small_file` writes."""
    frame, encoded = io.BytesIO(), cbor.encode(stored)
    frames.write(frame, kind, 0, (encoded, bytes(-frames.size_of((encoded, b"")) % PIECE_BYTES)))
    return frame.getvalue()


def unpack_map(kind: int, data: bytes) -> Json:
    """Raises `frames.Damaged` or ValueError."""
    (encoded,) = frames.read(io.BytesIO(data), 0, kind, 1)
    stored = TypeAdapter(dict[str, Any]).validate_python(cbor.decode(encoded), strict=True)
    for key, value in stored.items():
        if kind == frames.SETTINGS and (shape := _SHAPES_OF_SETTINGS.get(key.partition("-")[0])):
            shape.validate_python(value, strict=True)
    return stored


def _checksum(document: Json) -> str:
    """The checksum covers the values, not the text, so other line ends or another encoding do not change it."""
    covered = {key: value for key, value in document.items() if key != "sha256"}
    return hashlib.sha256(json.dumps(covered, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def write_backup(backup: Backup, path: Path) -> None:
    files = backup.stand_files | {
        settings.PATH: pack_map(frames.SETTINGS, backup.settings),
        stand_record.PATH: pack_map(frames.RECORD, backup.record),
    }
    document = {
        "format": FORMAT,
        "kind": _KIND,
        "stand": backup.config.stand["name"],
        "made": backup.made,
        "board": backup.board_id,
        "machine": backup.machine,
        "files": {name: base64.b64encode(content).decode() for name, content in files.items()},
    }
    write_atomically(path, json.dumps(document | {"sha256": _checksum(document)}, indent=1).encode() + b"\n")


def read_backup(path: Path) -> Backup:
    text = decode(read_bytes(path, MOST_BYTES), path)
    if _KIND not in text:
        raise BadInput(f"{path} is not a backup, or is damaged. Give a file that `hydrostand backup` wrote.")
    try:
        return _parsed(json.loads(text))
    except frames.TooNew:
        raise BadInput(f"{path} was made by a newer Hydrostand. Update Hydrostand to read it.") from None
    except (frames.Damaged, ValueError, KeyError, RecursionError):
        raise BadInput(f"{path} is damaged or has been edited. Use another copy, or make a new backup.") from None


def _parsed(document: object) -> Backup:
    if not isinstance(document, dict) or type(document["format"]) is not int:
        raise ValueError("no format")
    if document["format"] > FORMAT:  # A newer format may have another checksum, so this comes first.
        raise frames.TooNew(document["format"])
    if document["sha256"] != _checksum(document):
        raise ValueError("checksum")
    found = _Document.model_validate(document)
    files = {name: base64.b64decode(content, validate=True) for name, content in found.files.items()}
    backup = Backup(
        found.board,
        found.machine,
        found.made,
        {name: files[name] for name in (config.PANEL_PATH, config.PATH)},
        unpack_map(frames.SETTINGS, files[settings.PATH]),
        unpack_map(frames.RECORD, files[stand_record.PATH]),
    )
    stored = backup.config
    _Wiring.model_validate(stored.wiring)
    if any(sensor["type"] not in SENSOR_TYPES for sensor in stored.stand["sensors"]):
        raise frames.TooNew("sensor type")
    return backup
