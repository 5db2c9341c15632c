"""Virtual stands on serial ports, and logs to put on them."""

import io
import sys
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from unittest import mock

import pytest
import serial

from hydrostand_host import cli
from hydrostand_host.sim import procedures
from hydrostand_host.sim.operator import Operator
from hydrostand_host.sim.serial_port import SerialPort
from hydrostand_host.sim.virtual_stand import VirtualStand, installed_flash
from tests.stands import preset

SPEED = 8  # at a higher speed, a short stall of the computer could trip the board's watchdog


def flash_with(files=None, name="fittings"):
    flash = installed_flash(preset(name))
    flash.put(files or {})
    return flash


@contextmanager
def switched_on(flash=None, name="fittings", seed=1):
    with VirtualStand(preset(name), seed, flash) as stand:
        stand.switch_on()
        yield stand


@contextmanager
def plugged_in(flash=None, name="fittings", seed=1, baud=None, speed=SPEED):
    with switched_on(flash, name, seed) as stand, SerialPort(stand, baud, speed) as port:
        yield port


def files_on(port, under="/"):
    with port.lock:
        return port.stand.flash.files(under)


def firmware_answers(port):
    with serial.Serial(port.path, timeout=10) as line:
        line.write(b"?")
        return line.read_until(b"#hydrostand idle").endswith(b"idle")


def start_lab(stand):
    person = Operator(stand)
    person.choose("lab_fitting")
    procedures.zero(person)
    return person


def spoiled(data, at):
    return data[:at] + bytes([data[at] ^ 0x40]) + data[at + 1 :]


@dataclass
class Outcome:
    status: int
    out: str
    err: str


def hydrostand(*arguments, typed=""):
    """The command line, in this process."""
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "argv", ["hydrostand", *map(str, arguments)]),
        mock.patch.object(sys, "stdin", io.StringIO(typed)),
        redirect_stdout(out),
        redirect_stderr(err),
        pytest.raises(SystemExit) as ending,
    ):
        cli.main()
    return Outcome(ending.value.code, out.getvalue(), err.getvalue())


def wait_until(port, condition):
    deadline = time.monotonic() + 60
    while True:
        with port.lock:
            if condition():
                return
        assert time.monotonic() < deadline
        time.sleep(0.01)
