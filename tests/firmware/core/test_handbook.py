"""The book's value and its spread, against the methods in `fluids`."""

import pytest
from fluids import fittings, flow_meter, friction

from hydrostand.core.fixed import ONE
from tests.firmware.core.drawing import area, by_hand
from tests.firmware.core.test_flags import FITTING, OUTLET, PIPE, at_reynolds, number
from tests.firmware.core.working import worked

REYNOLDS = (5500, 20_000, 100_000)


def holds(result, other):
    return abs(number(result, "reference") - other) <= result.values["reference"].expanded() / ONE


@pytest.mark.parametrize("reynolds", REYNOLDS)
def test_the_band_holds_millers_bends(reynolds):
    for bores in (0.5, 0.75, 1, 1.5, 2, 3, 5, 7, 10, 20):
        for angle in (5, 10, 30, 45, 60, 90, 120, 150, 180):
            result = at_reynolds(FITTING | {"shape": "bend", "radius_mm": 20 * bores, "angle_deg": angle}, reynolds)
            miller = fittings.bend_rounded(0.02, angle, rc=0.02 * bores, Re=reynolds, roughness=0, method="Miller")
            is_off_the_chart = angle < 10 or (angle >= 150 and bores == 0.5) or (angle == 180 and bores > 5)
            assert "handbook_out_of_range" in result.flags if is_off_the_chart else holds(result, miller)


@pytest.mark.parametrize("reynolds", REYNOLDS)
def test_the_band_holds_idelchiks_cones(reynolds):
    factor = friction.friction_factor(reynolds)
    outside = [
        (wide, angle)
        for wide in (26, 30, 40, 60)
        for angle in (5, 10, 20, 30, 45, 60, 90, 120, 150, 180)
        if not holds(
            at_reynolds(FITTING | {"shape": "confuser", "bore_mm": [wide, 20], "angle_deg": angle}, reynolds),
            fittings.contraction_conical(wide / 1000, 0.02, fd=factor, angle=angle, Re=reynolds, method="Idelchik"),
        )
    ]
    assert outside == []


@pytest.mark.parametrize(
    "keys",
    [{"shape": shape} for shape in ("mitre", "entrance", "exit")]
    + [{"shape": "bend", "radius_mm": 40}, {"shape": "expansion", "bore_mm": [20, 40]}]
    + [{"shape": shape, "bore_mm": [40, 20], "angle_deg": 30} for shape in ("contraction", "confuser")]
    + [{"shape": "diffuser", "bore_mm": [20, 40], "angle_deg": 10}],
)
def test_no_formula_holds_in_laminar_flow(keys):
    assert ["handbook_out_of_range" in at_reynolds(FITTING | keys, re).flags for re in (500, 1e4)] == [True, False]


def test_nor_does_lambda_in_the_transition_or_mu_in_a_slow_jet():
    pipe = PIPE | {"roughness_mm": 0.05}
    assert ["handbook_out_of_range" in at_reynolds(pipe, re, 40).flags for re in (1000, 3000, 1e4)] == [0, 1, 0]
    for head, beyond in ((0.03, True), (0.5, False)):  # Re 7,600 and 31,000
        result = worked(by_hand(OUTLET, 0.62 * area(10) * (19.62 * head) ** 0.5, {"a": 0.17 + head}))
        assert ("handbook_out_of_range" in result.flags) == beyond


@pytest.mark.parametrize(
    ("share", "label"), [(0.99, "agrees"), (-0.99, "agrees"), (1.01, "differs"), (-1.01, "differs")]
)
def test_they_agree_while_the_two_intervals_meet(share, label):
    expanded = at_reynolds(FITTING, 2e4).values["xi"].expanded() / ONE
    book = (1 + share * expanded) / (0.7 if share > 0 else 1.3)
    result = at_reynolds(FITTING | {"reference": book, "reference_pct": 30}, 2e4)
    assert result.labels["handbook"] == label
    assert number(result, "deviation_pct") == pytest.approx(100 / book - 100, abs=0.01)


@pytest.mark.parametrize("reynolds", [10_000, 100_000])
@pytest.mark.parametrize("throat", [12, 25, 33])
def test_the_band_holds_a_sharp_plate_and_a_venturi_by_iso_5167(reynolds, throat):
    meter = {"name": "m", "kind": "meter", "taps": ["a", "b"], "bore_mm": [50, throat], "mu": 0.9, "alpha": 1}
    flow = reynolds * 1.004e-6 / 0.05 * area(50)
    for shape, discharge in (
        ("orifice_plate", flow_meter.C_Reader_Harris_Gallagher(0.05, throat / 1000, 998, 1.002e-3, 998 * flow)),
        ("venturi", flow_meter.MACHINED_CONVERGENT_VENTURI_TUBE_C),
    ):
        result = worked(by_hand(meter | {"shape": shape}, flow, {"a": 0.5, "b": 0.3}))
        assert holds(result, discharge)
