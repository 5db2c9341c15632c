import pytest

from hydrostand_host.sim import procedures
from tests.stands import at_stand, by_name, enter_lab, last_run, log_of, measured, stored_settings, variant


def test_a_bouncing_press_counts_once():
    with at_stand() as person:
        for presses in range(1, 42):
            person.stand.press("down", held_s=0.05, then_s=0.05)
            assert person.stand.screen.title.endswith(f"{presses % 4 + 1}/4")


def test_holding_back_goes_home_and_holding_down_repeats():
    with at_stand() as person:
        person.choose("calibration")
        person.choose("thermistor")
        person.press("edit")
        person.stand.press("down", held_s=1.2)  # at once, and at 0.7, 0.9 and 1.1 s
        assert person.stand.screen.large[0] == "7"
        person.go_home()
        assert person.sees("earlier_runs")


def test_a_press_during_a_stall_is_not_missed():
    def shorted(stand):
        stand.faults.shorted_branches.add("h1")

    with at_stand(prepare=shorted) as person:
        enter_lab(person, zero=False)
        stand = person.stand
        while not stand.hardware.sensor_bus.is_held():
            stand.run(0.005)
        stand.press("back", held_s=0.05, then_s=1.5)  # it is over long before the transfer times out
        assert person.sees("earlier_runs")


def screens_shown(stand):
    """Notes each screen as its last page arrives, with the time."""
    shown = []
    stand.hardware.oled.on_change = lambda page: page == 7 and shown.append((stand.seconds, stand.screen))
    return shown


def test_a_press_during_loading_waits_until_the_next_screen_has_been_seen():
    with at_stand() as person:
        stand, shown = person.stand, screens_shown(person.stand)
        stand.flash.slowness = 5
        stand.switch_on()
        shown.clear()
        stand.hold("ok", True)
        for button, down, after_s in (("ok", False, 0.03), ("up", True, 0.06), ("up", False, 0.09)):
            stand.hold(button, down, after_s)
        stand.run(0.07)
        assert not any(stand.screen.keys)
        stand.run(2)
        (asked_at, question), (left_at, live) = [(at, screen) for at, screen in shown if any(screen.keys)]
        assert question.shows(person.words("shut_flow"))
        assert left_at - asked_at >= 0.7
        assert live.shows(person.words("live_open_flow"))  # so Skip was pressed


def test_presses_during_a_long_load_all_count_in_their_order():
    with at_stand(prepare=lambda stand: stand.flash.put(log_of(9))) as person:
        stand = person.stand
        stand.flash.slowness = 50
        stand.switch_on()
        person.wait_for("earlier_runs")
        person.choose("earlier_runs")
        for button in ("down", "down", "down", "up", "ok"):
            stand.press(button, held_s=0.03, then_s=0.04)
        assert not any(stand.screen.keys)
        stand.run(8)
        assert (stand.screen.title, stand.screen.keys[0]) == ("Run 7", "Done")


@pytest.mark.parametrize(("button", "held_s", "then"), [("down", 0.05, "mitre 1"), ("back", 0.9, "Nine fittings")])
def test_a_press_while_a_run_is_saved_acts_after_it_and_loses_no_run(button, held_s, then):
    with at_stand() as person:
        stand = person.stand
        enter_lab(person, zero=False)
        procedures.start_steady_run(person, 0.9)
        while not person.sees("computing"):
            stand.run(0.005)
        stand.press(button, held_s, then_s=2)
        assert last_run(person)["run"] == 1
        assert stand.screen.title.startswith(then)


def test_the_language_is_kept_across_a_power_cut():
    with at_stand() as person:
        person.choose("other_language")
        person.stand.run(0.5)
        assert person.stand.screen.shows("▶Местные потери")  # so that one more OK does not change it back
        person.stand.switch_on()
        assert person.stand.screen.shows("Местные потери")
        assert stored_settings(person.stand.flash) == {"language": "ru"}


def test_the_display_shows_what_the_log_holds_and_browses_back_to_it():
    with at_stand() as person:
        enter_lab(person)
        first = by_name(measured(person, 0.9))["valve"]
        procedures.measure_line(person, 0.7)
        assert last_run(person)["run"] == 2
        person.go_home()
        person.choose("earlier_runs")
        person.press("down", "ok", "right", "right", "right")
        screen = person.stand.screen
        assert screen.title.startswith("valve")
        symbol, shown = screen.large.split()
        assert symbol == "ξ"
        assert abs(float(shown) - first["xi"]["value"]) <= 0.051
        assert abs(float(screen.rows[2].split()[0].lstrip("±")) - first["xi"]["U"]) <= 0.051


def test_an_sh1106_shows_the_same_picture_and_flip_turns_it():
    pictures = []
    for display in ({}, {"chip": "sh1106"}, {"flip": True}):
        with at_stand(variant(display=display)) as person:
            pictures.append(person.stand.screen.image())
    assert any(pictures[0].tobytes())
    assert pictures[0].tobytes() == pictures[1].tobytes() == pictures[2].rotate(180).tobytes()
