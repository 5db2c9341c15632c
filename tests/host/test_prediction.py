"""The U that `config check` predicts, against runs on the virtual stand and on stands of odd sizes."""

import statistics

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydrostand.core.kinds import series_key
from hydrostand_host.prediction.table import prediction_lines
from hydrostand_host.prediction.uncertainty import can_predict, predict
from hydrostand_host.stand.load import preset_names
from tests.host.link.stands import hydrostand
from tests.large_stands import LARGE
from tests.stands import preset, variant, whole_lab, whole_lab_on

L_MIN = 1 / 60_000


def two_fittings(**keys):
    return variant(
        measure={"zero_s": 20},
        element=lambda elements: elements[:2],
        sensor=lambda sensors: [sensor | keys for sensor in sensors[:3]],
    )


def coarse():
    return two_fittings(range_kpa=[0, 1000], offset_pa=15_000)


@pytest.mark.parametrize("name", ["fittings", "friction", "outlets", "meters", "coarse"])
def test_the_prediction_is_near_the_u_of_a_lab(name):
    file = coarse() if name == "coarse" else variant(name)
    runs, _ = whole_lab_on(file) if name == "coarse" else whole_lab(name)
    indexes = {element.name: index for index, element in enumerate(file.stand.element)}
    ratios = [
        predict(file.stand, index, run["Q"]["value"]).expanded / element[series_key(element)]["U"]
        for run in runs
        for element in run["elements"]
        if run.get("Q") and can_predict(file.stand, index := indexes[element["name"]])
    ]
    assert len(ratios) >= 6
    assert 0.75 < statistics.median(ratios) < 1.35, ratios
    assert 1 / 3 < min(ratios) <= max(ratios) < 2, ratios


@pytest.mark.parametrize(
    ("name", "index", "l_min", "handbook"),
    [("fittings", 2, 10, 3), ("friction", 1, 200, 4), ("outlets", 1, 2, 0.82), ("meters", 1, 10, 0.62)],
)
def test_the_made_up_readings_give_the_handbooks_value(name, index, l_min, handbook):
    assert predict(preset(name).stand, index, l_min * L_MIN).value == pytest.approx(handbook, rel=0.003)


def test_a_coarse_sensor_and_a_small_range_are_pointed_out():
    def table(file):
        return "\n".join(prediction_lines(file.stand, [2, 20]))

    assert "! U is more" in table(coarse())
    assert "! U is more" not in table(two_fittings())
    assert "off scale:" in table(two_fittings(range_kpa=[0, 1]))


def test_the_command_takes_flows():
    said = hydrostand("config", "check", "fittings", "--flow", "4.4", "--flow", "7")
    assert (said.status, "4.4 L/min" in said.out, "7 L/min" in said.out) == (0, True, True)
    for bad in ("0", "-1", "nan", "inf"):
        assert hydrostand("config", "check", "fittings", "--flow", bad).status == 2


@pytest.mark.parametrize("name", [*LARGE, *preset_names()])
def test_every_stand_gets_a_row_for_each_element_at_any_flow(name):
    stand = (LARGE[name]() if name in LARGE else preset(name)).stand
    for flows in ((), (0.001, 1_000_000)):
        lines = list(prediction_lines(stand, flows))
        for index, element in enumerate(stand.element):
            assert any(line.startswith(element.name) for line in lines) == can_predict(stand, index)


def _powers(least, most):
    return st.integers(least, most).map(lambda power: 10.0**power)


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    name=st.sampled_from(["fittings", "friction", "outlets", "meters"]),
    bore=_powers(0, 3),
    low=st.sampled_from([-10_000, -1, 0, 5]),
    span=_powers(-9, 3),
    pulses=st.none() | _powers(-3, 5),
    stop=st.sampled_from(["auto", "time", "volume"]),
    level=st.sampled_from([-100_000, 0, 100_000]),
    flow=st.none() | _powers(-3, 6),
)
def test_no_valid_size_stops_the_check(name, bore, low, span, pulses, stop, level, flow):
    def resized(element):
        return element | {"bore_mm": [2 * bore, bore] if element["kind"] == "meter" else bore}

    file = variant(
        name,
        element=lambda elements: [resized(each) for each in elements[:2]],
        sensor=lambda sensors: [each | {"range_kpa": [low, low + span]} for each in sensors],
        measure={"stop": stop} | ({"zero_level_mm": level} if level else {}),
        **({"flow_meter": {"type": "hall", "pulses_per_litre": pulses}} if pulses else {}),
    )
    assert list(prediction_lines(file.stand, [flow] if flow else ()))
