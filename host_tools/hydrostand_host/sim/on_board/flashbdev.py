"""The ESP32's module of this name, whose `bdev` is the flash's partition for files."""

import wire
from link import call, read_flash

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Partition:
    def readblocks(self, block: int, buffer: "Any", offset: int) -> None:
        read_flash(block * wire.BLOCK_SIZE + offset, buffer)

    def writeblocks(self, block: int, buffer: "Any", offset: int) -> None:
        call(wire.FLASH_PROGRAM, block * wire.BLOCK_SIZE + offset, 0, buffer)

    def ioctl(self, operation: int, block: int) -> int:
        """Operations 4 to 6 ask for the count of blocks, ask for their size, and erase one."""
        if operation == 6:
            call(wire.FLASH_ERASE, block * wire.BLOCK_SIZE)
        return wire.BLOCK_COUNT if operation == 4 else wire.BLOCK_SIZE if operation == 5 else 0


bdev = Partition()
