"""The `hydrostand` command: loads each module of `commands` and turns failures into exit statuses."""

import importlib
import io
import pkgutil
import sys

from hydrostand_host import commands
from hydrostand_host.errors import Failure

INTERRUPTED = 130


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected output on Windows is in a code page that has no ξ.
            stream.reconfigure(encoding="utf-8", errors="replace")
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}")
    try:
        commands.app(prog_name="hydrostand")
    except Failure as failure:
        _fail(str(failure), failure.status)
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}." if error.filename else f"{error}.", 1)
    except KeyboardInterrupt:
        _fail("Stopped.", INTERRUPTED)
    except Exception as error:
        _fail(f"Hydrostand failed unexpectedly ({type(error).__name__}: {error}). Please report it.", 1)


def _fail(message: str, status: int) -> None:
    print(message, file=sys.stderr)
    sys.exit(status)
