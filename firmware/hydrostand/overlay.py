"""The heap cannot hold all the firmware at once, so each stage's code is loaded only while it runs."""

import gc
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Overlay:
    """Modules that are first imported inside `with Overlay():` are dropped at its end."""

    def __enter__(self) -> None:
        gc.collect()  # so that the new code lies together, and leaves one hole
        self._before = tuple(sys.modules)

    def __exit__(self, *_: object) -> None:
        for name in tuple(sys.modules):
            if name not in self._before and name.startswith("hydrostand."):
                package, module = name.rsplit(".", 1)
                del sys.modules[name]
                delattr(sys.modules[package], module)


def load(name: str) -> "Any":
    return __import__("hydrostand." + name, None, None, (name,))
