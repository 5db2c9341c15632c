"""Boards that answer with their ROM's messages, and not with MicroPython."""

import os
import select
import threading
import tty
from contextlib import contextmanager

import pytest

from hydrostand_host.link import deadlines
from tests.host.link.stands import hydrostand

WAITING = b"rst:0x1 (POWERON),boot:0x22 (DOWNLOAD(USB/UART0))\r\nwaiting for download\r\n"
BLANK = b"rst:0x1 (POWERON),boot:0x8 (SPI_FAST_FLASH_BOOT)\r\ninvalid header: 0xffffffff\r\n"
S3, C3, CLASSIC = b"ESP-ROM:esp32s3-20210327\r\n", b"ESP-ROM:esp32c3-api1-20210207\r\n", b"ets Jun  8 2016 00:22:57\r\n"


@contextmanager
def port_that_says(text):
    """A port that sends `text` once, after the host has sent something."""
    master, slave = os.openpty()
    tty.setraw(slave)
    speaker = threading.Thread(target=lambda: select.select([master], [], [], 60)[0] and os.write(master, text))
    speaker.start()
    yield os.ttyname(slave)
    speaker.join()
    os.close(slave)
    os.close(master)


def erase_commands(said):
    return [line.split()[4] for line in said.err.splitlines() if "erase-flash" in line]


@pytest.mark.parametrize(("banner", "chips"), [(S3, ["esp32s3"]), (CLASSIC, ["esp32"]), (C3, []), (b"", [])])
def test_install_names_the_boot_loader_without_waiting_and_only_its_own_chip(banner, chips):
    with port_that_says(banner + WAITING) as port:
        said = hydrostand("install", "--port", port)
    assert (said.status, "waiting for download" in said.err, "Waiting for /" in said.err) == (1, True, False)
    assert erase_commands(said) == chips


def test_the_other_commands_name_it_too():
    with port_that_says(S3 + WAITING) as port:
        said = hydrostand("doctor", "--port", port)
    assert (said.status, "BOOT" in said.err, erase_commands(said)) == (1, True, [])


def test_a_blank_s3_gets_its_own_commands_whatever_the_stand_file_says(mocker):
    mocker.patch.multiple(deadlines, NO_FIRMWARE_S=0.1, SILENCE_S=0.2)
    with port_that_says(S3 + BLANK) as port:
        said = hydrostand("install", "--stand", "fittings", "--port", port)
    assert erase_commands(said) == ["esp32s3"]
    assert ("write-flash 0x0 " in said.err, "SPIRAM_OCT" in said.err) == (True, True)
