// Puts the page together and keeps it in step with the stand.

import { setUpButtons } from "./buttons.js";
import { setUpControls, showControls } from "./controls.js";
import { showDials } from "./dials.js";
import { showDisplay } from "./display.js";
import { byId, html, setText } from "./dom.js";
import { drawHammer } from "./draw_hammer.js";
import { drawLine } from "./draw_line.js";
import { drawMeasuringTank } from "./draw_measuring_tank.js";
import { drawOutlets } from "./draw_outlets.js";
import { setUpFaults, showFaults } from "./faults.js";
import { act, follow, read } from "./link.js";
import { loadOverview, showOverview } from "./overview.js";
import { paint } from "./shapes.js";
import { setUpValves, showValves } from "./valves.js";
import { called, language, quantity, say, sayAll, speak, translatePage } from "./words.js";

const DRAWINGS = { line: drawLine, outlets: drawOutlets, hammer: drawHammer };
const LEAST_SCALE = 0.8; // under it a line scrolls, because its heads are written nowhere else

const stand = await read("stand");
const lastShown = new Map();

/** Redraw a part only when what it shows has changed. */
function whenChanged(part, inputs, show) {
  const key = JSON.stringify([language(), inputs]);
  if (lastShown.get(part) !== key) show();
  lastShown.set(part, key);
}

function showCircuit(state) {
  const drawing = DRAWINGS[state.circuit](stand, state);
  paint(byId("drawing"), drawing);
  byId("drawing").style.minWidth = state.circuit === "line" ? `${LEAST_SCALE * drawing.width}px` : "";
  setText(byId("drawing-title"), say(state.circuit));
  setText(byId("drawing-note"), say(`${state.circuit}_note`));
}

function showSteps(circuit) {
  const hasValves = stand.line_circuits.length || stand.elements.some((element) => element.settings);
  const thisStand = {
    "(zero)": [say(stand.takes_zero ? "begin_with_zero" : "begin"), hasValves && say("set_valves")],
    "(measure)": [
      say(stand.has_flow_meter ? "measure_by_meter" : "measure_by_tank"),
      circuit !== "hammer" && stand.hose_places.length && say("move_sensor"),
      circuit !== "hammer" && stand.has_keyed_heads && say("key_heads"),
    ],
  };
  const steps = sayAll(`${circuit}_steps`).flatMap((step) => thisStand[step] ?? [step]).filter(Boolean);
  byId("steps").replaceChildren(...steps.map((step) => html("li", {}, step)));
}

function showMeasuringTank(state) {
  const { filling, litres } = state.measuring_tank;
  const { marked, brim } = stand.measuring_tank;
  paint(byId("tank"), drawMeasuringTank(stand, state));
  const volume = quantity(Math.abs(litres), marked < 20 ? 2 : 1, "l");
  const reading = litres < 0 ? say("under_first_mark", volume) : litres < brim ? volume : say("overflows");
  setText(byId("tank-shown"), filling ? reading : say("drain_open"));
}

function show(state, isCurrent) {
  const { circuit, flowing } = state;
  showDisplay(state.screen);
  showControls(stand, state, isCurrent);
  showValves(stand, state, isCurrent);
  showFaults(state, isCurrent);
  const seen = { ...state[circuit], dials: null };
  whenChanged("circuit", [circuit, seen, state.hose, flowing, state.throttle > 0], () => showCircuit(state));
  whenChanged("dials", [state[circuit], state.celsius, state.keyed_gauges], () => showDials(stand, state));
  whenChanged("tank", [state.measuring_tank, flowing], () => showMeasuringTank(state));
  whenChanged("steps", circuit, () => showSteps(circuit));
  document.querySelector("main").hidden = false;
  const inUse = [circuit, state.hose, state.line?.open_circuit, state.outlets?.in_use];
  whenChanged("overview", inUse, () => showOverview(stand, state, language()));
  for (const hint of document.querySelectorAll(".scroll-hint")) {
    const frame = hint.previousElementSibling;
    hint.hidden = frame.scrollWidth <= frame.clientWidth;
  }
}

function showLost(isLost) {
  document.body.classList.toggle("lost", isLost);
  byId("trouble").hidden = !isLost;
  setText(byId("trouble"), isLost ? say("lost") : "");
}

function translate() {
  translatePage();
  document.title = `${called(stand)} · Hydrostand`;
  byId("name").textContent = called(stand);
  for (const option of byId("outlet").options) {
    option.textContent = called(stand.elements.find(({ name }) => name === option.value));
  }
}

async function switchLanguage() {
  const code = language() === "en" ? "ru" : "en";
  act("language", { code });
  await speak(code);
  translate();
}

await Promise.all([speak(stand.language), loadOverview()]);
byId("display").classList.toggle("flipped", stand.flipped);
byId("calibration-hint").hidden = !stand.takes_zero;
byId("language").addEventListener("click", switchLanguage);
setUpButtons(stand.buttons);
setUpControls(stand);
setUpValves(stand);
setUpFaults(stand);
translate();
follow(show, showLost);
