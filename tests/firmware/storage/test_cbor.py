import cbor2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrostand.storage import cbor
from tests.host.fuzzing import damaged, examples

EDGES = [sign * (1 << bits) + step for sign in (1, -1) for bits in (0, 8, 16, 30, 32) for step in (-1, 0)] + [23, 24]
LEAVES = st.none() | st.sampled_from(EDGES) | st.integers(-(1 << 64), (1 << 64) - 1) | st.text() | st.binary()
ITEMS = st.recursive(LEAVES, lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner), max_leaves=8)
RECORD = cbor2.dumps({"ms": 12_000, "sensors": [[-391_600, 52, 0], [None, None, 1]], "ξ": b"\x00\x01", "k": {"x": 5}})


@pytest.mark.soak
@examples(100)
@given(ITEMS)
def test_agrees_with_cbor2_both_ways(item):
    ours, theirs = bytes(cbor.encode(item)), cbor2.dumps(item)
    assert cbor2.loads(ours) == cbor.decode(theirs) == item
    assert len(ours) == len(theirs)


@pytest.mark.parametrize(
    ("item", "error"), [([1.5], TypeError), ({1}, TypeError), (1 << 64, ValueError), (-(1 << 64) - 1, ValueError)]
)
def test_what_cannot_be_stored(item, error):
    with pytest.raises(error):
        cbor.encode(item)


@pytest.mark.parametrize(
    "data",
    [
        *(RECORD[:length] for length in range(0, len(RECORD), 5)),
        RECORD + b"\x00",
        cbor2.dumps(1.5),
        cbor2.dumps(1 << 70),
        b"\x9f\xff",  # a list of no stated length
        b"\x9b" + b"\xff" * 8,  # and one of 2**64 members
        b"\x81" * 5000 + b"\x00",
        b"\xa1\x80\x00",  # a list as a key
        b"\x61\xff",
    ],
    ids=lambda data: f"{data[:2].hex()}-{len(data)}",
)
def test_malformed(data):
    with pytest.raises(ValueError, match=r"malformed|utf-8"):
        cbor.decode(data)


@pytest.mark.soak
@examples(400)
@given(st.binary(max_size=24) | damaged(RECORD))
def test_any_bytes_are_refused_or_read_as_cbor2_reads_them(data):
    try:
        item = cbor.decode(data)
    except ValueError:
        return
    assert item == cbor2.loads(data)
