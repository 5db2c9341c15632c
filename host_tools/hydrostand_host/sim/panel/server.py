"""Serves the panel on loopback, from a thread."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from werkzeug.serving import WSGIRequestHandler, make_server

from hydrostand_host.sim.panel.app import create_app
from hydrostand_host.sim.serial_port import SerialPort

_LOOPBACK = "127.0.0.1"
_STOP_WITHIN_S = 0.1


class _QuietHandler(WSGIRequestHandler):
    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """The page asks a dozen times a second."""


@contextmanager
def serving(port: SerialPort) -> Iterator[str]:
    """Yields the panel's URL."""
    server = make_server(_LOOPBACK, 0, create_app(port), threaded=True, request_handler=_QuietHandler)
    thread = threading.Thread(target=server.serve_forever, args=(_STOP_WITHIN_S,), daemon=True)
    thread.start()
    try:
        yield f"http://{_LOOPBACK}:{server.server_port}/"
    finally:
        server.shutdown()
        thread.join()
