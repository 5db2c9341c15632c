"""An I2C bus with its TCA9548A multiplexers. It charges time for every byte."""

from abc import ABC, abstractmethod
from functools import reduce
from typing import Protocol

from hydrostand_host.sim.faults import ENODEV, ETIMEDOUT, Faults

_CALL_US = 200  # the driver's own time for a transfer; the stock image took 140 to 230 in an emulator
_TIMEOUT_US_PER_BYTE, _LONGEST_TIMEOUT_US = 100_000, 1_000_000  # the older ESP-IDF driver's, which is the worse
_CLOCKS_TO_FREE = 9


class Device(Protocol):
    address: int

    def error(self) -> int:
        """The errno that a transfer with it gives now, or 0."""

    def write(self, data: bytes) -> None: ...

    def read(self, count: int) -> bytes: ...

    def lose_power(self) -> None: ...


class PredictableChip(Device, ABC):
    """A chip whose reply is known before it is read. That lets `rounds.py` run the virtual stand faster."""

    @abstractmethod
    def is_ready(self) -> bool:
        """If True, every read gives the same bytes until the next write."""


class Multiplexer:
    def __init__(self, address: int, faults: Faults) -> None:
        self.address, self._faults = address, faults
        self.selected = 0
        self.branches: dict[int, list[Device]] = {}
        self.names: dict[int, str] = {}

    def error(self) -> int:
        return ENODEV if self.address in self._faults.dead_multiplexers else 0

    def write(self, data: bytes) -> None:
        if data:
            self.selected = data[-1]

    def read(self, count: int) -> bytes:
        return bytes((self.selected,)) * count

    def lose_power(self) -> None:
        self.selected = 0


class Bus:
    def __init__(self, faults: Faults) -> None:
        self._faults = faults
        self.devices: list[Device] = []
        self.multiplexers: list[Multiplexer] = []
        self.hertz = 0  # zero until a controller has the pins
        self.fastest_hertz = 400_000  # the fastest clock that its cables can carry
        self._clocks_until_free = 0
        self._reached: dict[tuple[int, ...], list[Device]] = {}

    def attach(self, device: Device, name: str, mux: int | None = None, channel: int = 0) -> None:
        if mux is None:
            self.devices.append(device)
            return
        if mux not in [other.address for other in self.multiplexers]:
            self.multiplexers.append(Multiplexer(mux, self._faults))
            self.devices.append(self.multiplexers[-1])
        multiplexer = next(other for other in self.multiplexers if other.address == mux)
        multiplexer.branches.setdefault(channel, []).append(device)
        multiplexer.names[channel] = name

    def jam(self) -> None:
        """A chip stops in the middle of a byte and holds SDA low until it is clocked out."""
        self._clocks_until_free = _CLOCKS_TO_FREE

    def clock_by_hand(self) -> None:
        self._clocks_until_free = max(self._clocks_until_free - 1, 0)

    def is_held(self) -> bool:
        shorted = self._faults.shorted_branches
        return self._clocks_until_free > 0 or (
            bool(shorted)
            and any(
                name in shorted and mux.selected >> channel & 1
                for mux in self.multiplexers
                for channel, name in mux.names.items()
            )
        )

    def is_sound(self) -> bool:
        faults = self._faults
        return not (
            self._clocks_until_free or faults.dead_sensors or faults.shorted_branches or faults.dead_multiplexers
        )

    def reached(self, address: int) -> list[Device]:
        """The devices at this address, through the branches that are open now."""
        key = (address, *[mux.selected for mux in self.multiplexers])
        if key not in self._reached:
            open_branches = [b for m in self.multiplexers for c, b in m.branches.items() if m.selected >> c & 1]
            self._reached[key] = [d for b in (self.devices, *open_branches) for d in b if d.address == address]
        return self._reached[key]

    def lose_power(self) -> None:
        self.hertz = self._clocks_until_free = 0
        for device in self.devices + [d for mux in self.multiplexers for b in mux.branches.values() for d in b]:
            device.lose_power()

    def _answering(self, address: int, count: int) -> tuple[list[Device], int, int]:
        """The devices that acknowledge, the errno if none does, and the µs that the transfer takes."""
        timeout_us = min(_TIMEOUT_US_PER_BYTE * (count + 1), _LONGEST_TIMEOUT_US)
        if not self.hertz or self.is_held():
            return [], ETIMEDOUT, timeout_us
        reached = self.reached(address) if self.hertz <= self.fastest_hertz else []
        answering = [device for device in reached if not device.error()]
        if answering:
            return answering, 0, _CALL_US + (9 * count + 11) * 1_000_000 // self.hertz
        errno = reached[0].error() if reached else ENODEV
        return [], errno, timeout_us if errno == ETIMEDOUT else _CALL_US + 30

    def write(self, address: int, data: bytes) -> tuple[int, int, bytes]:
        devices, errno, took = self._answering(address, len(data))
        for device in devices:
            device.write(data)
        return -errno or len(data), took, b""

    def read(self, address: int, count: int) -> tuple[int, int, bytes]:
        devices, errno, took = self._answering(address, count)
        if len(devices) == 1:
            return 0, took, devices[0].read(count)
        # Chips that share an address answer together. Their bits are ANDed, and there is no error.
        replies = [int.from_bytes(device.read(count)) for device in devices]
        return -errno, took, reduce(int.__and__, replies).to_bytes(count) if replies else b""
