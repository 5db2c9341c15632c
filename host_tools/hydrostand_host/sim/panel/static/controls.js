// The cocks, the turret, the speed and the power.

import { byId, html, setText } from "./dom.js";
import { act, slide } from "./link.js";
import { quantity, say } from "./words.js";

export function setUpControls(stand) {
  const on = (id, event, handle) => byId(id).addEventListener(event, () => handle(byId(id)));
  const outlets = stand.elements.filter((element) => element.kind === "outlet");
  byId("outlet").append(...outlets.map(({ name }) => html("option", { value: name }, name)));
  byId("circuit").append(...stand.circuits.map((name) => html("option", { value: name, "data-text": name })));
  byId("water-rig").append(...stand.rigs.map((name) => html("option", { value: name, "data-text": `rig_${name}` })));
  byId("circuit-row").hidden = stand.circuits.length < 2;

  on("throttle", "input", ({ value }) => slide("throttle", { share: value / 100 }));
  on("level", "input", ({ value }) => slide("level", { share: value / 100 }));
  on("speed", "input", ({ value }) => slide("speed", { times: Number(value) }));
  on("circuit", "change", ({ value }) => act("circuit", { name: value }));
  on("water-rig", "change", ({ value }) => act("rig", { name: value }));
  on("outlet", "change", ({ value }) => act("outlet", { name: value }));
  on("power", "change", ({ checked }) => act("power", { on: checked }));
  on("shut", "click", () => act("throttle", { share: 0 }));
  on("drain", "click", () => act("drain"));
  on("slam", "click", () => act("slam"));
  on("tank-drain", "click", ({ value }) => act("measuring_tank", { filling: value === "fill" }));
}

function setValue(id, value) {
  if (byId(id).value !== String(value)) byId(id).value = value;
}

export function showControls(stand, state, isCurrent) {
  if (isCurrent) {
    setValue("throttle", Math.round(100 * state.throttle));
    setValue("speed", state.speed);
    setValue("circuit", state.circuit);
    setValue("water-rig", state.rig);
    if (state.line) setValue("level", Math.round(100 * state.line.level_share));
    if (state.outlets) setValue("outlet", state.outlets.in_use);
    byId("power").checked = state.power;
  }
  for (const element of document.querySelectorAll("[data-circuit]")) {
    element.hidden = element.dataset.circuit !== state.circuit;
  }
  byId("level-row").hidden = !(stand.has_still_level && !stand.has_pump && state.circuit === "line");
  byId("throttle").disabled = state.circuit === "line" && !state.line.is_pump_on;
  byId("slam").disabled = !state.throttle;
  byId("tank-drain").value = state.measuring_tank.filling ? "empty" : "fill";
  setText(byId("tank-drain"), say(byId("tank-drain").value));
  setText(byId("throttle-shown"), state.throttle ? `${Math.round(100 * state.throttle)} %` : say("is_shut"));
  setText(byId("speed-shown"), `${state.speed}×`);
  if (state.line) setText(byId("level-shown"), quantity(state.line.level_mm, 0, "mm"));
}
