from hydrostand_host.sim import procedures
from tests.stands import at_stand, by_name, enter_lab, last_run, measured, stored_settings, variant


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


def test_the_language_is_kept_across_a_power_cut():
    with at_stand() as person:
        person.choose("other_language")
        person.stand.run(0.5)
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
