import pytest

from hydrostand.storage import frames
from hydrostand_host.link.erase import erase
from hydrostand_host.link.pull import pull
from hydrostand_host.link.session import visit
from tests.host.link.stands import files_on, flash_with, hydrostand, plugged_in, spoiled
from tests.stands import frame, log_of, log_path, real_run


def test_numbers_and_the_tag_go_on_after_an_erase(tmp_path):
    with plugged_in(flash_with(log_of(5, per_file=2))) as port:
        pull(port.path, tmp_path)
        assert hydrostand("erase", tmp_path, "--port", port.path, typed="n\n").status == 1
        assert files_on(port, "/log") == log_of(5, per_file=2)
        assert "Runs erased: 5." in hydrostand("erase", "--out", tmp_path, "--port", port.path, typed="y\n").out
        assert erase(port.path, tmp_path).runs == 0
        assert files_on(port, "/log") == {log_path(6): b""}
        with visit(port.path) as session:
            session.run(f"from hydrostand.storage.log import Log\nLog().append({frames.RUN}, {real_run()!r})")
        assert [run["run"] for run in pull(port.path, tmp_path)["runs"]] == [1, 2, 3, 4, 5, 6]
    assert len(list(tmp_path.glob("raw/*-*"))) == 1


def test_only_files_held_in_full_are_erased(tmp_path):
    log = log_of(6, per_file=2)
    with plugged_in(flash_with(log)) as port:
        pull(port.path, tmp_path)
        _, second, third = sorted(tmp_path.glob("raw/*/*.hsl"))
        for copy, content, kept in (
            (second, spoiled(log[log_path(3)], 2000), [3, 5]),
            (second, log[log_path(3)], [5]),
        ):
            third.write_bytes(frame(5))
            copy.write_bytes(content)
            said = hydrostand("erase", tmp_path, "--yes", "--port", port.path)
            assert (said.status, f"Runs from {kept[0]} on were kept" in said.err) == (1, True)
            assert files_on(port, "/log") == {log_path(first): log[log_path(first)] for first in kept}


def test_another_boards_folder_erases_nothing(tmp_path):
    log = log_of(1) | {log_path(2): frame(2, kind=frames.ZERO_CHECK)}
    with plugged_in(flash_with(log)) as port:
        pull(port.path, tmp_path)
        (folder,) = tmp_path.glob("raw/*-*")
        elsewhere = folder.rename(folder.with_name("0" + folder.name))
        assert erase(port.path, tmp_path).kept_from == 1
        assert files_on(port, "/log") == log
        elsewhere.rename(folder)
        assert erase(port.path, tmp_path).runs == 1
        assert list(files_on(port, "/log")) == [log_path(2)]


@pytest.mark.parametrize("arguments", [[], ["nowhere"], ["one", "--out", "another"]])
def test_erase_needs_one_pulled_folder(arguments, tmp_path):
    assert hydrostand("erase", *arguments, "--yes", "--port", tmp_path / "no-port").status == 2
