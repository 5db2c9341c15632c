"""The whole virtual stand: water, chips, flash and the ESP32, on one clock that runs only when told to."""

import random
from functools import cache
from types import TracebackType
from typing import Self

from hydrostand.ui.buttons import ROLES
from hydrostand_host import payload
from hydrostand_host.errors import BadInput
from hydrostand_host.sim.board import Board
from hydrostand_host.sim.clock import SECOND, Clock
from hydrostand_host.sim.faults import Faults
from hydrostand_host.sim.flash import Flash
from hydrostand_host.sim.hardware import Hardware
from hydrostand_host.sim.plumbing_faults import check_against
from hydrostand_host.sim.rig import Rig, load_rig
from hydrostand_host.sim.schedule import Schedule
from hydrostand_host.sim.screen import Screen
from hydrostand_host.sim.water.plant import Plant
from hydrostand_host.stand.faults import Fault
from hydrostand_host.stand.load import StandFile
from hydrostand_host.stand.plan import HEAP_K

BUTTONS = {role.removeprefix("button_"): role for role in ROLES}

_READY = b"#hydrostand ready"
_LONGEST_BOOT_S = 10
_WROOM_32_HEAP_KB = 178  # on the chip. It holds as much as HEAP_K does on the 64-bit port


@cache
def _firmware_image() -> bytes:
    flash = Flash()
    flash.put(payload.firmware_files())
    return bytes(flash.data)


def installed_flash(file: StandFile) -> Flash:
    flash = Flash(_firmware_image())
    flash.put(payload.config_files(file))
    return flash


def _heap_of(file: StandFile) -> str:
    return f"{file.board.heap_kb * HEAP_K // _WROOM_32_HEAP_KB}K"


class VirtualStand:
    """It starts switched off. Use it in a `with`, which stops its MicroPython."""

    def __init__(
        self, file: StandFile, seed: int = 1, flash: Flash | None = None, rig: Rig | None = None, day: int = 0
    ) -> None:
        """The seed draws the stand's parts. On another `day`, the same parts have other noise."""
        self.file, self.seed, rig = file, seed, rig or load_rig()
        try:
            check_against(rig.fault, file.stand)
        except Fault as fault:
            raise BadInput(f"The rig does not fit this stand. {fault}") from None
        self.clock, self.faults = Clock(), Faults()
        self._screen = Screen(())  # cached with its recognised text, until the display changes
        self.flash = flash or installed_flash(file)
        self.plant = Plant(file.stand, rig, self.clock, self.faults, self.rng("water"), day)
        self.schedule = Schedule(self.plant, self.faults, lambda: self.screen)
        self.hardware = Hardware(file, self.plant, self.clock, self.faults, self.rng("hardware"))
        self.board = Board(self.clock, self.hardware, self.flash, self.rng("board"), _heap_of(file))

    def rng(self, purpose: str) -> random.Random:
        return random.Random(f"{self.seed} {purpose}")

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.board.power_off()

    @property
    def seconds(self) -> float:
        return self.clock.now / SECOND

    @property
    def screen(self) -> Screen:
        if (columns := self.hardware.oled.columns()) != self._screen.columns:
            self._screen = Screen(columns)
        return self._screen

    def switch_on(self) -> None:
        """Switches the stand on, or off and on again. Returns when the firmware is ready, or after a timeout."""
        self.board.power_off()
        self.board.reset()
        said, deadline = self.board.printed.count(_READY), self.seconds + _LONGEST_BOOT_S
        self.run(1)
        while self.board.printed.count(_READY) == said and not self.board.at_prompt and self.seconds < deadline:
            self.run(0.1)

    def run(self, seconds: float) -> None:
        until = self.clock.now + round(seconds * SECOND)
        with self.board.core.visited():
            while self.clock.now < until:
                self.board.run_until(until)

    def hold(self, button: str, down: bool, after_s: float = 0) -> None:
        self.hardware.button(BUTTONS[button], down, self.clock.now + round(after_s * SECOND))

    def press(self, button: str, held_s: float = 0.06, then_s: float = 0.06) -> None:
        self.hold(button, True)
        self.hold(button, False, held_s)
        self.run(held_s + then_s)
