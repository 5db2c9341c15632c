"""Reads TOML as Notepad saves it."""

import re
import tomllib
from pathlib import Path
from typing import Any

from hydrostand_host.errors import BadInput
from hydrostand_host.user_text import decode, quote, read_bytes

MOST_BYTES = 64_000
_MOST_DOTS = 100  # tomllib's memory grows with the square of a dotted key's depth

_FIXES = (
    (r"[“”«»„‘’]", 'Use straight quotes: "like this".'),
    (r"[\u00a0\u200b\u202f]", "It holds an invisible or no-break space. Type the line again."),
    (r"=\s*-?\d+,\d", "Write a decimal point, not a comma, and put a list in [brackets]."),
    (r"=\s*-?[\d.]+\s*[^\W\d]", "Write the number alone: its unit is in the key's name."),
    (r'=\s*".*\\', "Write / instead of \\ in a path, or use 'single quotes'."),
    (r"=\s*[^\W\d]", 'Put text in "quotes", and write true and false in lower case.'),
)


def read_toml(path: Path, most_bytes: int = MOST_BYTES) -> tuple[str, dict[str, Any]]:
    """The file's text and its keys."""
    text = decode(read_bytes(path, most_bytes), path)
    return text, parse_toml(text, path)


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    lines = text.split("\n")
    too_deep = BadInput(f"{path} has keys or brackets nested too deeply. Is it the right file?")
    too_long = BadInput(f"{path} holds a number with far too many digits. Shorten it.")
    if any(line.count(".") > _MOST_DOTS for line in lines if not line.lstrip().startswith("#")):
        raise too_deep
    if re.search(r"\b0[xob]\w{500}", text):  # Python limits the length of decimal integers only
        raise too_long
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise BadInput(f"{path}: {_explain(str(error), lines)}") from None
    except RecursionError:
        raise too_deep from None
    except ValueError:
        raise too_long from None


def _explain(error: str, lines: list[str]) -> str:
    found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", error, re.DOTALL)
    if not found:
        return f"this is not valid TOML: {error[:200]}. Look for a quote or a bracket left open."
    reason, line = found[1][:100], lines[int(found[2]) - 1]
    if re.search("overwrite|twice", reason):
        fix = "A key or table is given twice. Remove one, or add the [[...]] line that is missing between them."
    else:
        fitting = (fix for pattern, fix in _FIXES if re.search(pattern, line[:200]))
        fix = next(fitting, "Write key = value, and close every quote and bracket.")
    return f"line {found[2]}, {quote(line.strip())}, is not valid TOML ({reason}). {fix}"
