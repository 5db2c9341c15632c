"""The panel's routes."""

from typing import Any

from flask import Flask, Response, jsonify, request
from pydantic import ValidationError
from werkzeug.exceptions import BadRequest, HTTPException, NotFound, UnsupportedMediaType

from hydrostand_host.drawing import stand_svg
from hydrostand_host.sim.panel import views
from hydrostand_host.sim.panel.actions import ACTIONS
from hydrostand_host.sim.panel.bench import Bench
from hydrostand_host.sim.serial_port import SerialPort
from hydrostand_host.web.guards import guard


def create_app(port: SerialPort) -> Flask:
    with port.lock:
        bench = Bench(port)
    app = Flask(__name__)
    guard(app, "panel")

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.get("/api/stand")
    def stand() -> dict[str, Any]:
        return views.build(bench)

    @app.get("/api/drawing/<any(en, ru):language>")
    def drawing(language: str) -> Response:
        return Response(stand_svg(bench.stand.file.stand, language, pump=bench.has_pump), mimetype="image/svg+xml")

    @app.get("/api/state")
    def state() -> dict[str, Any]:
        with bench.lock:
            return views.state(bench)

    @app.post("/api/do/<name>")
    def act(name: str) -> tuple[str, int]:
        if name not in ACTIONS:
            raise NotFound(f"There is no such action. Choose one of {', '.join(ACTIONS)}.")
        arguments = _json_object()
        try:
            with bench.lock:
                ACTIONS[name](bench, **arguments)
        except ValidationError as error:
            problems = (f"{problem['loc'][0]}: {problem['msg']}." for problem in error.errors())
            raise BadRequest(" ".join(problems)) from None
        return "", 204

    @app.errorhandler(HTTPException)
    def refuse(error: HTTPException) -> tuple[Response, int]:
        return jsonify(error=error.description), error.code or 500

    return app


def _json_object() -> dict[str, Any]:
    if not request.is_json:
        raise UnsupportedMediaType("Send application/json.")
    try:
        body = request.get_json(silent=True)
    except RecursionError:
        body = None
    if not isinstance(body, dict) or not all(key.isidentifier() for key in body):
        raise BadRequest("Send a JSON object of the action's arguments.")
    return body
