"""Stripped modules run as they did, on a real MicroPython."""

import subprocess

from hydrostand_host.payload import compile_source
from hydrostand_host.sim.interpreter import micropython_command
from hydrostand_host.stripping import stripped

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
    modules = stripped({name: compile_source(tmp_path / f"{name}.txt", name) for name in SOURCES}, SOURCES)
    for name, module in modules.items():
        (tmp_path / f"{name}.mpy").write_bytes(module)
    code = "import derived; print(derived.Derived().total(4000))"
    assert subprocess.check_output([*micropython_command(), "-c", code], cwd=tmp_path) == b"4124\n"
    left = b"".join(modules.values())
    assert [name for name in (b"first_argument", b"_kept_by", b"_helper", b"len_of") if name in left] == []
