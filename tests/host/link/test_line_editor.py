"""The console against MicroPython's own line editor, which the unix port shares with the ESP32."""

import os
import select
import subprocess
import time
import tty
from contextlib import contextmanager

import pytest

from hydrostand_host.link import deadlines
from hydrostand_host.link.console import PROMPT, Console
from hydrostand_host.sim.repl import Repl
from hydrostand_host.sim.requirements import micropython_command


class Terminal:
    name = "a terminal"

    def __init__(self, master):
        self._master = master

    def send(self, data):
        os.write(self._master, data)

    def arrived(self):
        return os.read(self._master, 4096) if select.select([self._master], [], [], 0)[0] else b""

    def heard_until(self, ending):
        heard, deadline = b"", time.monotonic() + 30
        while not heard.endswith(ending):
            assert time.monotonic() < deadline, heard
            heard += self.arrived()
            time.sleep(0.002)
        return heard


@contextmanager
def real_prompt(home):
    master, slave = os.openpty()
    tty.setraw(slave)
    terminal, environment = Terminal(master), os.environ | {"HOME": str(home)}
    with subprocess.Popen(micropython_command(), stdin=slave, stdout=slave, stderr=slave, env=environment) as process:
        try:
            terminal.heard_until(PROMPT)
            yield terminal
        finally:
            process.kill()
            os.close(master)
            os.close(slave)


@pytest.mark.parametrize("left", [b"", b"half a line", b"???\x02\x02?\x02"], ids=["empty", "typed", "cursor moved"])
def test_a_real_prompt_is_recognised(tmp_path, mocker, left):
    mocker.patch.multiple(deadlines, NO_FIRMWARE_S=5, NOISY_S=5)
    with real_prompt(tmp_path) as terminal:
        terminal.send(left)
        assert Console(terminal).state() == PROMPT


@pytest.mark.parametrize(
    "typed",
    [b"\x02", b"?\x02?", b"?\x15\x02?", b"ab\x02\x15\x02", b"ab\x02\x0b\x15\x02", b"a\x01", b"a\x01\x04\x02", b"a\x03"],
)
def test_the_virtual_stand_prompts_when_the_real_editor_does(tmp_path, typed):
    said = []
    model = Repl(said.append, lambda: None)
    for byte in typed:
        model.take(byte)
    with real_prompt(tmp_path) as terminal:
        terminal.send(typed + b"\x0b~")
        heard = b""
        while b"~" not in heard:
            heard += terminal.arrived()
    assert b"".join(said).count(PROMPT) == heard.count(PROMPT)
