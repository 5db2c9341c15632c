"""How far the zero of a working sensor may drift."""

from hydrostand import const

_USUAL_PA_K = const(2)  # This holds unless the stand file gives `drift_pa_k`.


def allowed_drift(accuracy: dict[str, int], age_s: int, warmed_mk: int) -> int:
    """In hundredths of a pascal, times a million. The sensors have warmed or cooled by `warmed_mk` since the zero."""
    per_kelvin = accuracy.get("drift_pa_k", _USUAL_PA_K * 1_000_000)
    return accuracy.get("drift_pa_h", 0) * age_s // 36 + per_kelvin * warmed_mk // 10
