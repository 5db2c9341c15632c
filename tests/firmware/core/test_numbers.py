"""Fixed-point functions, the range of a Value, Student's factor and the digits shown."""

import math
from decimal import Decimal, localcontext

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrostand.core import fixed
from hydrostand.core.digits import with_uncertainty
from hydrostand.core.fixed import ONE
from hydrostand.core.flags import FLAGS, Unavailable, flags_of, mask_of
from hydrostand.core.statistics import student
from hydrostand.core.value import ratio
from tests.firmware.core.exact import student_factor
from tests.host.fuzzing import examples


def any_size(bits):
    return st.integers(0, bits).flatmap(lambda length: st.integers(1, 1 << length))


@pytest.mark.soak
@examples(200)
@given(any_size(400), st.integers(-1, 1))
def test_root_and_bit_length(number, nudge):
    assert fixed.bit_length(number) == number.bit_length()
    for square in (number, number * number + nudge):
        assert fixed.isqrt(square) == math.isqrt(square)
        assert 0 <= math.isqrt(square) - fixed.isqrt(square, True) <= math.isqrt(square) >> 14


@examples(100)
@given(st.lists(st.integers(-(10**6), 10**6), min_size=6, max_size=6).filter(lambda numbers: numbers[1]))
def test_the_quick_quotient_follows_the_law_of_propagation(numbers):
    a, b, own_a, own_b, shared_a, shared_b = numbers
    top = ratio(a).scattered("a", ratio(own_a, 1000)).scattered("both", ratio(shared_a, 1000))
    bottom = ratio(b).scattered("b", ratio(own_b, 1000)).scattered("both", ratio(shared_b, 1000))
    standard = math.hypot(own_a / b, a * own_b / b**2, (shared_a * b - a * shared_b) / b**2) / 1000
    quotient = top.over(bottom)
    assert (quotient.raw / ONE, quotient.expanded() / ONE) == pytest.approx((a / b, 2 * standard), rel=1e-9, abs=1e-8)
    assert quotient.parts == (top // bottom).parts


@pytest.mark.soak
@examples(100)
@given(any_size(124), st.integers(-60 * ONE, 40 * ONE), st.integers(0, fixed.PI))
def test_logarithm_exponential_and_sine(number, exponent, angle):
    with localcontext(prec=60):
        assert abs(Decimal(fixed.ln(number)) / ONE - (Decimal(number) / ONE).ln()) < 1e-14
        power = (Decimal(exponent) / ONE).exp() * ONE
        assert abs(fixed.exp(exponent) - power) < power / 10**14 + 1
    assert fixed.sin(angle) / ONE == pytest.approx(math.sin(angle / ONE), abs=1e-14)


@pytest.mark.parametrize(
    "operation",
    [
        lambda: ratio(1 << 60),
        lambda: ratio(1 << 59) * 2,
        lambda: ratio(-(1 << 59)) - ratio(1 << 59),
        lambda: ratio(1 << 30).squared(),
        lambda: ratio(1) // ratio(1, 1 << 61),
        lambda: ratio(1) // 0,
        lambda: ratio(1).over(ratio(0)),
        lambda: ratio(1).over(ratio(1, 1 << 61)),
        lambda: ratio(1, 0),
        lambda: ratio(-1).sqrt(),
        lambda: ratio(0).lg(),
        lambda: ratio(18).exp10(),
        lambda: fixed.sin(fixed.PI + 1),
    ],
)
def test_out_of_range_is_a_named_error(operation):
    with pytest.raises(Unavailable, match="out_of_range"):
        operation()


def test_rounding_is_down():
    assert (ratio(2, 3).raw, ratio(-1, 3).raw) == (2 * ONE // 3, -(ONE // 3) - 1)


@pytest.mark.parametrize("freedom", [*range(1, 13), 20, 47, 200])
def test_students_factor(freedom):
    assert 2 * student(10**12, freedom) / 10**6 == pytest.approx(student_factor(freedom), abs=0.011)


@pytest.mark.parametrize(
    ("value", "expanded", "shown"),
    [
        ("1.4963", "0.123", ("1.50", "0.12")),
        ("1.4963", "0.34", ("1.5", "0.3")),
        ("1.4963", "0.0291", ("1.496", "0.029")),
        ("-0.2249", "0.05", ("-0.22", "0.05")),
        ("-0.004", "0.05", ("0.00", "0.05")),
        ("4436.2", "125", ("4440", "130")),
        ("4436.2", "61", ("4440", "60")),
        ("12", "610", ("0", "600")),
        ("-2.5", "4", ("-3", "4")),
        ("0.6917", "0", ("0.692", "")),
        ("123456", "0", ("123000", "")),
        ("0", "0", ("0", "")),
    ],
)
def test_digits_follow_u(value, expanded, shown):
    assert with_uncertainty(int(Decimal(value) * ONE), int(Decimal(expanded) * ONE)) == shown


@pytest.mark.soak
@examples(200)
@given(st.integers(-(1 << 90), 1 << 90), any_size(50))
def test_rounding_for_the_eye_costs_a_sixth_of_u_at_most(raw, size):
    expanded = size << 38
    for text, true in zip(with_uncertainty(raw, expanded), (raw, expanded), strict=True):
        assert abs(Decimal(text) * ONE - true) <= expanded / 5.999


def test_every_flag_has_a_bit_of_its_own():
    assert [flags_of(mask_of([flag])) for flag in FLAGS] == [[flag] for flag in FLAGS]
