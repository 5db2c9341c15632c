"""Rules that the firmware's source keeps, checked on its syntax trees."""

import ast
import re
from pathlib import Path

import pytest

FIRMWARE = Path(__file__).parents[2] / "firmware"
SOURCES = {path.relative_to(FIRMWARE).as_posix(): path.read_text("utf-8") for path in sorted(FIRMWARE.rglob("*.py"))}

FLOAT_NAMES = {"float", "complex", "pow", "math", "cmath", "random", "FLOAT32", "FLOAT64"}
TAKE_A_FORMAT = {"array", "pack", "pack_into", "unpack", "unpack_from", "calcsize", "const"}
FLOAT_FORMAT = re.compile(r"[<>=!@]?[\dbBhHiIlLqQsx]*[efd][\dbBhHiIlLqQsxefd]*")
# What each layer may import of the firmware, beside itself. The rest of the package joins them, and may import any.
BELOW = {
    "core": set(),
    "drivers": {"core"},
    "measure": {"core", "drivers", "overlay"},
    "storage": {"core"},
}
# What the stock ESP32 build has, and the firmware uses.
BUILT_IN = {"array", "binascii", "deflate", "framebuf", "gc", "io", "json", "os", "select", "struct", "sys", "uctypes"}


def at_run_time(node):
    yield node
    for child in ast.iter_child_nodes(node):
        if not (isinstance(child, ast.If) and ast.unparse(child.test) == "TYPE_CHECKING"):
            yield from at_run_time(child)


def imports(source):
    for node in at_run_time(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{'.' * node.level}{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Call) and ast.unparse(node.func) in ("load", "overlay.load") and node.args:
            start = node.args[0].left if isinstance(node.args[0], ast.BinOp) else node.args[0]
            if isinstance(start, ast.Constant):
                yield f"hydrostand.{start.value}"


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
            return top in ("machine", "time") if path == "main.py" else top in BUILT_IN and layer != "core"
        return layer not in BELOW or part in BELOW[layer] | {layer, "const"}

    return [name for name in imports(source) if not allowed(name)]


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
        ("hydrostand/measure/a.py", "load('ui.' + name)"),
        ("hydrostand/storage/a.py", "import hydrostand.app"),
        ("hydrostand/ui/a.py", "from machine import Pin"),
        ("hydrostand/app.py", "import time"),
        ("hydrostand/app.py", "from typing import Any"),
        ("hydrostand/app.py", "from hydrostand_host import results"),
        ("main.py", "import hydrostand_host"),
    ],
)
def test_an_import_the_wrong_way_is_caught(path, source):
    assert forbidden_imports(path, source)


def test_no_module_is_hidden_by_a_folder_of_its_name():
    """MicroPython imports the folder, even one that holds only data."""
    assert [path for path in SOURCES if (FIRMWARE / path).with_suffix("").is_dir()] == []
