"""Fixed-point numbers: an int holds a real number times 2**64. Every operation rounds down."""

from hydrostand import const
from hydrostand.core.flags import Unavailable

BITS = 64
ONE = 1 << BITS
PI = 57952155664616982739
LN2 = 12786308645202655659
LN10 = 42475197918399869019

_SERIES_END = const(1 << 14)  # terms under 2**-50 change no digit that is kept
_LARGEST_EXPONENT = 40 * ONE


def bit_length(number: int) -> int:
    """int.bit_length for a number that is not negative; MicroPython has none."""
    length = 0
    while number >> 30:
        number >>= 30
        length += 30
    for step in (16, 8, 4, 2, 1):
        if number >> step:
            number >>= step
            length += step
    return length + number


def isqrt(number: int) -> int:
    """The largest integer whose square is at most `number`."""
    if number <= 0:
        if number:
            raise Unavailable("out_of_range")
        return 0
    half = bit_length(number) >> 1
    # A root of the leading bits, in small integers, saves most of the long divisions.
    root = (isqrt(number >> 2 * (half - 14)) + 1) << (half - 14) if half > 15 else 2 << half
    while True:
        better = (root + number // root) >> 1
        if better >= root:
            return root
        root = better


def ln(x: int) -> int:
    if x <= 0:
        raise Unavailable("out_of_range")
    twos = bit_length(x + (x >> 1)) - BITS - 1
    x = x >> twos if twos >= 0 else x << -twos
    # ln x = 2 atanh z, and x now lies between 2/3 and 4/3.
    term = (abs(x - ONE) << BITS) // (x + ONE)
    square = term * term >> BITS
    total, divisor = 0, 1
    while term > _SERIES_END:
        total += term // divisor
        term = term * square >> BITS
        divisor += 2
    return twos * LN2 + (2 * total if x >= ONE else -2 * total)


def exp(x: int) -> int:
    if x > _LARGEST_EXPONENT:
        raise Unavailable("out_of_range")
    twos, rest = x // LN2, x % LN2
    total, term, order = 0, ONE, 0
    while term > _SERIES_END:
        total += term
        order += 1
        term = (term * rest >> BITS) // order
    return total << twos if twos >= 0 else total >> min(-twos, 2 * BITS)


def sin(x: int) -> int:
    """The sine of an angle from 0 to pi."""
    if not 0 <= x <= PI:
        raise Unavailable("out_of_range")
    square = x * x >> BITS
    total, term, order = 0, x, 1
    while term > _SERIES_END:
        total += term if order % 4 == 1 else -term
        term = (term * square >> BITS) // ((order + 1) * (order + 2))
        order += 2
    return total
