from datetime import datetime

import pytest

from hydrostand_host.errors import BadInput
from hydrostand_host.link import board_config, install
from hydrostand_host.link.session import Identity
from hydrostand_host.sim.serial_port import SerialPort
from hydrostand_host.stand.load import load_stand
from tests.stands import at_stand, variant


def board_called(machine):
    return Identity("a4cf12", machine, (1, 26, 0), 6, datetime(2000, 1, 1))


@pytest.mark.parametrize("machine", ["Generic ESP32 module with ESP32", "TinyPICO with ESP32-PICO-D4"])
def test_a_classic_esp32_takes_the_default_pins(machine):
    assert board_config.check_chip(board_called(machine), load_stand("fittings").board) is None


@pytest.mark.parametrize("machine", ["Generic ESP32S3 module with ESP32S3", "TinyS3 with ESP32-S3-FN8"])
@pytest.mark.parametrize("send", [board_config.push_config, install.install])
def test_pins_for_another_chip_are_refused_and_nothing_is_sent(machine, send, mocker):
    mocker.patch("hydrostand_host.link.session.Identity", return_value=board_called(machine))
    with at_stand() as person:
        before = person.stand.flash.files()
        with SerialPort(person.stand, baud=None, speed=5) as port, pytest.raises(BadInput, match="is an esp32s3"):
            send(port.path, variant("outlets"))
        assert person.stand.flash.files() == before
