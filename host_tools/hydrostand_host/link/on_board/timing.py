"""Runs the firmware's own loop with the sensors on."""

import gc
import time

import machine

from hydrostand.memory.collector import CollectingOften
from hydrostand.storage import config
from hydrostand.system.clock import Clock
from hydrostand.system.console import Console
from hydrostand.system.memo import Memo
from hydrostand.ui.panel import Panel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand_host.link.on_board.base import watchdog


def time_loop(milliseconds: int) -> "list[int]":
    """Returns the count of passes, their total µs, the longest pass, samples per sensor, elapsed ms and free heap."""
    ticks: Any = time
    with CollectingOften():  # The firmware starts in the same way.
        from hydrostand.system.app import App

        packed, stand, wiring = config.load()
        panel = Panel(machine, Clock(ticks), wiring)
        app = App(machine, panel, watchdog, Console(), Memo(machine.RTC()), (packed, stand, wiring))
    sampler = app.instruments.sampler
    app.start()
    began, passes, total, longest = app.clock.now(), 0, 0, 0
    sampler.want(milliseconds)
    while app.clock.now() - began < milliseconds:
        start = ticks.ticks_us()
        drawing = app.step()
        took = ticks.ticks_diff(ticks.ticks_us(), start)
        passes, total, longest = passes + 1, total + took, max(longest, took)
        if not drawing:
            app.rest()
    samples = sampler.visits // max([station.chip.steps for station in sampler.stations] + [1])
    gc.collect()
    return [passes, total, longest, samples, app.clock.now() - began, gc.mem_free()]  # type: ignore[attr-defined]
