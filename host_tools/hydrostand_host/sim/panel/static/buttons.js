// The four buttons, by mouse, touch and keyboard.

import { byId, html } from "./dom.js";
import { act } from "./link.js";

const KEEP_MS = 100; // the stand lets go of a button that it stops hearing about

// What holds each button that is down: a pointer or a key.
const holders = new Map();

function press(button, holder, clickedMs) {
  if (holders.has(button)) return;
  holders.set(button, holder);
  button.classList.add("down");
  act("button", { name: button.name, move: "down", clicked_ms: clickedMs });
}

function release(isLifted) {
  for (const [button, holder] of holders) {
    if (!isLifted(holder)) continue;
    holders.delete(button);
    button.classList.remove("down");
    act("button", { name: button.name, move: "up" });
  }
}

async function keepHeld() {
  await Promise.all([...holders.keys()].map((button) => act("button", { name: button.name, move: "keep" })));
  setTimeout(keepHeld, KEEP_MS);
}

function makeButton(name, place) {
  const digit = String(place + 1);
  const button = html("button", { name, "data-label": `button_${name}`, "aria-keyshortcuts": digit }, digit);
  button.addEventListener("pointerdown", (event) => {
    if (event.button === 0) press(button, event.pointerId, performance.timeOrigin + event.timeStamp);
  });
  button.addEventListener("contextmenu", (event) => event.preventDefault()); // a long touch
  button.addEventListener("click", (event) => {
    if (event.detail || event.pointerType) return;
    // A screen reader's click, which has no down and up of its own.
    press(button, "click");
    release((holder) => holder === "click");
  });
  return button;
}

export function setUpButtons(names) {
  const buttons = names.map(makeButton);
  byId("buttons").append(...buttons);

  function buttonOf(event) {
    if (event.key === "Enter" || event.key === " ") return buttons.find((button) => button === event.target);
    return buttons[/^(?:Digit|Numpad)(\d)$/.exec(event.code)?.[1] - 1];
  }

  addEventListener("keydown", (event) => {
    const button = buttonOf(event);
    if (!button || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    if (!event.repeat) press(button, event.code);
  });
  addEventListener("keyup", (event) => {
    if (buttonOf(event)) event.preventDefault();
    release((holder) => holder === event.code);
  });
  for (const lifted of ["pointerup", "pointercancel"]) {
    addEventListener(lifted, (event) => release((holder) => holder === event.pointerId));
  }
  for (const left of ["blur", "pagehide", "visibilitychange"]) addEventListener(left, () => release(() => true));
  keepHeld();
}
