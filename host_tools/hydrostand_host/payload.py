"""What goes onto a board: the compiled firmware and the packed stand file."""

import io
import json
import shutil
import struct
import subprocess
import tempfile
import zlib
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import Any, cast

from hydrostand.storage import config, frames
from hydrostand_host import paths
from hydrostand_host.display_texts import keys_and_texts
from hydrostand_host.errors import Failure
from hydrostand_host.stand.load import StandFile
from hydrostand_host.stand.plan import recorded_stand, wiring
from hydrostand_host.stripping import names_in, new_spellings, stripped

# Bytecode with no native code in it loads on every MicroPython of one .mpy version.
MPY_VERSION = 6
ARCHIVE = "/hydrostand/modules.bin"
TEXTS = "/hydrostand/ui/texts.bin"

_MODULE_ENTRY = struct.Struct("<II")
_TEXT_ENTRY = struct.Struct("<IHB")
_OPEN_THE_ARCHIVE = ("__init__", "archive")
# An interned name is never freed. A text that stays an object is freed when its module is unloaded.
_OFTEN_UNLOADED = ("steps/", "calibration/")
_FOR_THE_REPL = ("VERSION", "RUN", "save")


def _mpy_cross() -> "Callable[..., subprocess.Popen[str]]":
    try:
        from mpy_cross import run
    except ImportError:
        if program := shutil.which("mpy-cross"):
            return lambda *arguments, **options: subprocess.Popen([program, *arguments], **options)
        raise Failure(
            "This needs mpy-cross, which has no wheel for Windows on ARM. Install Hydrostand with an x64 Python "
            "and add mpy-cross to it, or put an mpy-cross program on PATH."
        ) from None
    return cast("Callable[..., subprocess.Popen[str]]", run)


def compile_source(source: Path, name: str, *options: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        # Use names without a folder, because on Windows mpy-cross cannot open a path with Cyrillic in it.
        output = Path(folder) / "out.mpy"
        shutil.copyfile(source, output.with_name("in.py"))
        arguments = (*options, "-s", name, "-o", output.name, "in.py")
        process = _mpy_cross()(*arguments, cwd=folder, stderr=subprocess.PIPE, text=True)
        complaint = process.communicate()[1]
        if process.returncode:
            raise Failure(f"mpy-cross could not compile {name}: {complaint.strip()}")
        return output.read_bytes()


def _module_name(path: str) -> str:
    """Tracebacks name a file by its module, a string that the board holds anyway."""
    return "hydrostand." + path.replace("/", ".")


@cache
def _sources() -> dict[str, Path]:
    package = paths.FIRMWARE_PACKAGE
    return {path.relative_to(package).as_posix().removesuffix(".py"): path for path in sorted(package.rglob("*.py"))}


def source_texts() -> dict[str, str]:
    """The source of each module, by its path in the package without a suffix."""
    return {name: path.read_text("utf-8") for name, path in _sources().items()}


@cache
def _unstripped() -> dict[str, bytes]:
    return {name: compile_source(source, _module_name(name)) for name, source in _sources().items()}


def spellings(script: str = "") -> dict[str, dict[str, str]]:
    """The short names for each module. Names that `script` or the host's own scripts use are not changed."""
    return _spellings(script)


@cache
def _spellings(script: str) -> dict[str, dict[str, str]]:
    callers = [paths.FIRMWARE_MAIN, *(Path(__file__).parent / "link" / "on_board").glob("*.py")]
    kept = names_in(script).union(*(names_in(path.read_text("utf-8")) for path in callers), _FOR_THE_REPL)
    return new_spellings(source_texts(), kept)


@cache
def compiled_modules(script: str = "") -> dict[str, bytes]:
    """The bytecode of each module, by its path in the package without a suffix."""
    return {
        name: stripped(module, spellings(script)[name], names_its_texts=not name.startswith(_OFTEN_UNLOADED))
        for name, module in _unstripped().items()
    }


def archived_modules() -> dict[str, bytes]:
    return {name: module for name, module in compiled_modules().items() if name not in _OPEN_THE_ARCHIVE}


def archive_of(modules: dict[str, bytes]) -> bytes:
    """Packs the modules into the format that `hydrostand.archive` reads."""
    starts = accumulate(map(len, modules.values()), initial=0)
    index = b"".join(
        _MODULE_ENTRY.pack(zlib.crc32(name.encode()), start) for name, start in zip(modules, starts, strict=False)
    )
    names = " ".join(modules).encode()
    return b"".join([struct.pack("<HH", len(index), len(names)), index, names, *modules.values()])


def indexed_texts(lines: str) -> bytes:
    """Packs the texts into the format that `hydrostand.ui.language` reads."""
    pairs = [(key.encode(), text.encode()) for key, text in keys_and_texts(lines)]
    size = _TEXT_ENTRY.size * len(pairs)
    starts = accumulate((len(text) for _, text in pairs), initial=2 + size)
    index = [_TEXT_ENTRY.pack(zlib.crc32(key), at, len(text)) for (key, text), at in zip(pairs, starts, strict=False)]
    return b"".join([size.to_bytes(2, "little"), *index, *(text for _, text in pairs)])


def texts_file(languages: list[str]) -> bytes:
    texts = [indexed_texts(lines) for lines in languages]
    starts = accumulate(map(len, texts[:-1]), initial=4 * len(texts))
    return b"".join([*(start.to_bytes(4, "little") for start in starts), *texts])


@cache
def firmware_files() -> dict[str, bytes]:
    """By path on the board. main.py comes last, so that a first install that is cut short starts nothing."""
    files = {f"/hydrostand/{name}.mpy": compiled_modules()[name] for name in _OPEN_THE_ARCHIVE}
    files[ARCHIVE] = archive_of(archived_modules())
    files["/hydrostand/ui/font.bin"] = (paths.FIRMWARE_PACKAGE / "ui" / "font.bin").read_bytes()
    sources = sorted((paths.FIRMWARE_PACKAGE / "ui" / "texts").glob("*.txt"))  # in the order of LANGUAGES
    files[TEXTS] = texts_file([source.read_text("utf-8") for source in sources])
    return files | {"/main.py": paths.FIRMWARE_MAIN.read_text("utf-8").encode()}


def _compact(item: Any) -> bytes:
    return json.dumps(item, ensure_ascii=False, separators=(",", ":")).encode()


def config_files(file: StandFile) -> dict[str, bytes]:
    """By path on the board, in the order in which to swap them in."""
    plan = wiring(file)
    packer = zlib.compressobj(9, wbits=-config.WINDOW_BITS, zdict=config.DICTIONARY)
    packed = packer.compress(_compact(recorded_stand(file.stand))) + packer.flush()
    frame = io.BytesIO()
    frames.write(frame, frames.CONFIG, 0, (packed, _compact(plan), file.text.encode()))
    panel: dict[str, Any] = {
        key: plan[key] for key in ("pins", "display", "language", "names_ru", "i2c_khz") if key in plan
    }
    panel |= {"stand": file.stand.name} if "names_ru" in plan else {}
    return {config.PANEL_PATH: _compact(panel), config.PATH: frame.getvalue()}
