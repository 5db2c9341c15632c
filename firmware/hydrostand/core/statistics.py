"""The scatter of a mean."""

from hydrostand import const
from hydrostand.core.fixed import isqrt

# Student's factor at 95.45 %, the coverage of U = 2u, in hundredths, for 1 to 7 degrees of freedom.
_STUDENT = const((1397, 453, 331, 287, 265, 252, 243))


def student(variance: int, freedom: int) -> int:
    """The root of an estimated variance, widened so that twice it covers 95 % with so few degrees of freedom."""
    freedom = max(freedom, 1)
    hundredths = _STUDENT[freedom - 1] if freedom <= len(_STUDENT) else 200 + 2530 // (10 * freedom - 12)
    return isqrt(variance) * hundredths // 200
