"""The example of docs/stand-file.md is a whole stand file, and the commands do with it what the page says."""

import re
from pathlib import Path

from tests.host.link.stands import hydrostand

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/stand-file.md").read_text("utf-8")
EXAMPLE = "docs/examples/our-bench.toml"


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.M | re.S)


def test_the_page_shows_the_whole_example_file():
    assert (ROOT / EXAMPLE).read_text("utf-8") in blocks("toml")


def test_the_check_gives_no_warning_and_predicts_what_the_page_shows(monkeypatch):
    monkeypatch.chdir(ROOT)
    said = hydrostand("config", "check", EXAMPLE, "--flow", "6", "--flow", "10")
    shown = next(block for block in blocks("text") if block.startswith(EXAMPLE))
    assert (said.status, said.err) == (0, "")
    assert " ".join(said.out.split()).startswith(" ".join(shown.split()))


def test_the_smallest_example_is_valid_with_the_columns_too(tmp_path):
    smallest, _, columns = blocks("toml")
    path = tmp_path / "stand.toml"
    for text in (smallest, smallest + columns):
        path.write_text(text, "utf-8")
        assert hydrostand("config", "check", str(path)).status == 0
