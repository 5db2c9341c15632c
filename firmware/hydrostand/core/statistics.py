"""The scatter of a mean."""

from hydrostand import const
from hydrostand.core.fixed import isqrt

# Student's factor at 95.45 %, the coverage of U = 2u, in hundredths, for 1 to 7 degrees of freedom.
_STUDENT = const((1397, 453, 331, 287, 265, 252, 243))
_HIGHEST_R = const(950)
_MOST_DEVIATIONS_PCT = const(150)  # It is over 100, because a short series understates its standard deviation.


def scatter_of(variance: int, count: int, r: int, signals: int) -> int:
    """The standard uncertainty of a mean. `r` is the lag-one correlation in thousandths, pooled over the signals."""
    r = min(max(r + (1000 + 3 * r) // count, 0), _HIGHEST_R)  # a short series underestimates r
    widening = 1000 * (1000 + r) // (1000 - r)
    # Correlated batches also understate their own variance.
    independent = max(1000 * count - widening, 250 * count)
    freedom = count * (1000_000 - r * r) // (1000_000 + r * r) * signals // (signals + 2)
    estimate = student(variance * (count - 1) * widening // (independent * count), freedom)
    # A mean cannot scatter more than the values do. For one slow signal, the factors above would say ten times more.
    return min(estimate, isqrt(variance) * _MOST_DEVIATIONS_PCT // 100) + 1


def student(variance: int, freedom: int) -> int:
    """The root of an estimated variance, widened so that twice it covers 95 % with so few degrees of freedom."""
    freedom = max(freedom, 1)
    hundredths = _STUDENT[freedom - 1] if freedom <= len(_STUDENT) else 200 + 2530 // (10 * freedom - 12)
    return isqrt(variance) * hundredths // 200
