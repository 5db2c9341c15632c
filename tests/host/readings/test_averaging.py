from math import hypot, sqrt
from statistics import stdev

import pytest
from scipy import stats

from tests.host.readings.calculating import runs_of

PIPE = "run,Q (L/s),T (°C),p1 (mm),p2 (mm)\n"


def test_repeats_are_averaged_and_their_scatter_counts(saved):
    levels = [900, 904, 897, 903]
    (run,) = runs_of("pipe-50mm", saved(PIPE + "".join(f"1,4,20,{level},300\n" for level in levels)))
    scatter = stats.t.ppf(0.97725, 3) * stdev(levels) / sqrt(4)
    expected = {"value": 0.601, "U": hypot(scatter, 2 * 0.5 * sqrt(2 / 3)) / 1000}
    assert run["elements"][0]["dh"] == pytest.approx(expected, rel=2e-3)
    assert run["Q"]["U"] == pytest.approx(2 * 0.02 * 0.004 / sqrt(3))
    assert set(run["elements"][0]["budget"]) == {"bore", "flow", "head", "length", "scatter"}


def test_volume_written_once_and_timed_twice(saved):
    (run,) = runs_of("pipe-50mm", saved("run,W (L),t (s),T (°F),p2-p1 (kPa)\n1,80,20,68,-5\n1,,16,,"))
    assert (run["Q"]["value"], run["T"]["value"]) == pytest.approx((0.0045, 20))
    assert run["elements"][0]["dh"]["value"] == pytest.approx(5000 / (998.207 * 9.81), rel=1e-5)


def test_an_outlet_never_takes_anothers_flow(saved):
    table = "run,element,Q (L/s),T (°C),h (cm)\n1,orifice,0.12,16,50\n1,cone,,,50"
    _, cone = runs_of("outlets", saved(table))
    assert (cone["Q"], cone["T"]["value"], cone["elements"][0]["flags"]) == (None, 16, ["missing_reading"])


@pytest.mark.parametrize(
    ("case", "table", "flag", "absent"),
    [
        ("pipe-50mm", PIPE + "1,0,20,900,300", "no_flow", "lambda"),
        ("pipe-50mm", PIPE + "1,-4,20,900,300", "no_flow", "lambda"),
        ("pipe-50mm", PIPE + "1,4e6,20,900,300", "out_of_range", "lambda"),
        ("pipe-50mm", PIPE + "1,4,20,,300", "missing_reading", "lambda"),
        ("pipe-50mm", PIPE + "1,4,293,900,300", "no_temperature", "Re"),
        ("outlets", "element,Q (L/s),T (°C),h (cm)\ncone,0.1,16,12", "head_below_axis", "mu"),
        ("hammer", "Q (L/s),T (°C),dp (bar)\n1,16,0", "no_surge", "dp"),
    ],
)
def test_impossible_input_is_flagged(saved, case, table, flag, absent):
    element = runs_of(case, saved(table))[0]["elements"][0]
    assert flag in element["flags"]
    assert absent not in element
