"""A captured trace, from the ADC's millivolts to pascals."""

from hydrostand import const
from hydrostand.core import ADC_LINEAR_MV
from hydrostand.core.surge import Trace
from hydrostand.core.value import MILLION, ratio, stated

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from hydrostand.core.shapes import Accuracy, Sensor

_CRYSTAL_PCT = ratio(5, 1000)


def trace_of(
    sensor: "Sensor", period_us: int, millivolts: "Sequence[int]", accuracy: "Accuracy | None" = None
) -> Trace:
    (low, high), (low_uv, high_uv) = sensor["range_kpa"], sensor["signal_v"]
    scale = ratio(high - low, high_uv - low_uv)  # Pa per mV
    slope = scale.within_pct("gain", stated(sensor["gain_pct"]))
    if accuracy and "adc_pct" in accuracy:
        slope = slope.within_pct("gain:adc", stated(accuracy["adc_pct"]))
    if accuracy and "bow_pct" in accuracy:
        # Non-linearity changes the slope between two levels by at most 4 × bow_pct, unless both are near one end.
        slope = slope.within_pct("gain:bow", stated(4 * accuracy["bow_pct"]))
    return Trace(
        millivolts,
        ratio(period_us, MILLION).within_pct("timing:clock", _CRYSTAL_PCT),
        slope,
        ratio(low, 1000) - scale * ratio(low_uv, 1000),
        (max(low_uv // 1000, ADC_LINEAR_MV[0]), min(high_uv // 1000, ADC_LINEAR_MV[1])),
    )
