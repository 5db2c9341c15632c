// The drawing from the student guide, with marks for what is in use now.

import { byId, setText, svg } from "./dom.js";
import { act } from "./link.js";
import { say } from "./words.js";

const drawings = {};
let shownLanguage = null;

const groups = (what) => [...byId("overview").querySelectorAll(`[data-${what}]`)];

/** Where a click on this tap puts the movable sensor. A tap of two pairs chooses the pair that it begins. */
function placeOf(stand, tap) {
  const places = Object.entries(stand.hose_place_taps);
  return (places.find(([, taps]) => taps[0] === tap) ?? places.find(([, taps]) => taps.includes(tap)))?.[0];
}

/** A frame that is large enough for a finger, and that shows when its part is chosen. */
function makeClickable(group, action, name) {
  const { x, y, width, height } = group.getBBox();
  const wide = Math.max(width + 8, 30);
  group.prepend(svg("rect", { x: x + (width - wide) / 2, y: y - 3, width: wide, height: height + 6, rx: 6, class: "frame" }));
  group.addEventListener("click", () => act(action, { name }));
}

function insert(stand, language) {
  byId("overview").replaceChildren(drawings[language].cloneNode(true));
  for (const tap of groups("tap")) {
    const place = placeOf(stand, tap.dataset.tap);
    if (place) makeClickable(tap, "connect", place);
  }
  for (const outlet of byId("overview").querySelectorAll("[data-part=outlets] [data-element]")) {
    makeClickable(outlet, "outlet", outlet.dataset.element);
  }
  shownLanguage = language;
}

export async function loadOverview() {
  for (const language of ["en", "ru"]) {
    const markup = await (await fetch(`/api/drawing/${language}`)).text();
    drawings[language] = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
  }
}

/** The drawing must be visible, because its parts are measured. */
export function showOverview(stand, state, language) {
  if (language !== shownLanguage) insert(stand, language);
  for (const part of groups("part")) part.classList.toggle("unused", part.dataset.part !== state.circuit);
  for (const row of groups("branch")) row.classList.toggle("unused", row.dataset.branch !== state.line.open_circuit);
  for (const tap of groups("tap")) tap.classList.toggle("chosen", state.hose_taps.includes(tap.dataset.tap));
  for (const part of groups("element")) part.classList.toggle("chosen", part.dataset.element === state.outlets?.in_use);
  const notes = [
    stand.hose_places.length && "click_a_tap",
    state.circuit === "outlets" && "click_an_outlet",
    byId("overview").querySelector(".unused") && "pale_is_shut",
  ];
  setText(byId("overview-note"), notes.filter(Boolean).map((key) => say(key)).join(" "));
}
