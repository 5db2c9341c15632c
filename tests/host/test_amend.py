"""`hydrostand amend`, on a log that the virtual stand wrote with a mistyped bore."""

import json
import lzma
import tarfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrostand.storage import log
from hydrostand_host import paths, payload
from hydrostand_host.link.pulled_results import update_results
from hydrostand_host.link.raw_log import RawLog
from hydrostand_host.link.recompute import Recomputer
from hydrostand_host.sim import labs
from tests.host.fuzzing import damaged, examples
from tests.host.link.stands import flash_with, hydrostand, plugged_in
from tests.sharing import shared
from tests.stands import at_stand, by_name, doubtful, first_fittings, log_of

RIGHT = (paths.PRESETS / "fittings.toml").read_text("utf-8")
BOARD = "a4cf12"


@shared
def mistyped_log():
    """The first mitre's bore is 18 instead of 16. The expansion's bores are so close that it seems to gain energy."""
    right, bores = first_fittings(5), {"mitre 1": [18], "expansion": [16, 16.2]}
    elements = [each.model_copy(update={"bore_mm": bores.get(each.name, each.bore_mm)}) for each in right.stand.element]
    wrong = right.__class__(right.path, right.text, right.stand.model_copy(update={"element": elements}), right.board)
    with at_stand(right, rig="quiet", prepare=lambda stand: stand.flash.put(payload.config_files(wrong))) as person:
        labs.line_lab(person, [0.6, 0.8, 0.9])
    return person.stand.flash.files(log.FOLDER), person.truths


def lay_out(folder, *boards):
    for board in boards:
        for path, data in mistyped_log()[0].items():
            raw = RawLog.of(folder, board, Path(path).name)
            raw.note_origin(True)
            (raw.folder / Path(path).name).write_bytes(data)
    update_results(folder, Recomputer(folder), {}, "en", True)
    return folder


@pytest.fixture
def lab(tmp_path):
    return lay_out(tmp_path / "lab", BOARD)


def runs_in(folder):
    return json.loads((folder / "results.json").read_text("utf-8"))["runs"]


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and ".cache" not in path.parts}


def amend(folder, *arguments):
    said = hydrostand("amend", folder, *arguments)
    assert said.status == 0, said.err
    return said.out


def stand_file(folder, old="", new=""):
    assert old in RIGHT
    (folder.parent / "right.toml").write_text(RIGHT.replace(old, new, 1), "utf-8")
    return folder.parent / "right.toml"


def test_a_corrected_bore_gives_the_true_result_and_keeps_the_old_one_and_the_raw_log(lab):
    before, raw = runs_in(lab), files_in(lab / "raw")
    assert doubtful(before[0]) == ["valve", "expansion", "contraction"]
    assert "Run 1, mitre 1: xi was" in amend(lab, "--runs", "1-2", "--stand", stand_file(lab))
    first, _, third = runs_in(lab)
    old, new, true = (by_name(run)["mitre 1"] for run in (before[0], first, mistyped_log()[1][0]))
    assert new["xi"]["value"] == pytest.approx(old["xi"]["value"] * (16 / 18) ** 4)
    assert new["xi"]["value"] == pytest.approx(true["xi"]["value"], abs=new["xi"]["U"])
    assert (new["was"]["xi"], new["was"]["bores"], new["bores"]) == (old["xi"], [0.018], [0.016])
    assert (first["amended"], doubtful(first), "mismatch" in first) == (["stand"], [], False)
    assert "was" not in by_name(first)["mitre 2"]
    assert (third, files_in(lab / "raw")) == (before[2], raw)


def test_groups_strikes_and_notes_add_up_and_undo_cancels_them_all(lab):
    before = files_in(lab)
    amend(lab, "--runs", "2,3", "--group", 4, "--strike", "--note", 'Said "oops"\n=1+1')
    amend(lab, "--runs", "3", "--unstrike", "--note", "Проверено", "--stand", stand_file(lab))
    _, second, third = runs_in(lab)
    assert (second["group"], second["struck"], second["was"]) == (4, True, {"group": 0, "struck": False})
    assert (third["amended"], third["note"]) == (["stand", "group", "note"], 'Said "oops" =1+1\nПроверено')
    assert "Nothing has changed" in amend(lab, "--runs", "2", "--strike")
    amend(lab, "--runs", "1-3", "--undo")
    after = files_in(lab)
    assert "Проверено" in after.pop(lab / "amendments.toml").decode()
    assert after == before


def test_corrections_survive_a_pull_and_an_edit_by_hand_is_applied_by_the_next(tmp_path):
    with plugged_in(flash_with(log_of(2))) as port:

        def pulled_groups():
            assert hydrostand("pull", "--out", tmp_path, "--port", port.path).status == 0
            return [run.get("group") for run in runs_in(tmp_path)]

        pulled_groups()
        amend(tmp_path, "--runs", "2", "--group", 7)
        assert pulled_groups() == [None, 7]
        file = tmp_path / "amendments.toml"
        file.write_text(file.read_text("utf-8").replace("group = 7", "group = 8"), "utf-16")
        assert pulled_groups() == [None, 8]
        file.write_text("format = 1\n[[amendment]]\ngrup = 1", "utf-8")
        kept, said = files_in(tmp_path), hydrostand("pull", "--out", tmp_path, "--port", port.path)
        assert (said.status, 'Did you mean "group"' in said.err, files_in(tmp_path)) == (2, True, kept)


def test_the_taps_the_meters_factor_and_the_course_can_be_corrected(lab):
    old = runs_in(lab)[2]
    text = RIGHT.replace('["h2", "h3"]', '["h1", "h3"]').replace("per_litre = 450", "per_litre = 500")
    (lab.parent / "s.toml").write_text(text.replace("[teaching]", '[teaching]\nvelocity = "downstream"'), "utf-8")
    amend(lab, "--runs", "3", "--stand", lab.parent / "s.toml")
    new = runs_in(lab)[2]
    both = sum(by_name(old)[name]["dh"]["value"] for name in ("mitre 1", "mitre 2"))
    assert by_name(new)["mitre 2"]["dh"]["value"] == pytest.approx(both)
    assert (new["Q"]["value"], new["was"]["Q"]) == (pytest.approx(old["Q"]["value"] * 0.9), old["Q"])
    assert (new["course"], "xi_course" in by_name(new)["expansion"]) == ({"velocity": "downstream"}, True)


@pytest.mark.parametrize(
    ("arguments", "edit", "message"),
    [
        (["--runs", "1"], None, "Give one or more of"),
        (["--runs", "1", "--undo", "--strike"], None, "or else only --undo"),
        (["--runs", "1", "--strike", "--unstrike"], None, "either --strike or --unstrike"),
        (["--runs", "1", "--undo"], None, "none of the runs 1 has a correction"),
        (["--runs", "9", "--strike"], None, "there is no run 9"),
        (["--runs", "1", "--group", "100"], None, "from 1 to 99"),
        (["--runs", "1", "--note", " "], None, "from 1 to 500"),
        (["--runs", "1", "--strike", "--board", "ffff"], None, "No run is from board ffff"),
        (["--runs", "1"], ('"mitre 1"', '"mitre one"'), 'run 1: it has no element "mitre 1"'),
        (["--runs", "1"], ('["h1", "h2"]', '["h1", "h9"]'), "no reading of the taps"),
        (["--runs", "1"], ("bore_mm = 16", "bore_mm = 0"), "key bore_mm"),
    ],
)
def test_a_refusal_names_the_cause_and_changes_nothing(lab, arguments, edit, message):
    before = files_in(lab)
    said = hydrostand("amend", lab, *arguments, *(["--stand", stand_file(lab, *edit)] if edit else []))
    assert (said.status, message in said.err, files_in(lab)) == (2, True, before), said.err


def test_runs_of_two_boards_must_be_told_apart(tmp_path):
    lay_out(tmp_path, BOARD, "b0b0b0")
    assert "Add --board" in hydrostand("amend", tmp_path, "--runs", "1", "--strike").err
    amend(tmp_path, "--runs", "1", "--strike", "--board", "B0B0B0")
    assert [run["board"] for run in runs_in(tmp_path) if run.get("struck")] == ["b0b0b0"]


def test_a_folder_of_the_last_release_can_be_amended(tmp_path):
    with (
        lzma.open(Path(__file__).parents[1] / "released/ad515cf-pulled.tar.xz") as file,
        tarfile.open(fileobj=file) as tar,
    ):
        tar.extractall(tmp_path, filter="data")
    (folder,) = [path.parent for path in tmp_path.rglob("results.json")]
    old = runs_in(folder)[0]
    amend(
        folder, "--runs", "1", "--board", "7f40d0089568", "--stand", stand_file(folder, "bore_mm = 16", "bore_mm = 15")
    )
    was, now = (run["elements"][0]["xi"]["value"] for run in (old, runs_in(folder)[0]))
    assert now == pytest.approx(was * (15 / 16) ** 4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format = 2", "Update Hydrostand"),
        ("", "does not begin with"),
        ("format = 1\n" + "#" * 1_000_000, "larger than the limit"),
        ('format = 1\n[[amendment]]\nlog = "x"\nruns = "1-999999999"', "far too long"),
        ('format = 1\n[[amendment]]\nlog = "x"\nruns = "1"\nstruck = true', 'corrects the log "x"'),
    ],
    ids=range(5),
)
def test_a_damaged_file_of_corrections_is_refused_and_left_alone(lab, text, message):
    (lab / "amendments.toml").write_text(text, "utf-8")
    before, said = files_in(lab), hydrostand("amend", lab, "--runs", "1", "--strike")
    assert (said.status, message in said.err, files_in(lab)) == (2, True, before), said.err


@pytest.fixture(scope="module")
def amended_lab(tmp_path_factory):
    folder = lay_out(tmp_path_factory.mktemp("fuzz") / "lab", BOARD)
    amend(folder, "--runs", "1", "--group", 2, "--note", "Wrong bore", "--stand", stand_file(folder))
    return folder, (folder / "amendments.toml").read_bytes()


@pytest.mark.soak
@examples(40)
@given(data=st.data())
def test_any_damage_gives_results_or_a_refusal_in_one_line(amended_lab, data):
    folder, content = amended_lab
    (folder / "amendments.toml").write_bytes(data.draw(damaged(content)))
    said = hydrostand("amend", folder, "--runs", "2", "--strike")
    assert said.status == 0 or (said.status == 2 and said.err.count("\n") == 1), said.err


def test_all_the_runs_can_be_named_at_once(lab):
    amend(lab, "--runs", "all", "--group", "7")
    assert {run.get("group") for run in runs_in(lab)} == {7}
    assert len(runs_in(lab)) > 1
