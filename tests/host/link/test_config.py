from hydrostand_host import paths, payload
from hydrostand_host.link import deadlines
from hydrostand_host.link.pull import pull
from hydrostand_host.sim.board import WATCHDOG_RESET
from tests.host.link.stands import files_on, flash_with, hydrostand, plugged_in, wait_until
from tests.stands import preset


def test_push_then_pull_gives_the_file_back_and_overwrites_nothing(tmp_path):
    text = preset("meters").text.replace('"Flow meters"', '"Стенд 2"  # мой').replace('"en"', '"ru"', 1)
    text = text.replace("name_ru", "# name_ru", 1)
    (tmp_path / "mine.toml").write_text(text.replace('"esp32"', '"pins.toml"'), "utf-8")
    (tmp_path / "pins.toml").write_bytes((paths.BOARDS / "esp32.toml").read_bytes())
    (tmp_path / "other.toml").write_text("# other")
    with plugged_in(flash_with({"/stand.cfg": b"junk"})) as port:

        def config(*arguments):
            return hydrostand("config", *arguments, "--port", port.path)

        damaged = config("pull", "--out", tmp_path / "back.toml")
        assert (damaged.status, "is damaged" in damaged.err) == (1, True)
        assert config("push", tmp_path / "mine.toml").out == "The board now runs Стенд 2.\n"
        wait_until(port, lambda: port.stand.screen.shows("Стенд 2"))
        assert "pins.toml" in config("pull", "--out", tmp_path / "back.toml").err
        assert config("pull", "--out", tmp_path / "other.toml").status == 2
        assert pull(port.path, tmp_path / "runs")["language"] == "ru"
    assert (tmp_path / "back.toml").read_bytes() == (tmp_path / "mine.toml").read_bytes()
    assert (tmp_path / "other.toml").read_text() == "# other"


def test_push_validates_before_it_opens_the_port(tmp_path):
    (tmp_path / "s.toml").write_text(preset().text + "\n[pins]\nflow = 18\n", "utf-8")
    said = hydrostand("config", "push", tmp_path / "s.toml", "--port", tmp_path / "no-port")
    assert said.status == 2
    assert "18" in said.err


def test_cable_pulled_during_push_leaves_the_old_stand_running(mocker):
    mocker.patch.object(deadlines, "SILENCE_S", 3)
    with plugged_in(name="hammer", speed=8) as port:
        port.cut_after_bytes = 9000
        said = hydrostand("config", "push", "fittings", "--port", port.path)
        assert (said.status, "stopped answering" in said.err) == (1, True)
        wait_until(port, lambda: WATCHDOG_RESET in port.stand.board.resets and port.stand.screen.shows("Earlier runs"))
        found = files_on(port)
    assert any(path.endswith(".part") for path in found)
    assert found["/stand.cfg"] == payload.config_files(preset("hammer"))["/stand.cfg"]


def test_push_to_a_full_flash_says_so_and_changes_nothing():
    flash = flash_with(name="hammer")
    with flash.mounted() as files:
        free = files.block_count - files.used_block_count
    flash.put({"/ballast": bytes((free - 1) * 4088)})
    before = flash.files("/stand.cfg")
    with plugged_in(flash, "hammer") as port:
        said = hydrostand("config", "push", "fittings", "--port", port.path)
        assert files_on(port, "/stand.cfg") == before
    assert (said.status, "flash is full" in said.err) == (1, True), said
