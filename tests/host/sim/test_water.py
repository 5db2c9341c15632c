"""The simulated water against closed forms, and its noise against what the docs say of it."""

import ast
import math
from pathlib import Path
from statistics import fmean

import pytest

from hydrostand_host.sim import water
from hydrostand_host.sim.rig import Rig
from hydrostand_host.sim.virtual_stand import VirtualStand
from tests.stands import variant

EXACT = {"bore_mm": 0, "length_mm": 0}


def test_the_water_shares_no_code_with_the_core():
    trees = [ast.parse(path.read_text("utf-8")) for path in Path(water.__file__).parent.glob("*.py")]
    imported = {node.module for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    assert "iapws" in imported
    assert not [module for module in imported if module.partition(".")[0] == "hydrostand"]


def test_errors_are_drawn_over_the_stated_limits_and_not_past_them():
    stands = [VirtualStand(variant(), seed) for seed in range(60)]
    bores = [1000 * stand.plant.line.parts[0].bores[0] - 16 for stand in stands]
    factors = [stand.hardware.meters[27].per_m3(1e-4) / 450_000 - 1 for stand in stands]
    assert 0.08 < max(map(abs, bores)) <= 0.1
    assert 0.07 < max(map(abs, factors)) <= 0.1
    assert abs(fmean(bores)) < 0.025


def test_the_surge_is_joukowskys_with_kortewegs_wave_speed():
    stand = VirtualStand(variant("hammer", accuracy=EXACT | {"modulus_pct": 0, "restraint_pct": 0}), rig=Rig())
    plant = stand.plant
    plant.celsius = 20
    plant.set_flow(40)
    stand.run(8)
    before, heads = plant.head("p"), []
    plant.slam()
    for _ in range(400):
        stand.run(0.0005)
        heads.append(plant.head("p") - before)
    speed, velocity = 1370.85, 40 / 60_000 / (math.pi * 0.053**2 / 4)
    assert max(heads) == pytest.approx(speed * velocity / 9.81, rel=0.005)
    falls = [step for step in range(1, 400) if heads[step - 1] > 0 >= heads[step]]
    assert (falls[1] - falls[0]) * 0.0005 == pytest.approx(4 * 33.5 / speed, rel=0.01)


def test_a_tank_drains_as_torricelli_says():
    stand = VirtualStand(variant("outlets", accuracy=EXACT | {"tank_pct": 0}))
    stand.plant.tank.level = 0.17 + 0.4
    stand.run(60)
    mu = stand.plant.truth()["orifice"]["mu"]
    fall = mu * math.pi * 0.01**2 / 4 * math.sqrt(2 * 9.81) / (2 * 0.04) * 60
    assert math.sqrt(stand.plant.tank.level - 0.17) == pytest.approx(math.sqrt(0.4) - fall, rel=0.001)
