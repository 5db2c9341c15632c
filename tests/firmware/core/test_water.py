from functools import cache

import pytest
from iapws import IAPWS95
from iapws.iapws97 import _PSat_T

from hydrostand.core.fixed import ONE
from hydrostand.core.flags import Unavailable
from hydrostand.core.value import ratio
from hydrostand.core.water import Water
from tests.firmware.core.exact import PROPERTIES, core_water

LIMITS = {"density": 2e-4, "viscosity": 2e-3, "vapour": 1e-2, "sound": 1e-3}


@cache
def true_water(celsius):
    kelvin = 273.15 + celsius
    water = IAPWS95(T=kelvin, P=0.101325)
    return dict(zip(PROPERTIES, (water.rho, water.nu, _PSat_T(kelvin) * 1e6, water.w), strict=True))


@pytest.mark.parametrize("key", PROPERTIES)
def test_slopes_match_iapws_to_a_hundredth_of_the_steepest(key):
    """They carry the temperature's uncertainty. Those of density and sound pass through zero."""
    ours, true = ([water(t + 2)[key] - water(t)[key] for t in range(0, 80, 2)] for water in (core_water, true_water))
    assert ours == pytest.approx(true, abs=max(map(abs, true)) / 100)


def test_water_matches_iapws_from_0_to_80_degrees():
    worst = dict.fromkeys(LIMITS, 0)
    for celsius in range(0, 81, 2):
        ours, true = core_water(celsius), true_water(celsius)
        worst = {key: max(worst[key], abs(ours[key] / true[key] - 1)) for key in LIMITS}
    print("\nworst relative error:", {key: f"{error:.1e}" for key, error in worst.items()})
    assert all(worst[key] < LIMITS[key] for key in LIMITS), worst
    # These two enter coefficients that are themselves held to 0.01 %.
    assert max(worst["density"], worst["viscosity"]) < 2e-5


@pytest.mark.parametrize("millicelsius", [-1, 80_001])
def test_no_water_outside_the_range(millicelsius):
    with pytest.raises(Unavailable, match="out_of_range"):
        Water(ratio(millicelsius, 1000))


def test_without_a_temperature_only_the_density_is_given():
    water = Water(None)
    assert water.density.raw / ONE == pytest.approx(true_water(20)["density"], rel=1e-5)
    for celsius in (4, 35):
        assert abs(water.density.raw / ONE - true_water(celsius)["density"]) < water.density.expanded() / ONE
    for ask in (water.vapour_pressure, water.sound_speed, lambda: water.reynolds(ratio(1), ratio(1))):
        with pytest.raises(Unavailable, match="no_temperature"):
            ask()
