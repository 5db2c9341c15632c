"""What goes onto a board: the compiled firmware and the packed stand file."""

import io
import json
import subprocess
import tempfile
import zlib
from functools import cache
from pathlib import Path
from typing import Any

from hydrostand.storage import config, frames
from hydrostand_host import paths
from hydrostand_host.errors import Failure
from hydrostand_host.stand.load import StandFile
from hydrostand_host.stand.plan import recorded_stand, wiring

# Bytecode with no native code in it loads on every MicroPython of one .mpy version.
MPY_VERSION = 6


def compile_source(source: Path, name: str, *options: str) -> bytes:
    import mpy_cross

    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "out.mpy"
        process = mpy_cross.run(*options, "-s", name, "-o", str(output), str(source), stderr=subprocess.PIPE, text=True)
        complaint = process.communicate()[1]
        if process.returncode:
            raise Failure(f"mpy-cross could not compile {name}: {complaint.strip()}")
        return output.read_bytes()


def _module_name(path: str) -> str:
    """Tracebacks name a file by its module, a string that the board holds anyway."""
    return "hydrostand." + path.removesuffix(".py").replace("/", ".")


@cache
def firmware_files() -> dict[str, bytes]:
    """By path on the board. main.py comes last, so that a first install that is cut short starts nothing."""
    files = {}
    for source in sorted(paths.FIRMWARE_PACKAGE.rglob("*")):
        name = source.relative_to(paths.FIRMWARE_PACKAGE).as_posix()
        if source.suffix == ".py":
            files[f"/hydrostand/{name[:-3]}.mpy"] = compile_source(source, _module_name(name))
        elif source.suffix == ".bin":
            files[f"/hydrostand/{name}"] = source.read_bytes()
        elif source.suffix == ".txt":  # git on Windows may have changed the line ends
            files[f"/hydrostand/{name}"] = source.read_text("utf-8").encode()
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
    panel = {key: plan[key] for key in ("pins", "display", "language")}
    return {config.PANEL_PATH: _compact(panel), config.PATH: frame.getvalue()}
