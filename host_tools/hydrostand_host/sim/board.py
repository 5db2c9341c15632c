"""The ESP32: runs the interpreter in step with the virtual clock, and serves its requests."""

import random
import time
from collections.abc import Callable

from hydrostand_host.sim import flash as flash_chip
from hydrostand_host.sim.affinity import OneCore
from hydrostand_host.sim.chips import ds18b20
from hydrostand_host.sim.clock import NEVER, Clock
from hydrostand_host.sim.flash import Flash, PowerCut
from hydrostand_host.sim.hardware import Hardware
from hydrostand_host.sim.interpreter import REPLY, Interpreter
from hydrostand_host.sim.on_board import wire
from hydrostand_host.sim.repl import CTRL_C, Repl
from hydrostand_host.sim.rounds import Rounds, written
from hydrostand_host.sim.uart import Line

POWER_ON, HARD_RESET, WATCHDOG_RESET, SOFT_RESET = 1, 2, 3, 5

_BOOT_NOISE = b"ets Jul 29 2019 12:21:46\r\n\r\nrst:0x1,boot:0x13 (SPI_FAST_FLASH_BOOT)\r\n\xfe\x00entry 0x400805cc\r\n"
_BOOT_US = 300_000
_EINVAL = 22
_NO_CALIBRATION = -258  # as an errno; the real one is negative too
_TIMER_JOB = (wire.RUN_LINE, b"__import__('machine').Timer.callback(None)\n")
_SIGNAL_AFTER_S = 0.5
_STOCK_HERTZ = 160_000_000
_LOW_PINS = (1 << wire.PINS_A_WORD) - 1
_NO_COUNTS = [0] * (3 * wire.MOST_COUNTERS)
_NO_ROUND = (0, b"")
_MAY_PRECEDE_QUIET = (wire.SLEEP, wire.COUNTER_READ, wire.ADC_READ)

# A request's result, the µs it takes, and the bytes it returns.
Served = tuple[int, int, bytes]


class Board:
    def __init__(self, clock: Clock, hardware: Hardware, flash: Flash, rng: random.Random, heap: str) -> None:
        self.clock, self.hardware, self.flash, self._rng = clock, hardware, flash, rng
        self.heap, self.core = heap, OneCore()
        self.slowdown = 0  # Simulated time per unit of the interpreter's real time. At 0, runs repeat exactly.
        self.ticks_start_us = 0
        self.adc_us = 60  # one read_uv; assumed
        # If the interpreter is silent for this much real time, simulated time moves on. With None it never does, so
        # runs repeat exactly.
        self.patience_ms: int | None = None
        self.shortcuts = True  # the interpreter may sleep and repeat rounds by itself; the outcome is the same
        self.hertz = _STOCK_HERTZ
        self.longest_unfed_us = 0
        self.unique_id = rng.getrandbits(48)
        self.to_host, self.from_host = Line(clock), Line(clock)
        self.printed = bytearray()
        self.computed_us = 0  # the interpreter's time as charged, without buses and sleeps
        self.resets: list[int] = []
        self.on_sleep: Callable[[], None] | None = None
        self._repl = Repl(self.to_host.put, lambda: self.reset(SOFT_RESET))
        self._interpreter: Interpreter | None = None
        self._pending: Served | None = None
        self._operation = self._ready_at = self._booted_at = self._calendar_us = self.watchdog_us = 0
        self._watchdog_at = self._timer_at = NEVER
        self._rounds, self._round = Rounds(hardware.sensor_bus, clock), _NO_ROUND
        self._memo = self._job = b""
        self._typed = bytearray()
        self._at_prompt = False
        self._interrupted_at: float | None = None

    @property
    def is_on(self) -> bool:
        return self._interpreter is not None

    @property
    def at_prompt(self) -> bool:
        return self._at_prompt

    def power_off(self) -> None:
        self._stop()
        self._watchdog_at = NEVER
        self.hardware.lose_power()

    def reset(self, cause: int = POWER_ON) -> None:
        self._stop()
        self.resets.append(cause)
        if cause == SOFT_RESET:
            self.to_host.put(b"MPY: soft reboot\r\n")
        else:
            self.to_host.put(_BOOT_NOISE)
            self._typed.clear()
            self._repl.raw, self._watchdog_at, self.hertz = False, NEVER, _STOCK_HERTZ
            self._booted_at = self.clock.now - self.ticks_start_us
            self._ready_at = self.clock.now + _BOOT_US
        if cause == POWER_ON:
            self._memo, self._calendar_us = b"", -self.clock.now
        self._repl.boot()
        self.hardware.counters.clear()
        self._rounds, self._round = Rounds(self.hardware.sensor_bus, self.clock), _NO_ROUND
        self._interpreter = Interpreter(self.heap, self.core, self.flash.fileno())

    def _stop(self) -> None:
        if self._interpreter:
            self._interpreter.stop()
        self._interpreter = self._pending = self._interrupted_at = None
        self._at_prompt, self._timer_at = False, NEVER

    def _pass_on_prints(self, interpreter: Interpreter) -> None:
        text, interpreter.printed = interpreter.printed, b""
        self.printed += text
        del self.printed[:-100_000]
        self.to_host.put(text.replace(b"\n", b"\r\n"))
        self._ready_at = max(self._ready_at, self.to_host.writable_at())

    def run_until(self, until: int) -> None:
        clock = self.clock
        self._take_input()
        while self._interpreter:
            if self._at_prompt and self._timer_at <= until:
                if not self._pass_time(max(self._timer_at, clock.now)):
                    self._timer_at = NEVER
                    self._repl.jobs.append(_TIMER_JOB)
                    self._take_input()
            elif self._at_prompt or self._ready_at > until:
                self._ready_at = max(self._ready_at, clock.now)
                if not self._pass_time(until):
                    return
            elif self._pending:
                if not self._pass_time(self._ready_at):
                    self._answer(self._interpreter, self._pending, until)
            elif not self._serve_next(self._interpreter, until) and not self._pass_time(until):
                return
        clock.advance(until)

    def _pass_time(self, until: int) -> bool:
        """True if the watchdog restarted the board on the way."""
        if until < self._watchdog_at:
            self.clock.advance(until)
            return False
        self.clock.advance(self._watchdog_at)
        self.reset(WATCHDOG_RESET)
        return True

    def _answer(self, interpreter: Interpreter, served: Served, until: int) -> None:
        pins, now, quiet, counts, interrupt = self.hardware.pins, self.clock.now, 0, _NO_COUNTS, False
        # Handlers do not run while LittleFS writes.
        edges, self._pending = 0, None
        if pins.edges and self._operation >= wire.FLASH_WAIT:
            edges = sum(pin + 1 << 6 * place for place, pin in enumerate(pins.edges))
            pins.edges.clear()
        if self._interrupted_at is not None:
            # On a board, Ctrl-C waits for LittleFS to return. Here it interrupts a flash wait only if the program does
            # nothing else.
            overdue = self._operation == wire.FLASH_WAIT and time.monotonic() - self._interrupted_at > _SIGNAL_AFTER_S
            if wire.SLEEP <= self._operation < wire.NEXT_JOB or overdue:
                interrupt, self._interrupted_at = True, None
        elif self._operation in _MAY_PRECEDE_QUIET and self.shortcuts and not self.slowdown:
            counts = self.hardware.counts()
            quiet = min(until, self.clock.next_event, self._watchdog_at) - now if -1 not in counts else 0
        (result, _, data), (transfers, words), self._round = served, self._round, _NO_ROUND
        ms, past_ms = divmod(now - self._booted_at, 1000)
        ticks = (ms & wire.TICKS_MASK, past_ms, now - self._booted_at & wire.TICKS_MASK)
        lines = (pins.levels & _LOW_PINS, pins.levels >> wire.PINS_A_WORD, edges & 0xFFFFFF, edges >> 24)
        interpreter.reply(REPLY.pack(result, *ticks, *lines, interrupt, quiet, transfers, *counts) + data + words)

    def _serve_next(self, interpreter: Interpreter, until: int) -> bool:
        """False if the interpreter is silent: it hangs, waits for input, or is just slow."""
        request = interpreter.request(self.patience_ms)
        if not request:
            if self._interrupted_at is not None and time.monotonic() - self._interrupted_at > _SIGNAL_AFTER_S:
                self._interrupted_at = None
                interpreter.interrupt()
            if not interpreter.printed:
                return False
            self._pass_on_prints(interpreter)
            return True
        (operation, a, b, count, spent, fed, played, computed), data = request
        if self.slowdown:
            computed = self.slowdown * interpreter.at_most_used(computed)
            self.computed_us, spent = self.computed_us + computed, spent + computed
        arrived = max(self.clock.now, self._ready_at) + spent
        self._rounds.settle(played)
        if self._pass_time(arrived):
            return True
        if interpreter.printed:
            self._pass_on_prints(interpreter)
            if self._pass_time(max(arrived, self._ready_at)):
                return True
        if fed:
            self._feed_watchdog()
        self._operation = operation
        try:
            served = self._serve(operation, a, b, count, data)
        except PowerCut:
            self.power_off()
            return True
        if served:
            self._offer_round(operation, a, b, served, until)
            self._pending, self._ready_at = served, self.clock.now + served[1]
        return True

    def _feed_watchdog(self) -> None:
        if self._watchdog_at != NEVER:
            self.longest_unfed_us = max(self.longest_unfed_us, self.clock.now - self._watchdog_at + self.watchdog_us)
            self._watchdog_at = self.clock.now + self.watchdog_us

    def _offer_round(self, operation: int, target: int, word: int, served: Served, until: int) -> None:
        result, took, _ = served
        on_sensor_bus = (operation == wire.I2C_WRITE_SHORT or operation == wire.I2C_READ) and target < 0x100
        if on_sensor_bus and result >= 0 and self.shortcuts:
            contact_at = NEVER if self.hardware.contacts_rest() else self.clock.next_event
            room = 0 if self.hardware.pins.edges else min(until, self._watchdog_at, contact_at) - self.clock.now
            self._round = self._rounds.after_transfer(target, word, took, room)
        else:
            self._rounds.end()

    def _serve(self, operation: int, a: int, b: int, count: int, data: bytes) -> Served | None:
        hardware = self.hardware
        if operation == wire.SLEEP:
            if self.on_sleep and a:
                self.on_sleep()
            return 0, a + b * 1_000_000, b""
        if operation == wire.I2C_WRITE_SHORT:
            return hardware.transferred(hardware.buses[a >> 8].write(a & 0xFF, written(b)))
        if operation == wire.I2C_READ:
            return hardware.transferred(hardware.buses[a >> 8].read(a & 0xFF, count))
        if operation == wire.COUNTER_READ:
            return hardware.counts()[3 * a], 0, b""
        if operation == wire.ADC_READ:
            return hardware.read_microvolts(a) if hardware.adc_is_calibrated else _NO_CALIBRATION, self.adc_us, b""
        if operation == wire.I2C_WRITE:
            return hardware.buses[a >> 8].write(a & 0xFF, data)
        if operation <= wire.FLASH_WAIT:
            return 0, self._serve_flash(operation, a, data) * self.flash.slowness, b""
        if operation == wire.I2C_OPEN:
            return hardware.open_bus(a >> 8, a & 0xFF, b), 0, b""
        if operation == wire.COUNTER_OPEN:
            return hardware.open_counter(a, b), 0, b""
        if operation == wire.PIN_SETUP:
            return 0 if hardware.set_up_pin(a, b & 7, bool(b & 8)) else -_EINVAL, 0, b""
        if operation == wire.PIN_WRITE:
            hardware.write_pin(a, bool(b))
            return 0, 0, b""
        if operation >= wire.ONE_WIRE_RESET:
            return self._serve_one_wire(operation, hardware.probes.get(a), b)
        return self._serve_system(operation, a, count, data)

    def _serve_one_wire(self, operation: int, probe: ds18b20.Ds18b20 | None, byte: int) -> Served:
        """A pin with no probe on it stays high."""
        if operation == wire.ONE_WIRE_RESET:
            return int(probe.reset()) if probe else 0, ds18b20.RESET_US, b""
        if operation == wire.ONE_WIRE_READ:
            return probe.read() if probe else 0xFF, ds18b20.BYTE_US, b""
        if probe:
            probe.write(byte)
        return 0, ds18b20.BYTE_US, b""

    def _serve_flash(self, operation: int, at: int, data: bytes) -> int:
        """Returns the µs that it takes."""
        if operation == wire.FLASH_PROGRAM:
            self.flash.program(at, data)
            return wire.FLASH_CALL_US + len(data) * flash_chip.PROGRAM_US_PER_BYTE
        if operation == wire.FLASH_ERASE:
            self.flash.erase(at)
            return flash_chip.ERASE_US
        return 0

    def _serve_system(self, operation: int, a: int, count: int, data: bytes) -> Served | None:
        now, result, returned = self.clock.now, 0, b""
        match operation:
            case wire.UART_WRITE:
                self.to_host.put(data)
                return count, max(self.to_host.writable_at() - now, 0), b""
            case wire.WATCHDOG:
                self.watchdog_us, self._watchdog_at = a * 1000, now + a * 1000
            case wire.TIMER:
                self._timer_at = now + a * 1000 if a else NEVER
            case wire.RESET:
                self.reset(a)
                return None
            case wire.RTC_SECONDS:
                result = (now + self._calendar_us) // 1_000_000
            case wire.RTC_SET:
                self._calendar_us = a * 1_000_000 - now
            case wire.MEMO_READ:
                result, returned = len(self._memo), self._memo[:count]
            case wire.MEMO_WRITE:
                self._memo = data
            case wire.UNIQUE_ID:
                returned = self.unique_id.to_bytes(6)
            case wire.FREQUENCY:
                result = self.hertz = a or self.hertz
            case wire.FACT:
                facts = {wire.RESET_CAUSE: self.resets[-1], wire.SLOWDOWN: self.slowdown}
                facts[wire.FLASH_SLOWNESS] = self.flash.slowness
                facts[wire.HAS_ONE_WIRE] = len(self.hardware.probes)
                result = self._rng.getrandbits(8) if a == wire.RANDOM else facts[a]
            case wire.JOB_TEXT:
                returned = self._job
            case wire.NEXT_JOB:
                self._end_job()
                return None
        return result, 0, returned

    def _end_job(self) -> None:
        assert self._interpreter
        self._typed[:0] = self._interpreter.take_unread()
        self._at_prompt, self._interrupted_at = True, None
        if not self._repl.jobs:
            self._repl.prompt()
        self._take_input()

    def _take_input(self) -> None:
        if not self._interpreter:
            self.from_host.take()
            return
        self._typed += self.from_host.take()
        while self._at_prompt and self._typed and not self._repl.jobs:
            self._repl.take(self._typed.pop(0))
        if self._at_prompt and self._repl.jobs:
            mode, self._job = self._repl.jobs.popleft()
            self._pending, self._ready_at = (len(self._job) << 2 | mode, 0, b""), self.clock.now
            self._at_prompt = False
        if self._typed and not self._at_prompt and not self._repl.jobs and self._interpreter:
            if CTRL_C in self._typed:
                self._interrupted_at = time.monotonic()
                if self._pending and self._operation == wire.SLEEP:
                    self._ready_at = self.clock.now
            self._interpreter.type_in(bytes(self._typed).replace(bytes((CTRL_C,)), b""))
            self._typed.clear()
