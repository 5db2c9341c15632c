import json

import pytest

from hydrostand_host import cli
from hydrostand_host.report.load import load_results
from hydrostand_host.report.selection import select
from hydrostand_host.report.terminal import print_results
from hydrostand_host.results import save
from tests.host.report import labs
from tests.host.report.reading import sheet_rows, table_rows, text_of

pytestmark = pytest.mark.usefixtures("undrawn")


@pytest.fixture
def run_report(tmp_path, monkeypatch, capsys):
    """Runs the command on `tmp_path`, and gives its exit status and what it printed."""

    def run(results, *options):
        if isinstance(results, bytes):
            (tmp_path / "results.json").write_bytes(results)
        elif results is not None:
            save(results, tmp_path)
        monkeypatch.setattr("sys.argv", ["hydrostand", "report", str(tmp_path), *options])
        with pytest.raises(SystemExit) as ended:
            cli.main()
        return ended.value.code, "".join(capsys.readouterr())

    return run


def page(folder):
    return (folder / "report.html").read_text("utf-8")


def test_a_file_with_only_the_required_keys(run_report, tmp_path):
    assert run_report(labs.minimal())[0] == 0
    assert ["1", "confuser !", "10.0", "4.37", "-0.22 ± 0.13"] in table_rows(page(tmp_path))
    assert sheet_rows(tmp_path / "report.xlsx", "Local losses")[0]["ξ"].value == -0.2237
    assert ",-0.2237,0.129," in (tmp_path / "report.csv").read_text("utf-8-sig")


def test_a_log_with_no_runs(run_report, tmp_path):
    assert run_report(labs.minimal() | {"runs": []})[0] == 0
    assert "There are no runs." in page(tmp_path)


def test_the_language_is_the_results_own_unless_given(run_report, tmp_path):
    run_report(labs.minimal() | {"language": "ru"})
    assert "-0,22 ± 0,13" in page(tmp_path)
    run_report(None, "--lang", "en")
    assert "-0.22 ± 0.13" in page(tmp_path)


@pytest.mark.parametrize("name", labs.LABS)
def test_any_quantity_may_be_null(run_report, tmp_path, name):
    """Each key is null in a run of its own, beside the sound ones."""
    results = labs.pulled(name)
    whole = results["runs"][-1]
    if "trace" in whole:
        whole["trace"]["p"] = whole["trace"]["p"][:600]
    element = whole["elements"][0]
    holed = [whole | {key: None} for key in whole if key not in ("run", "elements", "stand", "board")]
    holed += [whole | {"elements": [element | {key: None}]} for key in element if key not in ("name", "kind")]
    bare = whole | {"elements": [{"name": "bare", "kind": element["kind"]}]}
    results["runs"] = [run | {"run": number} for number, run in enumerate([*holed, bare], 1)]
    print_results(results, "en")
    status, printed = run_report(results)
    assert status == 0, printed
    assert any("bare" in row for row in table_rows(page(tmp_path)))
    assert "None" not in text_of(page(tmp_path)) + printed


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_encodings_and_unknown_keys_change_nothing(tmp_path, encoding):
    results = labs.pulled("friction") | {"stand": "Стенд"}
    save(results, tmp_path)
    plain = load_results(tmp_path)
    for holder in (results, results["runs"][0], results["runs"][0]["Q"], results["runs"][0]["elements"][0]):
        holder["remark"] = [1, {"x": None}]
    (tmp_path / "results.json").write_text(json.dumps(results, ensure_ascii=False, indent=2), encoding)
    assert load_results(tmp_path) == plain


def altered(old, new):
    return json.dumps(labs.minimal()).replace(old, new).encode()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (None, "does not exist. Give a folder"),
        (b"", "damaged at line 1, column 1"),
        (altered("", "")[:-9], "damaged at line 1"),
        (b"[1]", "not a results file"),
        (b"[" * 100_000, "nested too deeply"),
        ('{"stand": "Стенд"}'.encode("cp1251"), "Save it again as UTF-8"),
        (altered('"format": 1', '"format": 2'), "format 2, and this Hydrostand reads format 1. Update"),
        (altered("-0.2237", '"-0,22"'), "runs[0].elements[0].xi.value"),
        (altered("-0.2237", "NaN"), "finite"),
        (altered("0.129", "-1"), "xi.U"),
        (altered('"fitting"', '"pump"'), "knows only the kinds fitting"),
        (altered('"run": 1', '"run": 1, "time": "noon"'), "runs[0].time: a time should look like"),
        (altered('"run": 1', '"run": null'), "runs[0].run: "),
        (altered('"run": 1', '"run": 1, "series": {"t": [1], "h": []}'), "equally long"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_a_bad_file_is_named_with_its_mend(run_report, tmp_path, content, said):
    status, printed = run_report(content)
    assert status == 2
    assert "results.json" in printed
    assert said in printed
    assert not (tmp_path / "report.html").exists()


def two_boards():
    results = labs.pulled("outlets", "aa")
    results["runs"] += labs.pulled("meters", "bb")["runs"]
    return results


@pytest.mark.parametrize(
    ("options", "chosen"),
    [
        ({"runs": "1, 3-5"}, "aa1 aa3 aa4 bb1"),
        ({"board": "BB"}, "bb1 bb2"),
        ({"board": "aa", "runs": "2"}, "aa2"),
        ({"since": "21.12.2026"}, "aa3 aa4"),
        ({"until": "2026-12-20"}, "aa2 bb2"),
        ({"since": "2026-12-20T10:16", "until": "2026-12-21 10:15"}, "aa3"),
    ],
)
def test_filters(options, chosen):
    runs = select(two_boards(), **options).results["runs"]
    assert " ".join(f"{run['board']}{run['run']}" for run in runs) == chosen


@pytest.mark.parametrize(("options", "checks"), [({"runs": "1"}, 1), ({"runs": "3"}, 0), ({"board": "bb"}, 0)])
def test_a_zero_check_stays_with_the_runs_before_it(options, checks):
    assert len(select(two_boards(), **options).results["zero_checks"]) == checks


def test_a_date_filter_says_that_it_left_out_undated_runs(run_report, tmp_path):
    status, printed = run_report(labs.pulled("meters"), "--since", "2026-01-01")
    assert status == 0
    assert "Runs with no date are left out by a date filter: 1." in printed
    assert "A selection: 1 of 2 runs." in page(tmp_path)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--runs", "5-3"], "Write it as 1,3-5"),
        (["--runs", "1,9"], "no run 9. The runs are: 1–4"),
        (["--board", "cc"], "The boards are: aa, bb"),
        (["--since", "12/20/2026"], "Write it as 2026-12-20"),
        (["--since", "2027-01-01"], "from 2026-12-20 to 2026-12-22"),
        (["--since", "2026-12-22", "--until", "2026-12-20"], "Swap them"),
        (["--lang", "de"], "Choose en or ru"),
    ],
)
def test_a_bad_option_is_named_with_its_mend(run_report, options, said):
    status, printed = run_report(two_boards(), *options)
    assert status == 2
    assert said in printed
