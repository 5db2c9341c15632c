"""Random presses with random faults, and a long day."""

import os
import random

import pytest

from hydrostand_host.sim import labs, procedures
from hydrostand_host.sim.board import POWER_ON
from hydrostand_host.sim.faults import ENODEV, ETIMEDOUT, Faults
from hydrostand_host.sim.virtual_stand import BUTTONS
from hydrostand_host.stand.load import preset_names
from tests.stands import at_stand, complaints, heap, on_board, read_log, variant, with_heap_probe

pytestmark = pytest.mark.soak

SOAK = os.environ.get("HYDROSTAND_SOAK") == "1"
SEEDS = range(4 if SOAK else 1)
PRESSES = 5000 if SOAK else 100  # for each preset and seed
HOURS = 8 if SOAK else 0
_TAKING_TIME = ("hands_off", "keep_still", "tank_stop", "falling")
_WEIGHTS = (2, 2, 3, 5)  # OK is pressed most often, to get deep into the menus


def mend(stand):
    vars(stand.faults).update(vars(Faults()))


def disturb(stand, rng):
    faults, plant = stand.faults, stand.plant
    sensor = "-".join(rng.choice(stand.file.stand.sensor).taps)
    tap = sensor.partition("-")[0]
    rng.choice(
        [
            lambda: faults.dead_sensors.update({sensor: rng.choice((ENODEV, ETIMEDOUT, 263))}),
            lambda: faults.latched_sensors.add(sensor),
            lambda: faults.shorted_branches.add(sensor),
            lambda: faults.dead_multiplexers.add(rng.choice((0x70, 0x71))),
            lambda: faults.air.add(tap),
            lambda: faults.drift_pa_per_s.update({tap: rng.uniform(-50, 50)}),
            lambda: setattr(faults, "thermistor", rng.choice(("open", "short"))),
            lambda: setattr(
                faults, rng.choice(("meter_dead", "unsteady_flow", "display_missing", "slow_closure")), True
            ),
            stand.hardware.sensor_bus.jam,
            plant.slam,
            *[lambda: setattr(plant, "throttle", rng.choice((0, 0.01, rng.random(), 1)))] * 6,
            *[lambda: mend(stand)] * 6,
        ]
    )()


def recover(person):
    """From any screen, the first menu must be in reach."""
    stand = person.stand
    mend(stand)
    for button in BUTTONS:
        stand.hold(button, False)
    stand.run(4)
    if not any(stand.screen.keys):  # A measurement may have ended just now, and then it is being saved.
        stand.run(2)
    assert any(stand.screen.keys), stand.screen
    person.go_home()
    person.go_home()  # twice, because a hammer's capture takes the first press as Stop
    stand.run(1)
    person.language = "ru" if stand.screen.shows("Прошлые") else "en"
    assert person.sees("earlier_runs"), stand.screen
    assert not complaints(stand)


def reach_a_surge(person):
    """A surge needs a steady run and then a slam at the right time, which chance alone never gives."""
    recover(person)
    person.choose("lab_hammer")
    labs.begin(person)
    procedures.measure_hammer(person, 0.45)
    person.press("right")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("preset", preset_names())
def test_random_presses_and_faults_bring_no_crash_and_no_dead_end(preset, seed):
    rng, titles = random.Random(f"{preset} {seed}"), set()
    with at_stand(variant(preset, measure={"limit_s": 10}), seed) as person:
        stand, on_hammer_pages = person.stand, 0
        for number in range(1, PRESSES + 1):
            if rng.random() < 0.08:
                disturb(stand, rng)
            if rng.random() < 0.03:
                stand.hold(rng.choice(list(BUTTONS)), True)  # two at once; the next press of it lets go
            held = rng.choice((0.003, 0.9)) if rng.random() < 0.04 else 0.05
            stand.press(rng.choices(list(BUTTONS), _WEIGHTS)[0], held, rng.choice((0.01, 0.05, 0.2)))
            if number % 10 == 0:
                stand.run(2)  # without this, queued presses would fill the queue and later ones would be lost
            screen = stand.screen
            titles.add(screen.title[:6])
            if rng.random() < 0.2 and any(screen.shows(person.words(text)) for text in _TAKING_TIME):
                stand.run(rng.uniform(3, 11))
            if number % 100 == 50 and stand.plant.pipeline:
                reach_a_surge(person)
            on_hammer_pages += stand.screen.shows("2L/c") or "Δp" in stand.screen.text
            if number % 100 == 0:
                recover(person)
        assert stand.board.resets == [POWER_ON]
        log = read_log(stand.flash)
    assert not log.damage
    assert not [run["mismatch"] for run in log.runs if "mismatch" in run]
    assert len(titles) > 4
    assert on_hammer_pages > PRESSES // 100 or preset != "hammer"
    print(f"{PRESSES} presses, {len(log.runs)} runs saved, {on_hammer_pages} presses on a surge's pages")


@pytest.mark.parametrize("board", ["esp32", "esp32-s3-psram"])
def test_a_days_work_does_not_grow_the_heap(board):
    with at_stand(on_board(variant(), board), prepare=with_heap_probe) as person:
        stand, used = person.stand, []
        procedures.calibrate(person, [0.6] if SOAK else [])
        began = stand.seconds
        while stand.seconds < began + HOURS * 3600 or len(used) < 4:
            labs.line_lab(person, (0.55, 0.65) if SOAK else (0.65,))
            person.choose("earlier_runs")
            person.press("down", "ok", "right", "done", "back", "up")
            stand.run(200 if SOAK else 1)  # between groups
            used.append(heap(stand)[0])
        assert stand.board.resets == [POWER_ON]
    # The first labs load names that are never freed. After that, only memory held by stale pointers may vary.
    settled = used[2:]
    half = len(settled) // 2
    print(f"{len(used)} labs in {(stand.seconds - began) / 3600:.1f} h; heap in use {min(settled)} to {max(settled)}")
    if board == "esp32":  # Its heap holds the code of different steps at different times, so only the peaks compare.
        assert max(settled[half:]) < max(settled[:half]) + 2048
    else:  # All the code stays loaded, so even a small leak shows.
        assert min(settled[half:]) <= min(settled[:half]) + 64
        assert max(settled) - min(settled) < 2048
