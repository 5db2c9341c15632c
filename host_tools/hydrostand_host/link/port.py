"""Finds and opens the serial port, and gives every read and write a deadline."""

import errno
import re
import struct
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import serial
from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport
from serial.tools import list_ports

from hydrostand_host.errors import BadInput, Failure
from hydrostand_host.link import deadlines

BAUD = 115_200
SILENCE_S = deadlines.SILENCE_S

_VENDORS_DRIVER = re.compile("SLAB_USBtoUART|wchusbserial")  # on macOS, beside the system's own
_IN_USE = (errno.EBUSY, errno.EAGAIN)
_ONE_READ_S = 0.1  # a longer wait is made of many, since some drivers fail when an open port gets a new time-out


class LinkLost(Failure):
    def __init__(self, port: str) -> None:
        super().__init__(f"The board on {port} stopped answering. Check the cable and run the command again.")


class Port(SerialTransport):  # type: ignore[misc]
    """All its reads share one deadline: the waits since the last byte came may add up to SILENCE_S."""

    def __init__(self, name: str) -> None:
        super().__init__(name, baudrate=BAUD, timeout=_ONE_READ_S)
        self.name = name
        try:
            self.serial.write_timeout = deadlines.SILENCE_S
        except Exception:
            self.serial.close()
            raise
        self._silent_s, self._is_blocked = 0.0, False
        # mpremote reads for itself, and after a read that comes back empty it would try another.
        self._read_briefly, self.serial.read = self.serial.read, self._read_all

    def _read(self, count: int, longest_gap_s: float) -> bytes:
        """Returns fewer bytes after a gap of `longest_gap_s`. It waits the whole deadline for the first byte."""
        data = b""
        while len(data) < count and self._silent_s < (longest_gap_s if data else deadlines.SILENCE_S):
            more = self._read_briefly(count - len(data))
            data, self._silent_s = data + more, 0 if more else self._silent_s + _ONE_READ_S
        return data

    def _read_all(self, size: int = 1) -> bytes:
        data = self._read(size, deadlines.SILENCE_S)
        if len(data) < size:
            raise LinkLost(self.name)
        return data

    def read_until(self, min_num_bytes: int, ending: bytes, **_: Any) -> bytes:
        """Raises LinkLost on silence. mpremote's own method would print what it had read, or keep reading."""
        data, deadline = b"", time.monotonic() + deadlines.JOB_S
        while not data.endswith(ending):
            if time.monotonic() > deadline:
                raise LinkLost(self.name)
            data += self._read_all()
        return data

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Turns each error that pyserial and mpremote raise for a pulled cable into LinkLost."""
        try:
            yield
        except (OSError, TransportError, struct.error) as error:
            self._is_blocked |= isinstance(error, serial.SerialTimeoutException)
            raise LinkLost(self.name) from None

    def send(self, data: bytes) -> None:
        if self._is_blocked:  # a second write would wait as long as the first did
            raise LinkLost(self.name)
        with self.guarded():
            self.serial.write(data)

    def receive(self, count: int) -> bytes:
        """Returns fewer bytes if the line goes silent. It gives up early then, to leave time for asking again."""
        with self.guarded():
            return self._read(count, deadlines.SILENCE_S / deadlines.MARGIN)

    def arrived(self) -> bytes:
        with self.guarded():
            return bytes(self.serial.read(self.serial.in_waiting))


def find_port() -> str:
    ports = [port for port in list_ports.comports() if port.vid is not None]
    vendors: dict[str | None, Any] = {
        port.location: port for port in ports if _VENDORS_DRIVER.search(port.device) and port.location
    }
    found = sorted({(vendors.get(port.location, port) if vendors else port).device for port in ports})
    if not found:
        driver = "install the driver of its USB chip (CP210x or CH340)"
        if sys.platform == "linux":
            driver = "remove brltty if you need no braille display, since it takes over the CH340 and CP210x"
        raise Failure(
            f"No USB serial port was found. Plug the board in with a cable that carries data, {driver}, "
            "or name the port with --port."
        )
    if len(found) > 1:
        raise BadInput(f"There are several USB serial ports: {', '.join(found)}. Choose one with --port.")
    return found[0]


@contextmanager
def open_port(name: str | None) -> Iterator[Port]:
    name = name or find_port()
    try:
        port = Port(name)
    except ValueError as error:
        raise BadInput(f"--port {name} is not a port's name ({error}). Give one like COM3 or /dev/ttyUSB0.") from None
    except TransportError:
        raise Failure(_why_not(name)) from None
    except OSError as error:  # it opened, and then refused a setting
        raise Failure(_advice(name, error)) from None
    except Exception as error:
        if type(error).__module__ != "termios":  # checked by name, because Windows has no termios to import
            raise
        raise Failure(
            f"{name} opened, but its driver refused the settings. Unplug the board and plug it in again; "
            "on macOS, install the USB chip's own driver (CH34x or CP210x) and use the port that it adds."
        ) from None
    try:
        yield port
    finally:
        with suppress(OSError):  # mpremote drops RTS and DTR first, which fails once the cable is out
            port.close()
        port.serial.close()


def _why_not(name: str) -> str:
    """mpremote does not say why a port failed to open, so this opens it again to get the error."""
    try:
        serial.serial_for_url(name, baudrate=BAUD, exclusive=True).close()
    except OSError as error:
        return _advice(name, error)
    return f"{name} could not be opened at that moment. Try again."


def _advice(name: str, error: OSError) -> str:
    # On Windows pyserial gives no errno, only the name of the exception in its text.
    if re.search(r"None, 31\)|WinError 31\b", str(error)):
        return (
            f"Windows gives error 31 for {name}: the USB chip's driver does not work with this chip. "
            "In Device Manager, roll the CH340's driver back to an older one, then plug the board in again."
        )
    if error.errno in _IN_USE or "PermissionError" in str(error):
        return f"{name} is in use. Close the program that has it (Thonny, a terminal, another hydrostand)."
    if error.errno == errno.EACCES:
        return (
            f"You do not have permission to open {name}. "
            "Join the group that owns it (usually dialout), and log in again."
        )
    if error.errno == errno.ENOENT or "FileNotFoundError" in str(error):
        return f"There is no port {name}. Check the cable, or leave out --port to find the board automatically."
    return f"{name} cannot be opened as a serial port: {error}."
