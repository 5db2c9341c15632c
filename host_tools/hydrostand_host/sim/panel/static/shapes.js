// What the drawings share.

import { svg } from "./dom.js";

export const line = (x1, y1, x2, y2, style) => svg("line", { x1, y1, x2, y2, class: style });
export const path = (d, style) => svg("path", { d, class: style });
export const circle = (cx, cy, r, style) => svg("circle", { cx, cy, r, class: style });
export const label = (x, y, words, style = "") => svg("text", { x, y, class: style }, words);

export const box = (x, top, width, bottom, style) =>
  svg("rect", { x, y: top, width, height: Math.max(bottom - top, 0), class: style });

export const valve = (x, y) => path(`M${x - 11} ${y - 10}v20l22-20v20zM${x} ${y}v-23m-7 0h14`, "part");

/** A name cut to the room there is, and whole under the pointer. */
export function name(x, y, words, room, style = "") {
  const letters = [...words];
  const shown = letters.length > room ? `${letters.slice(0, room - 1).join("")}…` : words;
  return svg("g", {}, svg("title", {}, words), label(x, y, shown, style));
}

/** The least of 1, 2, 5, 10, 20… that is not under `least`. */
export function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * [1, 2, 5, 10].find((factor) => factor * decade >= least * 0.999999);
}

export function multiples(step, from, to) {
  const first = Math.ceil(from / step - 1e-9);
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, place) => (first + place) * step);
}

export function paint(canvas, { width, height, shapes }) {
  canvas.setAttribute("viewBox", `0 0 ${width} ${height}`);
  canvas.replaceChildren(...shapes);
}
