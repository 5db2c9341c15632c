"""Stripped modules run as they did, on a real MicroPython."""

import re
import subprocess
from pathlib import Path

from hydrostand_host import paths
from hydrostand_host.payload import compile_source
from hydrostand_host.sim import on_board
from hydrostand_host.sim.requirements import micropython_command
from hydrostand_host.stripping import names_in, new_spellings, stripped

SOURCES = {
    "base": """
class Base:
    def __init__(self, first_argument, by_keyword=0):
        self._kept_by_base, self.shared = first_argument + by_keyword, "_also_a_text"
        self._also_a_text = 1
    def total(self, shared):
        return self._kept_by_base + shared + getattr(self, self.shared)
""",
    "derived": """
from base import Base
def _helper_function(len_of):
    return len(len_of)
class Derived(Base):
    def __init__(self):
        super().__init__(100, by_keyword=20)
        self._another, self._kept_by_derived = 7, _helper_function("abc")
    def total(self, len):
        return super().total(len) + self._kept_by_derived
""",
}


def test_private_names_and_arguments_go_and_the_code_still_works(tmp_path):
    for name, source in SOURCES.items():
        (tmp_path / f"{name}.txt").write_text(source)
    code = "import derived; print(derived.Derived().total(4000))"
    spellings = new_spellings(SOURCES, names_in(code))
    modules = {name: stripped(compile_source(tmp_path / f"{name}.txt", name), spellings[name]) for name in SOURCES}
    for name, module in modules.items():
        (tmp_path / f"{name}.mpy").write_bytes(module)
    assert subprocess.check_output([*micropython_command(), "-c", code], cwd=tmp_path) == b"4124\n"
    left = b"".join(modules.values())
    assert [name for name in (b"first_argument", b"_kept_by", b"_helper", b"len_of") if name in left] == []


_LISTS_BUILT_IN_NAMES = """
import select, sys
def generator(): yield
found = [generator(), select.poll(), open("/dev/null", "rb"), sys.stdin, sys.implementation, Exception()]
for name in "builtins array binascii deflate framebuf gc io json os select struct sys time uctypes vfs".split():
    module = __import__(name)
    found += [module] + [item for item in [getattr(module, each) for each in dir(module)] if isinstance(item, type)]
for item in found:
    print(*dir(item))
"""


def test_no_name_of_micropythons_own_is_changed():
    built_in = set(subprocess.check_output([*micropython_command(), "-c", _LISTS_BUILT_IN_NAMES], text=True).split())
    built_in |= set(re.findall(r"def (\w+)", (Path(on_board.__file__).parent / "board_machine.py").read_text("utf-8")))
    package = paths.FIRMWARE_PACKAGE
    sources = {path.relative_to(package).as_posix()[:-3]: path.read_text("utf-8") for path in package.rglob("*.py")}
    spellings = new_spellings(sources)
    changed = {name for module, source in sources.items() for name in names_in(source) & spellings[module].keys()}
    assert len(changed) > 300
    assert {"blit", "read_uv"} <= built_in
    assert [name for name in changed & built_in if not name.startswith("_")] == []
