"""The same seed gives the same lab, to the microsecond and the byte."""

import os
import signal
import threading

import pytest

from hydrostand_host.sim import procedures
from hydrostand_host.sim.interpreter import Interpreter
from tests.stands import at_stand, enter_lab, variant


def lab(preset, prepare=None):
    with at_stand(variant(preset, measure={"volume_l": 3}), prepare=prepare) as person:
        enter_lab(person)
        procedures.measure_line(person, 0.9)
        return person.stand.clock.now, person.stand.flash.files("/log")


def test_a_computer_that_stalls_changes_nothing():
    def stalling(stand):
        def stall():
            process = stand.board._interpreter._process.pid
            os.kill(process, signal.SIGSTOP)
            threading.Timer(3.2, os.kill, (process, signal.SIGCONT)).start()

        stand.clock.after(0.7, stall)

    assert lab("meters", stalling) == lab("meters")


@pytest.mark.parametrize("preset", ["fittings", "friction"])
def test_what_the_interpreter_does_by_itself_changes_nothing(preset, mocker):
    replies = mocker.patch.object(Interpreter, "reply", count_of(Interpreter.reply))
    quick, exchanges = lab(preset), replies.calls
    assert lab(preset, lambda stand: setattr(stand.board, "shortcuts", False)) == quick
    assert replies.calls - exchanges > exchanges


def count_of(method):
    def counted(*arguments):
        counted.calls += 1
        return method(*arguments)

    counted.calls = 0
    return counted
