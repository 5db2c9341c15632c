"""Darcy's friction factor."""

from hydrostand.core.fixed import BITS, LN10, ONE, ln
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
    """The friction factor λ: 64/Re in laminar flow, and Colebrook's equation at higher Re."""
    if reynolds < LAMINAR_BELOW:
        return ratio(64) // reynolds
    rough, smooth = relative_roughness // COLEBROOK_ROUGH, COLEBROOK_SMOOTH // reynolds
    # Newton's steps towards the root of x + 2 lg(rough + smooth·x), where x = 1/√λ.
    x = 6 << BITS
    for _ in range(3):
        inner = rough.raw + (smooth.raw * x >> BITS)
        x -= (x + 2 * ((ln(inner) << BITS) // LN10) << BITS) // _slope(smooth.raw, inner)
    # One more step, this time with uncertainties, gives the derivatives of the implicit function.
    root, argument = Value(x), rough + smooth * Value(x)
    root -= (root + argument.lg() * 2) // Value(_slope(smooth.raw, argument.raw))
    return ratio(1) // root.squared()


def _slope(smooth: int, inner: int) -> int:
    return ONE + (smooth << 2 * BITS + 1) // (inner * LN10)
