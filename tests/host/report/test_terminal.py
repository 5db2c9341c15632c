import subprocess
import sys

import pytest

from hydrostand_host.report.terminal import MOST_RUNS, print_results
from tests.host.report import labs


@pytest.fixture
def printed(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def lines(results, language="en"):
        print_results(results, language)
        return capsys.readouterr().out.splitlines()

    return lines


def squeezed(lines):
    return [" ".join(line.split()) for line in lines]


def test_the_published_run(printed):
    lines = squeezed(printed(labs.lab("fittings")))
    assert "expansion 445.0 440.0 0.362 0.0610 5.0 6.5 0 11.5" in lines
    assert "! confuser -0.22 ± 0.13 0.200 -212 ± 64 % (book ±50 %) doubtful" in lines
    assert "Every ξ includes the pipe between its taps: no friction was subtracted." in lines
    assert "! Negative loss — confuser" in lines
    assert any("Water cannot gain energy" in line for line in lines)


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("name", labs.LABS)
def test_no_number_is_cut_or_wrapped_at_80_columns(printed, monkeypatch, name, language):
    results = labs.pulled(name)
    results["runs"][0]["elements"][0]["name"] = "Колено с закруглением у бака"
    narrow = printed(results, language)
    monkeypatch.setenv("COLUMNS", "300")
    wide = printed(results, language)
    assert max(map(len, narrow)) <= 80
    assert set(" ".join(wide).replace("─", "").split()) <= set(" ".join(narrow).split())


def test_names_are_neither_markup_nor_escape_codes(printed):
    results = labs.minimal() | {"stand": "[red]rig[/] :smile:"}
    results["runs"][0]["elements"][0]["name"] = "[/b] \x1b[2J"
    text = "\n".join(printed(results))
    assert "[red]rig[/] :smile:" in text
    assert text.count("[/b]") == 3
    assert "\x1b" not in text


def test_what_casts_doubt_on_results_is_said(printed):
    results = labs.pulled("meters") | {"simulated": True}
    results["runs"][1]["mismatch"] = ["plate: Cd differs"]
    text = " ".join(squeezed(printed(results)))
    assert text.startswith("Simulated")
    assert "Run 2. The recomputed result differs from what the board stored: plate: Cd differs" in text
    assert "Drifted: h3. After run 2" in text


def test_a_long_log_shows_its_latest_runs_and_says_so(printed):
    results = labs.minimal()
    results["runs"] = [results["runs"][0] | {"run": number} for number in range(1, 61)]
    lines = squeezed(printed(results))
    assert any(f"latest {MOST_RUNS} of 60 runs" in line for line in lines)
    assert [line.split()[1] for line in lines if "confuser -0.22" in line] == [str(n) for n in range(11, 61)]


def test_the_terminal_and_the_csv_need_no_matplotlib():
    program = (
        "import sys, hydrostand_host.report.terminal, hydrostand_host.report.csv_file;"
        "print(sorted({'matplotlib', 'openpyxl', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"


@pytest.mark.parametrize(
    ("language", "meaning"),
    [("en", "hf is the friction between the taps"), ("ru", "hтр — трение между отборами")],
)
def test_the_symbols_are_explained_once(printed, language, meaning):
    text = " ".join(squeezed(printed(labs.lab("fittings"), language)))
    assert text.count(meaning) == 1
    assert "Eu" not in text  # Only the report has that column.
