"""The mean of a series, against GTC."""

import pytest
from GTC import ureal

from hydrostand.core.fixed import ONE
from hydrostand.core.result import WHOLE_SHARE, Result
from hydrostand.core.series import mean_of
from hydrostand_host.results import exact


@pytest.mark.parametrize(
    "runs",
    [
        [(1.5, 0.02, 0.03)],
        [(1.5, 0.02, 0.0), (1.4, 0.02, 0.0), (1.6, 0.02, 0.0)],
        [(1.5, 0.0, 0.03), (1.4, 0.0, 0.03), (1.6, 0.0, 0.03), (1.5, 0.0, 0.03)],
        [(1.52, 0.021, 0.03), (1.41, 0.02, 0.012), (-1.39, 0.019, 0.004)],
    ],
)
def test_a_shared_error_counts_once_and_a_runs_own_average_out(runs):
    points, bore, drawn = [], ureal(0, 1), []
    for value, shared, own in runs:
        result = Result()
        xi = result.values["xi"] = exact(value).scattered("bore:16", exact(shared)).scattered("scatter", exact(own))
        points.append((xi.raw, xi.expanded(), result.own_share("xi")))
        drawn.append(value + shared * bore + ureal(0, own))
        assert points[-1][2] == pytest.approx(WHOLE_SHARE * own**2 / (own**2 + shared**2), abs=1)
    wanted = sum(each / each.v for each in drawn) / sum(1 / each.v for each in drawn)
    mean, expanded = mean_of(points)
    assert mean / ONE == pytest.approx(wanted.x, rel=1e-6)
    assert expanded / ONE == pytest.approx(2 * wanted.u, rel=0.01)
