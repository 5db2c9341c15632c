"""Rules that the firmware's source keeps, checked on its syntax trees."""

import ast
import re
from functools import cache
from pathlib import Path

import pytest

FIRMWARE = Path(__file__).parents[2] / "firmware"
SOURCES = {path.relative_to(FIRMWARE).as_posix(): path.read_text("utf-8") for path in sorted(FIRMWARE.rglob("*.py"))}

FLOAT_NAMES = {"float", "complex", "pow", "math", "cmath", "random", "FLOAT32", "FLOAT64"}
TAKE_A_FORMAT = {"array", "pack", "pack_into", "unpack", "unpack_from", "calcsize", "const"}
FLOAT_FORMAT = re.compile(r"[<>=!@]?[\dbBhHiIlLqQsx]*[efd][\dbBhHiIlLqQsxefd]*")
# What each layer may import of the firmware beside itself, if only for its types. `system` may import any.
_UNDER_PROCEDURES = {"core", "drivers", "measure", "storage", "ui"}
BELOW = {
    "core": set(),
    "memory": {"archive"},
    "storage": {"core"},
    "drivers": {"core", "storage"},
    "measure": {"core", "storage", "drivers"},
    "ui": {"core", "storage", "drivers"},
    "procedure": _UNDER_PROCEDURES | {"memory"},
    "calibration": _UNDER_PROCEDURES | {"procedure"},
    "steps": _UNDER_PROCEDURES | {"procedure", "calibration", "memory"},
    "labs": {"core", "ui", "procedure", "steps"},
}
# What the stock ESP32 build has, and the firmware uses.
BUILT_IN = {"array", "binascii", "deflate", "framebuf", "gc", "io", "json", "os", "select", "struct", "sys", "uctypes"}
BUILT_IN |= {"vfs", "_onewire"}
ONLY_FOR_MAIN = {"machine", "time", "flashbdev"}
ABOVE_THE_LOADER = re.compile("hydrostand/(labs|steps|calibration|ui)/")
DEEPEST_IMPORTS = 10  # the ESP32's stack holds 19 with nothing else on it, and then it panics


def at_run_time(node):
    yield node
    for child in ast.iter_child_nodes(node):
        if not (isinstance(child, ast.If) and ast.unparse(child.test) == "TYPE_CHECKING"):
            yield from at_run_time(child)


def imports(source, nodes=at_run_time):
    for node in nodes(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{'.' * node.level}{node.module}.{alias.name}" for alias in node.names)


def makes_a_float(node):
    match node:
        case ast.Constant(value=float() | complex()) | ast.Div():
            return True
        case ast.BinOp(op=ast.Pow(), right=ast.UnaryOp(op=ast.USub()) as exponent):
            return isinstance(exponent.operand, ast.Constant)
        case ast.Name(id=name) | ast.Attribute(attr=name) | ast.alias(name=name) | ast.ImportFrom(module=name):
            return name in FLOAT_NAMES
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=[ast.Constant(value=str(code)), *_]):
            return name in TAKE_A_FORMAT and bool(FLOAT_FORMAT.fullmatch(code))
    return False


def floats_in(source):
    return [ast.dump(node) for node in ast.walk(ast.parse(source)) if makes_a_float(node)]


def forbidden_imports(path, source):
    layer = path.split("/")[1] if path.count("/") > 1 else None

    def allowed(name):
        top, part = [*name.split("."), ""][:2]
        if top != "hydrostand":
            return top in ONLY_FOR_MAIN | BUILT_IN if path == "main.py" else top in BUILT_IN and layer != "core"
        return layer not in BELOW or part in BELOW[layer] | {layer, "const"}

    types = [name for name in imports(source, ast.walk) if name.startswith("hydrostand.")]
    # Drivers and measuring code may import only types from storage.
    stored = [
        name for name in imports(source) if name.startswith("hydrostand.storage") and layer in ("drivers", "measure")
    ]
    return [name for name in [*imports(source), *types] if not allowed(name)] + stored


def test_no_float_between_sensor_and_log():
    assert "hydrostand/core/value.py" in SOURCES
    assert {path: floats_in(source) for path, source in SOURCES.items() if floats_in(source)} == {}


@pytest.mark.parametrize(
    "source",
    [
        "x = 0.5",
        "x = 1e3",
        "x = a / b",
        "x /= 2",
        "x = 10**-3",
        "x = float(a)",
        "import math",
        "from math import sqrt",
        "x = array('f', a)",
        "x = struct.unpack('<H2d', a)",
        "_FIELDS = const('<Bf')",
    ],
)
def test_a_float_is_caught(source):
    assert floats_in(source)


def test_imports_run_one_way():
    found = {path: forbidden_imports(path, source) for path, source in SOURCES.items()}
    assert {path: names for path, names in found.items() if names} == {}


@pytest.mark.parametrize(
    ("path", "source"),
    [
        ("hydrostand/core/a.py", "from hydrostand.drivers import bus"),
        ("hydrostand/core/a.py", "import os"),
        ("hydrostand/drivers/a.py", "def f():\n    from hydrostand import measure"),
        ("hydrostand/measure/a.py", "from hydrostand.ui import widgets"),
        ("hydrostand/measure/a.py", "from hydrostand.storage import log"),
        ("hydrostand/storage/a.py", "import hydrostand.system.app"),
        ("hydrostand/ui/a.py", "if TYPE_CHECKING:\n    from hydrostand.system.app import App"),
        ("hydrostand/ui/a.py", "from hydrostand.labs import line"),
        ("hydrostand/calibration/a.py", "from hydrostand import steps"),
        ("hydrostand/labs/a.py", "from hydrostand.memory import collector"),
        ("hydrostand/labs/a.py", "from hydrostand.system import home"),
        ("hydrostand/ui/a.py", "from machine import Pin"),
        ("hydrostand/system/app.py", "import time"),
        ("hydrostand/system/app.py", "from typing import Any"),
        ("hydrostand/system/app.py", "from hydrostand_host import results"),
        ("main.py", "import hydrostand_host"),
    ],
)
def test_an_import_the_wrong_way_is_caught(path, source):
    assert forbidden_imports(path, source)


def files_with(pattern):
    return [path.removeprefix("hydrostand/") for path, source in SOURCES.items() if re.search(pattern, source)]


def test_only_the_loader_and_the_collector_manage_memory():
    assert files_with(r"sys\.modules|except MemoryError") == ["memory/loader.py"]
    assert files_with(r"\bgc\b") == ["memory/collector.py"]
    # The first two look a module up in their table of types.
    assert files_with("__import__") == ["core/result.py", "drivers/__init__.py", "memory/loader.py"]


def test_labs_steps_calibrations_and_screens_never_mention_memory():
    words = re.compile(r"(?i)\bheap\b|collector|loader|unload|hydrostand\.memory")
    assert [path for path, source in SOURCES.items() if ABOVE_THE_LOADER.match(path) and words.search(source)] == [
        "hydrostand/steps/__init__.py"
    ]


def test_labs_calibrations_and_screens_import_only_at_the_top():
    def imports_late(source):
        functions = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef)]
        return any(isinstance(node, ast.Import | ast.ImportFrom) for each in functions for node in ast.walk(each))

    assert [path for path, source in SOURCES.items() if ABOVE_THE_LOADER.match(path) and imports_late(source)] == [
        "hydrostand/steps/__init__.py"
    ]


STEPS = [node for node in ast.parse(SOURCES["hydrostand/steps/__init__.py"]).body if isinstance(node, ast.FunctionDef)]


def test_only_labs_and_the_first_menu_run_steps():
    """If a step ran another, the loader could unload the first while it is still running."""
    names = "|".join(step.name for step in STEPS)
    callers = files_with(rf"steps\.({names})\b|from hydrostand.steps import .*\b({names})\b")
    assert [path for path in callers if not path.startswith("labs/")] == ["steps/__init__.py", "system/home.py"]


def test_no_step_has_the_name_of_a_module_beside_it():
    """Loading the module would replace the step."""
    assert [step.name for step in STEPS if f"hydrostand/steps/{step.name}.py" in SOURCES] == []


def test_steps_take_and_return_only_plain_data():
    shapes = [ast.parse(path.read_text("utf-8")) for path in FIRMWARE.rglob("shapes.pyi")]
    maps = {
        node.name
        for tree in shapes
        for node in tree.body
        if isinstance(node, ast.ClassDef) and node.bases and "Protocol" not in ast.unparse(node.bases[0])
    }
    plain = maps | {"Screen", "None", "bool", "int", "str", "bytes", "list", "tuple", "dict"}
    for step in STEPS:
        _bench, *others = step.args.args
        written = " ".join(ast.unparse(each) for each in [step.returns, *(other.annotation for other in others)])
        assert set(re.findall(r"\w+", written)) <= plain, step.name


def test_the_toolkit_knows_no_lab():
    knowing = files_with(r"(?i)\blabs?\b|fitting|hammer|outlet|\bxi\b|core\.kinds|\[.elements.\]")
    assert [path for path in knowing if path.startswith("ui/")] == []


def test_few_types_are_left_open():
    assert sum(len(re.findall(r"\bAny\b", source)) for source in SOURCES.values()) < 40


def test_imports_nest_no_deeper_than_the_stack_allows():
    def at_the_top(tree):
        return (node for node in tree.body if not isinstance(node, ast.If))

    @cache
    def depth(path):
        names = imports(SOURCES[path], at_the_top)
        paths = {f"{module.replace('.', '/')}.py" for name in names for module in (name, name.rpartition(".")[0])}
        return 1 + max(map(depth, paths & SOURCES.keys()), default=0)

    assert 5 < max(map(depth, SOURCES)) <= DEEPEST_IMPORTS


def test_no_module_is_hidden_by_a_folder_of_its_name():
    """MicroPython imports the folder, even one that holds only data."""
    assert [path for path in SOURCES if (FIRMWARE / path).with_suffix("").is_dir()] == []
