"""Writing the user's files."""

import os
from pathlib import Path

from hydrostand_host.errors import BadInput, Failure


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise BadInput(f"{folder} is not a folder and cannot be made one. Choose another name.") from None


def write_atomically(path: Path, content: bytes) -> None:
    """Writes atomically: if the program is stopped, the file is either the old one or the complete new one."""
    make_folder(path.parent)
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except PermissionError:
        raise Failure(f"{path} cannot be written. If it is open in Excel, close it and try again.") from None
    finally:
        partial.unlink(missing_ok=True)
