// A switch for each fault that the stand can have.

import { byId, html, setText } from "./dom.js";
import { act } from "./link.js";

let switches = [];

export function setUpFaults(stand) {
  const rows = new Map();
  switches = stand.faults.map(({ kind, target }) => {
    const title = html("span", { "data-text": `fault_${kind}` });
    const row = target ? kind : "whole stand";
    if (!rows.has(row)) rows.set(row, html("div", { role: "group" }, ...(target ? [title] : [])));
    if (target) rows.get(row).dataset.label = `fault_${kind}`;
    const input = html("input", { type: "checkbox", name: kind, value: target });
    input.addEventListener("change", () => act("fault", { kind, target, on: input.checked }));
    rows.get(row).append(html("label", {}, input, " ", target || title));
    return input;
  });
  byId("switches").append(...rows.values());
  byId("jam").hidden = !stand.has_sensor_bus;
  byId("jam").addEventListener("click", () => act("jam"));
  byId("mend").addEventListener("click", () => act("mend"));
}

export function showFaults(state, isCurrent) {
  if (isCurrent) switches.forEach((input, place) => (input.checked = state.faults[place]));
  setText(byId("faults-on"), String(state.faults.filter(Boolean).length || ""));
}
