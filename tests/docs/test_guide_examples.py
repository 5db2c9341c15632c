"""The guides' worked examples agree with their own arithmetic and with `calc`, and their questions have answers."""

import math
import re
from decimal import Decimal
from pathlib import Path

import pytest
import tomlkit
from iapws import IAPWS95

from hydrostand_host.api import calculate, rows

GUIDES = Path(__file__).parents[2] / "docs/students"
# Each invented element: its fixed keys, and the symbols that give its other keys.
ELEMENTS = {
    "fittings": ({"kind": "fitting", "shape": "other", "taps": ["h1", "h2"]}, {"bore_mm": "d1 d2"}),
    "friction": ({"kind": "pipe", "taps": ["h1", "h2"]}, {"bore_mm": "d", "length_mm": "L"}),
    "meters": (
        {"kind": "meter", "shape": "venturi", "taps": ["h1", "h2"]},
        {"bore_mm": "D d", "mu": "μ", "alpha": "α"},
    ),
    "outlets": (
        {"kind": "outlet", "shape": "orifice", "taps": ["h"]},
        {"bore_mm": "d", "axis_mm": "z", "drop_mm": "y"},
    ),
    "hammer": (
        {"kind": "hammer", "taps": ["p"]},
        {"bore_mm": "d", "wall_mm": "e", "length_mm": "L", "wall_modulus_gpa": "E"},
    ),
}
LIMITS = {
    "bore_mm": "d d1 d2 D e",
    "length_mm": "L z y",
    "head_mm": "h h1 h2",
    "flow_pct": "W",
    "temperature_c": "T",
    "reach_mm": "x",
    "reading_pct": "Δp",
}
KEYS = {"Δh": "dh", "ΔH": "dH", "ξ": "xi", "λ": "lambda", "Δ": "roughness", "Qm": "Q_meter", "Qп": "Q_meter"}
KEYS |= {"δ": "error_pct", "μ": "mu", "φ": "phi", "ε": "epsilon", "τ": "phase", "ΔpJ": "dp_theory"}
NUMBER = r"-?\d+(?:\.\d+)?"

each_guide = pytest.mark.parametrize(("lab", "suffix"), [(lab, end) for lab in ELEMENTS for end in (".md", ".ru.md")])


def section(page, *headings):
    return re.search(rf"^## (?:{'|'.join(headings)})\n(.*?)(?=^## |\Z)", page.read_text("utf-8"), re.M | re.S)[1]


def example_of(page):
    """The rows of the readings, the rows of the calculation, and the last paragraph, with numbers as Python's."""
    text = section(page, "A worked example", "Пример расчёта").replace("−", "-")
    text = re.sub(r"(?<=\d)\s(?=\d{3})", "", re.sub(r"(?<=\d),(?=\d)", ".", text))
    _, readings, _, steps, conclusion = text.strip().split("\n\n")
    tables = [
        [[cell.strip() for cell in line.split("|")[2:4]] for line in table.splitlines()[2:]]
        for table in (readings, steps)
    ]
    return *tables, conclusion


def stated(cell):
    """The symbol, the number and the unit of a cell such as "d = 20 mm"."""
    return re.fullmatch(rf"(\w+) = ({NUMBER})\s?(.*)", cell).groups()


def to_last_digit(number, digits=0.5):
    last = (Decimal(number) if "." in number else Decimal(number).normalize()).as_tuple().exponent
    return pytest.approx(float(number), abs=digits * 10.0**last)


def by_calc(lab, readings, folder):
    fixed, sized = ELEMENTS[lab]
    given = {symbol: (float(number), unit) for symbol, number, unit in (stated(cell) for cell, _ in readings)}
    element = {"name": "invented", **fixed}
    for key, symbols in sized.items():
        sizes = [size * (1000 if unit in ("m", "м") else 1) for size, unit in map(given.pop, symbols.split())]
        element[key] = sizes if len(sizes) > 1 else sizes[0]
    accuracy = {}
    for cell, limit in readings:
        for key in (key for key, symbols in LIMITS.items() if stated(cell)[0] in symbols.split()):
            value = float(re.match(f"±({NUMBER})", limit)[1])
            assert accuracy.setdefault(key, value) == value
    stand = {"format": 1, "name": "Example", "accuracy": accuracy, "element": [element]}
    (folder / "stand.toml").write_text(tomlkit.dumps(stand), "utf-8")
    headings = ",".join(f"{symbol} ({unit})" for symbol, (_, unit) in given.items())
    (folder / "run.csv").write_text(f"{headings}\n{','.join(str(value) for value, _ in given.values())}\n", "utf-8")
    (row,) = rows(calculate(folder / "run.csv", folder / "stand.toml"))
    return row


@each_guide
def test_calc_gives_the_examples_results_and_their_u(lab, suffix, tmp_path):
    readings, steps, conclusion = example_of(GUIDES / f"{lab}{suffix}")
    row = by_calc(lab, readings, tmp_path)
    assert not row["doubtful"]
    assert len(steps) >= 6
    for symbol, number, _ in (stated(result) for _, result in steps):
        # By hand, each step starts from rounded numbers, so its last digit may be off by one.
        assert row[KEYS.get(symbol, symbol)] == to_last_digit(number, 1), symbol
    with_u = re.findall(rf"(\w+) = ({NUMBER})\s±\s({NUMBER})", conclusion)
    assert with_u
    for symbol, number, margin in with_u:
        key = KEYS.get(symbol, symbol)
        assert (row[key], row[f"U_{key}"]) == (to_last_digit(number), to_last_digit(margin)), symbol


@each_guide
def test_each_line_of_arithmetic_gives_the_result_beside_it(lab, suffix):
    _, steps, _ = example_of(GUIDES / f"{lab}{suffix}")
    for written, result in steps:
        python = re.sub("[⁻²⁴⁶⁹]+", lambda power: "**" + power[0].translate(str.maketrans("⁻²⁴⁶⁹", "-2469")), written)
        python = re.sub(f"√({NUMBER})", r"√(\1)", python).replace("√", "sqrt").replace("·", "*").replace("^", "**")
        assert eval(python, {"sqrt": math.sqrt, "π": math.pi}) == to_last_digit(stated(result)[1]), written


@pytest.mark.parametrize("suffix", [".md", ".ru.md"])
@pytest.mark.parametrize("lab", ["fittings", "friction", "outlets", "hammer"])
def test_the_table_of_water_has_the_values_of_iapws(lab, suffix):
    table = re.search(r"^\| T, °C .*?\n\n", (GUIDES / f"{lab}{suffix}").read_text("utf-8"), re.M | re.S)[0]
    (_, *temperatures), _, *lines = (line.strip("| ").split(" | ") for line in table.strip().splitlines())
    assert temperatures == ["10", "15", "20", "25", "30"]
    assert len(lines) == (3 if lab == "hammer" else 2)
    for column, celsius in enumerate(temperatures):
        water = IAPWS95(T=273.15 + int(celsius), P=0.101325)
        vapour_kpa = 1e3 * IAPWS95(T=water.T, x=0).P
        true = {"ν": 1e6 * water.nu, "ρ": water.rho, "c0": water.w, "pv": vapour_kpa, "pн": vapour_kpa}
        for heading, *numbers in lines:
            assert true[heading.split(",")[0]] == to_last_digit(numbers[column].replace(",", ".")), (heading, celsius)


@each_guide
def test_the_instructors_page_answers_each_question(lab, suffix):
    guide = GUIDES / f"{lab}{suffix}"
    questions = re.findall(r"^\d\. (.+)", section(guide, "Check yourself", "Контрольные вопросы"), re.M)
    title = guide.read_text("utf-8").splitlines()[0].removeprefix("# ")
    assert re.findall(r"^\d\. \*(.+)\*\\\n +\S", section(GUIDES / f"answers{suffix}", title), re.M) == questions
    assert 6 <= len(questions) <= 8
