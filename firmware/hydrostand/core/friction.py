"""Darcy's friction factor."""

from hydrostand.core.fixed import BITS, LN10, ONE
from hydrostand.core.value import Value, ratio

LAMINAR_BELOW = 2300
TURBULENT_FROM = 4000
COLEBROOK_ROUGH = ratio(37, 10)
COLEBROOK_SMOOTH = ratio(251, 100)


def regime(reynolds: Value) -> str:
    if reynolds < LAMINAR_BELOW:
        return "laminar"
    return "transitional" if reynolds < TURBULENT_FROM else "turbulent"


def darcy(reynolds: Value, relative_roughness: Value) -> Value:
    """64/Re in laminar flow, Colebrook from there on."""
    if reynolds < LAMINAR_BELOW:
        return ratio(64) // reynolds
    rough, smooth = relative_roughness // COLEBROOK_ROUGH, COLEBROOK_SMOOTH // reynolds
    x = ratio(6)
    for _ in range(3):
        x = _newton_step(x, Value(rough.raw), Value(smooth.raw))
    # At the root, a step with the inputs' uncertainties gives the implicit function's derivatives.
    return ratio(1) // _newton_step(x, rough, smooth).squared()


def _newton_step(x: Value, rough: Value, smooth: Value) -> Value:
    """Towards the root of x + 2 lg(rough + smooth·x), where x = 1/√λ."""
    inner = rough + smooth * x
    slope = Value(ONE + (smooth.raw << 2 * BITS + 1) // (inner.raw * LN10))
    return x - (x + inner.lg() * 2) // slope
