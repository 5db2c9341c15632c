"""Fixed-point numbers: an int holds a real number times 2**64. Every operation rounds down."""

from hydrostand import const
from hydrostand.core.flags import Unavailable

BITS = 64
ONE = 1 << BITS
PI = 57952155664616982739
LN2 = 12786308645202655659
LN10 = 42475197918399869019

_SMALL = const((1 << 29) - 1)
_POWERS = const((1 << 29, 1 << 58, 1 << 87, 1 << 116, 1 << 145))
_LENGTHS = const(b"\0\1\2\2\3\3\3\3\4\4\4\4\4\4\4\4")
_SERIES_END = const(1 << 14)  # terms under 2**-50 change no digit that is kept
_LARGEST_EXPONENT = 40 * ONE


def bit_length(number: int) -> int:
    """int.bit_length for a number that is not negative; MicroPython has none."""
    length = 0
    if number > _SMALL:  # a comparison allocates no memory, but a shift does
        for power in _POWERS:
            if number < power:
                break
            length += 29
        else:
            return length + bit_length(number >> length)
        number >>= length
    if number >> 16:
        number, length = number >> 16, length + 16
    if number >> 8:
        number, length = number >> 8, length + 8
    if number >> 4:
        number, length = number >> 4, length + 4
    return length + _LENGTHS[number]


def isqrt(number: int, is_rough: bool = False) -> int:
    """The largest integer whose square is at most `number`. With `is_rough`, only the first 15 bits are calculated."""
    if number <= 0:
        if number:
            raise Unavailable("out_of_range")
        return 0
    # The leading bits' root is found in small integers. Each long division then doubles the bits that are known.
    half = bit_length(number) - 1 >> 1
    known = min(half, 14)
    leading = number >> 2 * (half - known) if half > known else number
    root = 2 << known
    while (better := root + leading // root >> 1) < root:
        root = better
    if is_rough:
        return root << half - known
    while known < half:
        more = min(known + 1, half - known)
        known += more
        root = (root << more - 1) + (number >> 2 * (half - known) + more + 1) // root
    return root - 1 if root * root > number else root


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
