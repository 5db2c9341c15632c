"""Every deadline holds on a board five times slower than the model's."""

import os
import threading
from itertools import pairwise

import pytest

from hydrostand_host.link import deadlines
from hydrostand_host.sim import procedures
from hydrostand_host.sim.board import WATCHDOG_RESET
from hydrostand_host.sim.flash import Flash
from hydrostand_host.sim.serial_port import SerialPort
from tests.host.link.stands import hydrostand, switched_on
from tests.stands import at_stand, enter_lab, last_run, log_of

SOAK = os.environ.get("HYDROSTAND_SOAK") == "1"


@pytest.mark.soak
def test_a_first_install_and_every_other_command(tmp_path, mocker):
    """A soak runs this in real time.

    Otherwise only the flash is slow, and simulated time runs fast. That still tests the watchdogs.
    """
    flash = Flash()
    flash.put(log_of(40))
    flash.slowness = deadlines.MARGIN
    with switched_on(flash) as stand:
        stand.board.slowdown = 100 * deadlines.MARGIN * SOAK
        moments, put = [], stand.board.to_host.put
        mocker.patch.object(stand.board.to_host, "put", lambda data: (moments.append(stand.seconds), put(data)))
        commands = [
            ["install"],
            ["config", "push", "meters"],
            ["pull", "--out", tmp_path],
            ["erase", tmp_path, "--yes"],
        ]
        with SerialPort(stand, *((115_200, 1) if SOAK else (None, 8))) as port:
            for command in [
                *commands,
                ["install", "--stand", "fittings"],
                ["watch", "--seconds", 0],
                *[["doctor"]] * SOAK,
            ]:
                said = hydrostand(*command, "--port", port.path)
                assert said.status == 0, said
    assert WATCHDOG_RESET not in stand.board.resets
    longest = max(later - earlier for earlier, later in pairwise(moments))
    print(f"\nthe longest silence of a board {deadlines.MARGIN} times slower: {longest:.1f} s")


def test_a_save_that_is_silent_for_long_is_not_interrupted(tmp_path):
    with at_stand() as person:
        stand = person.stand
        enter_lab(person)
        procedures.start_steady_run(person, 0.85)
        writes = stand.flash.writes
        while stand.flash.writes == writes:
            stand.run(0.02)
        with SerialPort(stand, None, speed=0) as port:  # it stands still in the middle of the write
            threading.Timer(deadlines.IMPATIENT_S + 1, setattr, (port, "speed", 4)).start()
            said = hydrostand("pull", "--out", tmp_path, "--port", port.path)
        assert "Waiting for" in said.err
        assert said.status == 0 or "is measuring" in said.err
        assert last_run(person)["run"] == 1


def test_the_host_outwaits_the_watchdog_which_outwaits_a_slow_board():
    with at_stand() as person:
        assert deadlines.NO_FIRMWARE_S > person.stand.board.watchdog_us / 1e6 > 2 * deadlines.MARGIN
