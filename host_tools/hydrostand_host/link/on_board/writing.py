"""Changes files for the host, and proves what they hold."""

import binascii
import hashlib
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand_host.link.on_board.base import alive, chunks, entries, exists, reply

incoming: "Any" = None


def sha256(path: str) -> "str | None":
    alive()
    if not exists(path):
        return None
    digest = hashlib.sha256()
    for chunk in chunks(path, 0, os.stat(path)[6], 4096):
        digest.update(chunk)
    return binascii.hexlify(digest.digest()).decode()


def examined(path: str) -> "list[str | None]":
    """The path, the file's SHA-256, and the error if it cannot be read."""
    try:
        return [path, sha256(path), None]
    except OSError as error:
        return [path, None, "OSError: %s" % error]


def tree(folder: str) -> None:
    """Sends one reply for each file and empty folder. A single reply for all of them would not fit in the heap."""
    for entry in entries(folder):
        path = folder + "/" + entry[0]
        if entry[1] != 0x4000:
            reply(examined(path))
        elif list(entries(path)):
            tree(path)
        else:
            reply([path, "", None])


def space() -> "tuple[int, int]":
    """The size of a block, and how many are free."""
    block_size, _, blocks, free = os.statvfs("/")[:4]
    # MicroPython counts folders twice, so on a nearly full flash its count of free blocks passes zero and wraps.
    return block_size, free if 0 <= free <= blocks else 0


def store(path: str, encoded: bytes, first: bool, last: bool) -> "str | None":
    """After a file's last piece, its SHA-256 as read back from the flash."""
    global incoming
    if first:
        folder = ""
        for name in path.split("/")[1:-1]:
            folder += "/" + name
            if not exists(folder):
                os.mkdir(folder)
                alive()
        incoming = open(path, "wb")  # noqa: SIM115
        alive()
    incoming.write(binascii.a2b_base64(encoded))
    if not last:
        return None
    incoming.close()
    return sha256(path)


def remove(paths: "list[str]") -> None:
    """Removes the files, and each folder that becomes empty. An empty folder would hide a module of the same name."""
    for path in paths:
        alive()
        if exists(path):
            os.remove(path)
            folder = path.rsplit("/", 1)[0]
            while folder and not list(entries(folder)):
                alive()
                os.rmdir(folder)
                folder = folder.rsplit("/", 1)[0]


def swap(to_remove: "list[str]", paths: "list[str]", suffix: str) -> None:
    """Removes the old files and renames the new ones in one job, so that a pulled cable cannot stop it half-way."""
    remove(to_remove)
    for path in paths:
        alive()
        os.rename(path + suffix, path)
