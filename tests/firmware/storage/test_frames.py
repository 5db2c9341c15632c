import io
import struct
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrostand.storage import frames
from tests.host.fuzzing import damaged, examples


def framed(number, parts):
    file = io.BytesIO()
    frames.write(file, frames.RUN, number, parts)
    return file.getvalue()


def whole(data):
    file, found = io.BytesIO(data), {}
    for start, _, kind, number in frames.scan(file):
        try:
            found[number] = frames.read(file, start, kind, 9)
        except frames.Damaged:
            continue
    return found


PARTS = {1: [b"one"], 2: [b"\xf5H" * 20, b"", bytes(range(256))], 3: [b"three" * 70], 4: [b"four"]}
FIRST, SECOND, THIRD, FOURTH = (framed(number, parts) for number, parts in PARTS.items())
BUT_SECOND = {number: parts for number, parts in PARTS.items() if number != 2}


def test_layout():
    fields = b"\xf5H\x01\x01" + struct.pack("<II", 1, 7)
    body = fields + struct.pack("<H", zlib.crc32(fields) & 0xFFFF) + b"\x03\0\0\0one"
    assert body + struct.pack("<I", zlib.crc32(body)) == FIRST
    assert frames.size_of(PARTS[2]) == len(SECOND)
    assert whole(FIRST + SECOND + THIRD + FOURTH) == PARTS


def test_parts_that_are_not_wanted_are_checked_too():
    assert frames.read(io.BytesIO(SECOND), 0, frames.RUN, 1) == PARTS[2][:1]
    with pytest.raises(frames.Damaged, match="checksum"):
        frames.read(io.BytesIO(SECOND[:-9] + b"!" + SECOND[-8:]), 0, frames.RUN, 1)


def test_any_flipped_bit_costs_its_frame_and_no_other():
    for bit in range(8 * len(SECOND)):
        flipped = (int.from_bytes(SECOND) ^ 1 << bit).to_bytes(len(SECOND))
        assert whole(FIRST + flipped + THIRD + FOURTH) == BUT_SECOND, bit


def test_a_frame_cut_short_hides_none_that_were_appended_later():
    """An interrupt in the middle of a write still closes the file, which keeps what was written."""
    for length in range(len(SECOND)):
        assert whole(FIRST + SECOND[:length] + THIRD + FOURTH) == BUT_SECOND, length
    assert whole(FIRST + THIRD[:20] + FOURTH) == {1: PARTS[1], 4: PARTS[4]}


@pytest.mark.parametrize("filler", [b"\x00", b"\xff", b"\xf5", b"\xf5H"])
def test_a_gap_of_any_length_is_stepped_over(filler):
    for length in range(600):
        gap = (filler * length)[:length]
        assert whole(gap + FIRST + gap + THIRD + FOURTH + gap) == BUT_SECOND, length


def test_a_later_format_and_another_kind_are_told_apart(mocker):
    with pytest.raises(frames.Damaged, match="header"):
        frames.read(io.BytesIO(FIRST), 0, frames.CONFIG, 1)
    mocker.patch.object(frames, "FORMAT", 2)
    newer = framed(1, [b"one"])
    mocker.stopall()
    with pytest.raises(frames.TooNew):
        frames.read(io.BytesIO(newer), 0, frames.RUN, 1)


def test_a_part_longer_than_its_frame():
    body = FIRST[:14] + b"\xff\xff\xff\xffone"
    with pytest.raises(frames.Damaged, match="length"):
        frames.read(io.BytesIO(body + struct.pack("<I", zlib.crc32(body))), 0, frames.RUN, 1)


@pytest.mark.soak
@examples(200)
@given(damaged(SECOND) | st.binary())
def test_damage_is_never_read_as_good(middle):
    assert whole(FIRST + middle + THIRD + FOURTH) == (PARTS if SECOND in middle else BUT_SECOND)
