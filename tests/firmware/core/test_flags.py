"""Labels and flags on either side of their limits, and impossible input."""

import math

import pytest
from fluids import fittings, friction

from hydrostand.core.fixed import ONE
from hydrostand.core.flags import mask_of
from tests.firmware.core.drawing import TWO_G, Draw, area, by_hand, millionths, reading
from tests.firmware.core.exact import core_water
from tests.firmware.core.working import readings_of, worked

NU = core_water(20)["viscosity"]
FITTING = {"kind": "fitting", "shape": "other", "taps": ["a", "b"], "bore_mm": [20]}
PIPE = {"kind": "pipe", "taps": ["a", "b"], "bore_mm": [20], "length_mm": 20_000}
OUTLET = {"kind": "outlet", "shape": "orifice", "taps": ["a"], "bore_mm": [10], "axis_mm": 170, "drop_mm": 170}
VENTURI = {"kind": "meter", "shape": "venturi", "taps": ["a", "b"], "bore_mm": [50, 25], "mu": 0.95, "alpha": 1.05}
HAMMER = {"kind": "hammer", "taps": ["a"], "bore_mm": [53], "wall_mm": 3.5, "length_mm": 33_500}
HAMMER["wall_modulus_gpa"] = 196.2


def at_reynolds(element, reynolds, velocity_heads=1, level=1):
    bore = min(element["bore_mm"])
    v = reynolds * NU / (bore / 1000)
    return worked(by_hand(element, v * area(bore), {"a": level, "b": level - velocity_heads * v * v / TWO_G}))


def number(result, key):
    return result.values[key].raw / ONE


@pytest.mark.parametrize(
    ("keys", "reynolds", "holds"),
    [
        ({"shape": "expansion", "bore_mm": [20, 40]}, 3499, False),
        ({"shape": "expansion", "bore_mm": [20, 40]}, 3501, True),
        ({"shape": "expansion", "bore_mm": [20, 40], "reference": 0.6}, 3000, True),
        *(
            ({"shape": "diffuser", "bore_mm": [20, 40], "angle_deg": angle}, 1e4, holds)
            for angle, holds in ((4.9, False), (5, True), (20, True), (20.1, False))
        ),
        *(
            ({"shape": "bend", "radius_mm": radius}, 1e4, holds)
            for radius, holds in ((19, False), (20, True), (200, True), (201, False))
        ),
        ({"shape": "bend", "radius_mm": 40, "angle_deg": 90}, 1e4, True),
        ({"shape": "bend", "radius_mm": 40, "angle_deg": 9}, 1e4, False),
        ({"shape": "mitre", "angle_deg": 141}, 1e4, False),
        ({"shape": "confuser", "bore_mm": [40, 20], "angle_deg": 9}, 1e4, False),
    ],
)
def test_handbook_range(keys, reynolds, holds):
    result = at_reynolds(FITTING | keys, reynolds)
    assert "reference" in result.values
    assert ("handbook_out_of_range" not in result.flags) == holds


def test_sudden_expansion_agrees_with_the_fluids_library():
    result = at_reynolds(FITTING | {"shape": "expansion", "bore_mm": [16, 39]}, 1e4)
    assert number(result, "reference") == pytest.approx(fittings.diffuser_sharp(0.016, 0.039))


@pytest.mark.parametrize(
    ("reynolds", "regime"), [(2299, "laminar"), (2301, "transitional"), (3999, "transitional"), (4001, "turbulent")]
)
def test_regime(reynolds, regime):
    assert at_reynolds(FITTING, reynolds).labels["regime"] == regime


@pytest.mark.parametrize(
    ("reynolds", "zone", "flags"),
    [
        (2299, "laminar", ["no_roughness"]),
        (2301, "transitional", ["roughness_overstated"]),
        (3999, "transitional", ["roughness_overstated"]),
        (4001, "smooth", ["roughness_overstated"]),
        (19_900, "smooth", ["roughness_overstated"]),
        (20_100, "mixed", ["roughness_overstated"]),
        (499_000, "mixed", ["roughness_overstated"]),
        (501_000, "rough", []),
    ],
)
def test_zones_of_a_pipe_with_d_over_roughness_of_1000(reynolds, zone, flags):
    result = at_reynolds(PIPE, reynolds, 1000 * friction.Colebrook(reynolds, 1e-3))
    assert (result.labels["zone"], result.flags) == (zone, flags)
    assert zone == "laminar" or number(result, "d_over_roughness") == pytest.approx(1000, rel=1e-6)


def test_a_pipe_smoother_than_smooth_has_no_roughness():
    result = at_reynolds(PIPE, 2e4, 990 * friction.Colebrook(2e4, 0))
    assert "no_roughness" in result.flags
    assert not {"roughness", "d_over_roughness"} & set(result.values)


@pytest.mark.parametrize(
    ("drop", "flags"),
    [
        (0.00083, []),
        (0.00081, ["below_resolution"]),
        (-0.00081, ["negative_loss", "below_resolution"]),
        (-0.00083, ["negative_loss"]),
    ],
)
def test_a_small_or_negative_loss_keeps_its_sign(drop, flags):
    """Two heads of ±0.5 mm give U = 0.816 mm."""
    result = worked(by_hand(FITTING, 1e-4, {"a": 0.5, "b": 0.5 - drop}))
    assert (result.flags, number(result, "dH")) == (flags, pytest.approx(drop))


@pytest.mark.parametrize(("spare", "flags"), [(2.01, []), (1.99, ["cavitation_risk"])])
def test_cavitation_risk(spare, flags):
    water, head = core_water(20), (1e5 * NU / 0.02) ** 2 / TWO_G
    boiling = (water["vapour"] - 101325) / (water["density"] * 9.81)
    assert at_reynolds(FITTING, 1e5, 3, level=boiling + (3 + spare) * head).flags == flags


def falling(levels):
    case = by_hand(OUTLET | {"tank_area_cm2": 400}, None, {})
    return case | {"series": [[2000 * step, reading(level, 0.0005)] for step, level in enumerate(levels)]}


def test_falling_head_gives_the_mu_that_emptied_the_tank():
    rate = 0.61 * area(10) * math.sqrt(TWO_G) / (2 * 0.04)
    result = worked(falling([0.17 + (0.6 - rate * 2 * step) ** 2 for step in range(20)]))
    assert (number(result, "mu"), result.flags) == (pytest.approx(0.61), [])


HEADS = {"a": 0.5, "b": 0.4}
IMPOSSIBLE = [
    *(
        (by_hand(element, flow, HEADS, {"dp": 3e5}), flag, keys)
        for flow, flag in ((0, "no_flow"), (-1e-4, "no_flow"), (None, "missing_reading"))
        for element, keys in ((FITTING, ""), (PIPE, ""), (OUTLET, ""), (VENTURI, ""), (HAMMER, "c phase"))
    ),
    (by_hand(FITTING, 0.99e-4 * area(20), HEADS), "out_of_range", ""),
    (by_hand(FITTING, 101 * area(20), HEADS), "out_of_range", ""),
    (by_hand(PIPE, 1e-4, HEADS, celsius=81), "no_temperature", "v dh lambda"),
    (by_hand(PIPE, 1e-4, {"a": 0.5}), "missing_reading", "v"),
    (by_hand(OUTLET, 1e-4, {"a": 0.16}), "head_below_axis", ""),
    (by_hand(OUTLET, 1e-4, {"a": 0.171}), "head_below_axis", ""),
    (by_hand(OUTLET, 1e-4, HEADS, {"x": 0}), "impossible_result", "H mu"),
    (falling([0.4, 0.3, 0.2, 0.1]), "head_below_axis", ""),
    (falling([0.4] * 8), "no_flow", ""),
    (falling([0.4, 0.41, 0.42, 0.43]), "no_flow", ""),
    (falling([0.4, 0.38, 0.36]), "missing_reading", ""),
    (by_hand(VENTURI | {"bore_mm": [25, 50]}, 1e-4, HEADS), "impossible_result", ""),
    (by_hand(VENTURI | {"bore_mm": [25, 25]}, 1e-4, HEADS), "impossible_result", ""),
    (by_hand(VENTURI, 1e-4, {"a-b": -0.1}), "negative_loss", "A dh"),
    (by_hand(VENTURI, 1e-4, {"a-b": 0}), "below_resolution", "A dh"),
    (by_hand(HAMMER, 1e-3, {}, {"dp": 0}), "no_surge", "c phase v dp_theory"),
    (Draw(0).surge() | {"trace": [900] * 1000}, "no_surge", "c phase v dp_theory"),
]


@pytest.mark.parametrize(("case", "flag", "left"), IMPOSSIBLE)
def test_impossible_input_gives_a_flag_and_no_number_that_rests_on_it(case, flag, left):
    result = worked(case)
    assert (result.flags, set(result.values)) == ([flag], set(left.split()))


@pytest.mark.parametrize(
    ("element", "flow", "keyed", "key"),
    [(OUTLET, 2.4e-4, {}, "mu"), (OUTLET, 1.2e-4, {"x": 0.55}, "phi"), (VENTURI, 9e-4, {}, "Cd")],
)
def test_a_coefficient_well_above_one_is_flagged(element, flow, keyed, key):
    result = worked(by_hand(element, flow, HEADS, keyed))
    assert result.flags == ["impossible_result"]
    assert number(result, key) > 1


@pytest.fixture
def logged():
    """A run of 50 pulses a second, with everything calibrated."""
    case = Draw(0).on_sensors(by_hand(FITTING, 1e-4, HEADS))
    case["stand"]["flow_meter"] = millionths({"pulses_per_litre": 500, "accuracy_pct": 10, "range_l_min": [1, 30]})
    case["measured"].pop("tank", None)
    case["measured"]["pulses"] = [500, 10_000, 10]
    calibration = {"zero": [[400_000, 50]] * 2, "gain": [[10**6, 100]] * 2, "thermistor": 0}
    case["measured"]["calibration"] = calibration | {"meter": [[2500, 50_000, 10, 5000, 50_000]]}
    return case


@pytest.mark.parametrize(
    ("missing", "flags"),
    [
        ("", []),
        ("zero", ["not_zeroed"]),
        ("gain", ["gain_nominal"]),
        ("meter", ["meter_nominal"]),
        ("thermistor", ["thermistor_nominal"]),
    ],
)
def test_a_missing_calibration_is_named(logged, missing, flags):
    logged["measured"]["calibration"].pop(missing, None)
    assert readings_of(logged).flags == flags


@pytest.mark.parametrize(
    ("calibrated", "pulses", "out"),
    [
        (True, 574, False),
        (True, 576, True),
        (True, 424, True),
        (False, 2490, False),
        (False, 2510, True),
        (False, 80, True),
    ],
)
def test_meter_range(logged, calibrated, pulses, out):
    logged["measured"]["pulses"][0] = pulses
    if not calibrated:
        del logged["measured"]["calibration"]["meter"]
    assert ("meter_out_of_range" in readings_of(logged).flags) == out


@pytest.mark.parametrize("flag", ["sensor_failed", "tap_out_of_range"])
def test_a_failed_sensor_gives_no_head(logged, flag):
    logged["measured"]["sensors"][1] = [None, None, mask_of([flag])]
    result = worked(logged)
    assert (result.flags, set(result.values)) == ([flag], {"v1", "v2"})


def test_a_sensors_note_reaches_its_element(logged):
    logged["measured"]["sensors"][1][2] = mask_of(["air_suspected"])
    assert worked(logged).flags == ["air_suspected"]


def test_a_meters_own_output_gives_its_flow(logged):
    logged["element"] = {"name": "m", "kind": "meter", "shape": "indicator"}
    logged["stand"]["sensors"][1] = {"element": "m"}
    logged["measured"]["sensors"][1] = [11_000, 100, 0]  # hundredths of a mL/s
    analogue = worked(logged).values["Q_meter"]
    assert (analogue.raw / ONE, analogue.expanded() / ONE) == pytest.approx(
        (1.1e-4, 2 * math.hypot(1.1e-6 / 3**0.5, 1e-6))
    )
    logged["stand"]["counters"] = [millionths({"element": "m", "pulses_per_litre": 10})]
    logged["measured"]["counters"] = [[9, 10_000, 10]]
    assert number(worked(logged), "error_pct") == pytest.approx(10)
    logged["measured"]["counters"] = [None]
    assert worked(logged).flags == ["sensor_failed"]
