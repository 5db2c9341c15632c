"""The log on the real LittleFS: many files, damage, and a full flash."""

import pytest

from hydrostand.storage import frames
from hydrostand.storage.settings import Settings
from hydrostand_host import payload
from hydrostand_host.sim import labs, procedures
from tests.stands import at_prompt, at_stand, enter_lab, fill_flash, log_of, measured, read_log, stored_settings


def browsed(person, *keys):
    titles = []
    for key in keys:
        person.press(key)
        person.stand.run(0.2)
        titles.append((person.stand.screen.title, person.sees("damaged_run")))
    return titles


def test_numbers_go_on_into_a_new_file_and_browsing_crosses_files(parts):
    with at_stand(prepare=lambda stand: stand.flash.put(log_of(64, parts))) as person:
        enter_lab(person, zero=False)
        assert measured(person)["run"] == 65
        assert sorted(person.stand.flash.files("/log"))[-1] == "/log/000065-0badcafe.hsl"
        person.go_home()
        person.choose("earlier_runs")
        assert browsed(person, "down", "up", "up") == [("Run 64", False), ("Run 65", False), ("Run 1", False)]


@pytest.mark.parametrize("offset", [0, 9, 700], ids=["magic", "length", "body"])
def test_a_damaged_record_is_named_and_the_others_still_read(parts, offset):
    (name, data), *_ = log_of(3, parts).items()
    at = len(data) // 3 + offset
    damaged = data[:at] + bytes([data[at] ^ 0x10]) + data[at + 1 :]
    with at_stand(prepare=lambda stand: stand.flash.put({name: damaged})) as person:
        person.choose("earlier_runs")
        assert browsed(person, "down", "down") == [("Run 2", True), ("Run 1", False)]
        person.go_home()
        enter_lab(person, zero=False)
        measured(person)
        log = read_log(person.stand.flash)
    assert [run["run"] for run in log.runs] == [1, 3, 4]
    assert len(log.damage) == 1


def test_a_number_hidden_by_damage_at_the_end_is_not_given_again(parts):
    (name, data), *_ = log_of(2, parts).items()
    with at_stand(prepare=lambda stand: stand.flash.put({name: data[: len(data) // 2] + bytes(99)})) as person:
        enter_lab(person, zero=False)
        assert measured(person)["run"] == 3


def test_a_record_cut_short_does_not_swallow_the_next_run(parts):
    (name, data), *_ = log_of(2, parts).items()
    with at_stand(prepare=lambda stand: stand.flash.put({name: data[:-500]})) as person:
        enter_lab(person, zero=False)
        measured(person)
        assert [run["run"] for run in read_log(person.stand.flash).runs] == [1, 4]


def first_save_s(runs, parts):
    """The simulated time of the first save. Only the flash and the buses take time, so it repeats exactly."""
    with at_stand(prepare=lambda stand: stand.flash.put(log_of(runs, parts))) as person:
        stand, before = person.stand, set(person.stand.flash.files())
        enter_lab(person, zero=False)
        procedures.start_steady_run(person, 0.9)
        while not person.sees("computing"):
            stand.run(0.01)
        began = stand.seconds
        while not person.sees("run_saved"):
            stand.run(0.005)
    assert set(stand.flash.files()) - before == {"/labs.bin"}
    return stand.seconds - began


def test_the_first_save_after_power_on_does_not_wait_for_a_walk_through_a_long_log(parts):
    """The walk takes 60 ms. Look-ups in the longer folder take up to 10."""
    assert first_save_s(28 * 32 + 4, parts) < first_save_s(4, parts) + 0.02


def test_no_file_of_the_log_is_short_enough_to_trouble_a_stock_mount():
    """`flash.files` is such a mount, and reads them all after each write."""
    script = f"""from hydrostand.storage import log
kept = log.Log()
for length in range(120, 480, 9):
    kept.next_number += 32
    kept.append({frames.ZERO_CHECK}, [bytes(length)])
"""
    with at_stand() as person:
        flash, write, sizes = person.stand.flash, person.stand.flash._write, set()

        def read_back(at, new):
            write(at, new)
            sizes.update(map(len, flash.files("/log").values()))

        flash._write = read_back
        at_prompt(person.stand, script)
    assert len(flash.files("/log")) == 40
    assert min(sizes - {0}) > 512


def test_shorter_settings_leave_no_tail_of_the_old(tmp_path):
    path, fingerprints = tmp_path / "settings.bin", {"meter": "a"}
    kept, sizes = Settings(fingerprints, str(path), True), []
    for points in ([], [[1, 2, 3]] * 50, []):
        kept.save("meter", points)
        assert Settings(fingerprints, str(path)).values == {"meter": points}
        sizes.append(path.stat().st_size)
    assert sizes[0] == sizes[2] < sizes[1]


def test_a_full_flash_warns_early_refuses_runs_and_keeps_the_old_ones(parts):
    def nearly_full(stand):
        stand.flash.put(log_of(3, parts))
        fill_flash(stand.flash, 23)

    with at_stand(prepare=nearly_full) as person:
        stand, before = person.stand, person.stand.flash.files("/log")
        labs.enter_line_lab(person)
        person.wait_for("flash_low", 5)
        person.press("next", "skip")
        for _ in range(12):
            procedures.start_steady_run(person, 0.9)
            stand.run(6)
            if not person.sees("run_saved"):
                break
            person.press("done")
        assert person.sees("not_saved_why")
        person.press("ok", "right")
        assert stand.screen.large.startswith("ξ")  # the results can still be copied down
        after = stand.flash.files("/log")
        assert all(after[name].startswith(data) for name, data in before.items())
        assert not read_log(stand.flash).damage

        person.go_home()
        person.choose("other_language")
        stand.run(1)
        assert stored_settings(stand.flash) == {"language": "ru"}
        stand.board.power_off()
        stand.flash.put({f"{path}.new": data for path, data in payload.config_files(stand.file).items()})
