from hydrostand_host.stand.advice import warnings_for
from tests.stands import variant


def warnings(*keys):
    file = variant(element=lambda elements: [each | more for each, more in zip(elements, keys, strict=False)])
    return warnings_for(file.stand)


def test_friction_that_is_left_in_and_a_pipe_taken_for_smooth_are_named():
    lengths = {"straight_mm": [50, 50]}
    left_in, smooth = warnings({}, lengths, lengths | {"roughness_mm": 0})
    assert "includes the pipe" in left_in
    assert "roughness_mm" in smooth
    assert [[name in text for name in ("mitre 1", "mitre 2", "valve")] for text in (left_in, smooth)] == [
        [True, False, False],
        [False, True, False],
    ]


def test_a_control_section_or_no_pipe_at_all_needs_no_warning():
    assert warnings({"control_taps": ["h2", "h3"]}, {"straight_mm": [0, 0]}) == []
