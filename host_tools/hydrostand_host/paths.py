"""Where the data files are, in a clone and in an installed wheel."""

from pathlib import Path

import hydrostand

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = _PACKAGE.parent / "hydrostand_data"
# An editable install has a copy of the data too, but it must use the files in the clone.
_ROOT = _PACKAGE.parents[1] if _PACKAGE.parent.name == "host_tools" else _INSTALLED

BOARDS = _ROOT / "boards"
PRESETS = BOARDS / "presets"
FIRMWARE_MAIN = _ROOT / "firmware" / "main.py"
GUIDES = _ROOT / "docs" / "students"
HOST_PACKAGE = _PACKAGE
FIRMWARE_PACKAGE = Path(hydrostand.__file__).resolve().parent
