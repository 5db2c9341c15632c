"""The ESP32's `machine` module: each call goes to the board model."""

import board_time
import link
import wire
from link import call, reply, transfer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PWRON_RESET = 1
HARD_RESET = 2
WDT_RESET = 3
SOFT_RESET = 5


class Pin:
    IN = 1
    OUT = 3
    OPEN_DRAIN = 7
    PULL_UP = 2
    IRQ_RISING = 1
    IRQ_FALLING = 2

    def __init__(self, number: int, mode: "int | None" = None, pull: int = -1, *, value: "int | None" = None) -> None:
        self.number, self.word, self.bit = number, number // wire.PINS_A_WORD, 1 << number % wire.PINS_A_WORD
        self.init(mode, pull, value=value)

    def init(self, mode: "int | None" = None, pull: int = -1, *, value: "int | None" = None) -> None:
        if value is not None:
            self.value(value)
        try:
            call(wire.PIN_SETUP, self.number, (mode or 0) | (pull == Pin.PULL_UP) << 3)
        except OSError:
            raise ValueError("invalid pin")

    def value(self, level: "int | None" = None) -> "int | None":
        if level is None:
            return 1 if reply[wire.LEVELS + self.word] & self.bit else 0
        call(wire.PIN_WRITE, self.number, level)
        return None

    def irq(self, handler: "Any", trigger: int) -> None:
        if not trigger & Pin.IRQ_FALLING:
            raise NotImplementedError
        self._handler, self._on_rise, self._was_high = handler, trigger & Pin.IRQ_RISING, self.value()
        link.handlers.append(self)

    def moved(self) -> None:
        was_high, self._was_high = self._was_high, self.value()
        if self._on_rise or was_high or not self._was_high:
            self._handler(self)


class I2C:
    def __init__(self, number: int, *, scl: Pin, sda: Pin, freq: int = 400_000, timeout: int = 50_000) -> None:
        self._bus = call(wire.I2C_OPEN, scl.number << 8 | sda.number, freq) << 8
        self._register = bytearray(1)

    def writeto(self, address: int, data: "Any") -> int:
        if link.slowdown:
            link.stop_clock()
        if len(data) > 3:
            return call(wire.I2C_WRITE, self._bus | address, 0, data)
        word = 1
        for byte in data:
            word = word << 8 | byte
        transfer(self._bus | address, word, None)
        return len(data)

    def readfrom_into(self, address: int, buffer: "Any") -> None:
        if link.slowdown:
            link.stop_clock()
        transfer(self._bus | address, -len(buffer), buffer)

    def readfrom_mem_into(self, address: int, register: int, buffer: "Any") -> None:
        self._register[0] = register
        self.writeto(address, self._register)
        self.readfrom_into(address, buffer)

    def scan(self) -> list[int]:
        found = []
        for address in range(0x08, 0x78):
            try:
                self.writeto(address, b"")
                found.append(address)
            except OSError:
                pass
        return found


class ADC:
    ATTN_11DB = 3

    def __init__(self, pin: Pin, *, atten: int = ATTN_11DB) -> None:
        self._pin = pin.number

    def read_uv(self) -> int:
        return call(wire.ADC_READ, self._pin)


class Counter:
    def __init__(self, unit: int, src: Pin, *, filter_ns: int = 0) -> None:
        self._number = call(wire.COUNTER_OPEN, src.number, filter_ns)

    def value(self) -> int:
        if link.spent < reply[wire.QUIET_US]:
            at = wire.COUNTS + 3 * self._number
            return reply[at] + (reply[at + 1] + reply[at + 2] * link.spent >> wire.PHASE_BITS)
        return call(wire.COUNTER_READ, self._number)


class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        call(wire.WATCHDOG, timeout)

    def feed(self) -> None:
        link.fed = 1


class Timer:
    """One shot, which is served only at the prompt. A soft reset ends it."""

    ONE_SHOT = 0
    callback: "Any" = None

    def __init__(self, id: int, *, mode: int = 1, period: int = 0, callback: "Any" = None) -> None:
        if callback:
            assert mode == Timer.ONE_SHOT
            Timer.callback = callback
            call(wire.TIMER, period)

    def deinit(self) -> None:
        call(wire.TIMER)


class RTC:
    def datetime(self, date: "tuple[int, ...] | None" = None) -> "tuple[int, ...] | None":
        if date:
            call(wire.RTC_SET, board_time.mktime(date[:3] + date[4:7] + (0, 0)))
            return None
        now = board_time.localtime()
        return now[:3] + (now[6],) + now[3:6] + (0,)

    def memory(self, data: "bytes | None" = None) -> "bytes | None":
        if data is not None:
            call(wire.MEMO_WRITE, 0, 0, data)
            return None
        kept = bytearray(call(wire.MEMO_READ))
        call(wire.MEMO_READ, 0, 0, None, kept)
        return bytes(kept)


def reset() -> None:
    call(wire.RESET, HARD_RESET)


def soft_reset() -> None:
    call(wire.RESET, SOFT_RESET)


def reset_cause() -> int:
    return call(wire.FACT, wire.RESET_CAUSE)


def unique_id() -> bytes:
    found = bytearray(6)
    call(wire.UNIQUE_ID, 0, 0, None, found)
    return bytes(found)


def freq(hertz: int = 0) -> "int | None":
    if hertz not in (0, 20_000_000, 40_000_000, 80_000_000, 160_000_000, 240_000_000):
        raise ValueError("frequency must be 20MHz, 40MHz, 80Mhz, 160MHz or 240MHz")
    now = call(wire.FREQUENCY, hertz)
    return None if hertz else now
