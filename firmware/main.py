"""Start-up: hands the board's `machine` and `time` to the firmware, which imports neither."""

import time

import machine

from hydrostand import supervisor

supervisor.run(machine, time)
