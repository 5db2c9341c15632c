import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrostand.core.value import Value
from hydrostand.storage import packing
from tests.host.fuzzing import examples

RAWS = st.integers(0, 123).flatmap(
    lambda bits: (
        st.integers(-(1 << bits), 1 << bits) | st.sampled_from([-(1 << bits), 1 - (1 << bits), (1 << bits) - 1])
    )
)
VALUES = st.none() | st.builds(Value, RAWS) | st.builds(Value, RAWS, st.fixed_dictionaries({"a": RAWS}))


@pytest.mark.soak
@examples(200)
@given(st.lists(VALUES, max_size=4), st.integers(1, 2))
def test_round_trip_to_a_millionth_or_a_500th_of_u(drawn, repeats):
    values = {f"{place}.{again}": value for place, value in enumerate(drawn) for again in range(repeats)}
    packed = packing.pack(list(values.values()))
    stored = packing.unpack(list(values), packed)
    assert list(stored) == [key for key, value in values.items() if value is not None]
    assert len(packed) <= len(drawn) * (4 + repeats)
    for key, (raw, expanded) in stored.items():
        value = values[key]
        allowed = max(abs(value.raw) // 10**6, value.expanded() // 500)
        assert abs(value.raw - raw) <= allowed
        assert abs(value.expanded() - expanded) <= allowed


def test_what_the_first_element_has_too_takes_one_byte():
    shared, own = Value(3 << 60, {"a": 1 << 50}), Value(-7 << 64, {"a": 1 << 58})
    first = packing.pack([Value(1 << 64), None, shared])
    packed = packing.pack([own, shared], first)
    assert len(packed) == 6
    assert packing.unpack("ab", packed, first) == {"a": (-7 << 64, 1 << 59), "b": (3 << 60, 1 << 51)}


def test_keys_added_later_are_absent_from_old_records():
    assert packing.unpack(("old", "new"), packing.pack([Value(5)])) == {"old": (5, 0)}
