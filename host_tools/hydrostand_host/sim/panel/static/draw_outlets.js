// The tank with its piezometer, the outlet in use, and the jet over a rule.

import { box, label, line, multiples, name, path, roundStep } from "./shapes.js";
import { called, number, quantity, say } from "./words.js";

const [WIDTH, HEIGHT, TOP, TABLE] = [620, 340, 24, 290];
const [GLASS, LEFT, WALL, MOUTH] = [62, 92, 204, 226];
const HIGHEST_HEAD_MM = 480;

// The upper half of each outlet's wall, from the tank's side.
const WALLS = {
  orifice: [[0, 10], [0, 3]],
  cylinder: [[0, 10], [0, 4], [22, 4]],
  reentrant: [[0, 10], [0, 4], [-22, 4]],
  converging: [[0, 10], [0, 8], [22, 3]],
  diverging: [[0, 10], [0, 3], [22, 7]],
  conoidal: [[0, 10], [3, 6], [9, 4], [22, 3]],
};

function rule(reachMm, longestMm) {
  const x = (millimetres) => MOUTH + ((WIDTH - 24 - MOUTH) * millimetres) / longestMm;
  const step = roundStep(longestMm / 8);
  const shapes = [box(MOUTH, TABLE, x(longestMm) - MOUTH, TABLE + 14, "part")];
  for (const mark of multiples(step / 10, 0, longestMm)) shapes.push(line(x(mark), TABLE, x(mark), TABLE + 5, "tick"));
  for (const mark of multiples(step, 0, longestMm)) {
    shapes.push(line(x(mark), TABLE, x(mark), TABLE + 14, "tick"));
    shapes.push(label(x(mark), TABLE + 29, number(mark / 10), "faint"));
  }
  shapes.push(label(MOUTH - 14, TABLE + 29, say("unit_cm"), "end faint"));
  return { shapes, landing: x(reachMm) };
}

export function drawOutlets(stand, { outlets, throttle }) {
  const outlet = stand.elements.find((element) => element.name === outlets.in_use);
  // A long drop is shortened, to leave the head its room.
  const [lowest, highest] = [outlet.axis_mm - 170, outlet.axis_mm + HIGHEST_HEAD_MM];
  const y = (level) => Math.min(Math.max(TABLE - ((TABLE - TOP) * (level - lowest)) / (highest - lowest), TOP), TABLE);
  const [axis, surface] = [y(outlet.axis_mm), y(outlets.level_mm)];
  const { shapes, landing } = rule(outlets.reach_mm, 2.05 * Math.sqrt(HIGHEST_HEAD_MM * outlet.drop_mm));

  shapes.push(box(LEFT, surface, WALL - LEFT, TABLE, "water"), box(GLASS, TABLE - 10, LEFT - GLASS, TABLE, "water"));
  shapes.push(box(GLASS - 5, surface, 10, TABLE, "water"), box(GLASS - 5, TOP, 10, TABLE, "glass"));
  for (const mark of multiples(100, lowest, highest)) {
    shapes.push(line(GLASS - 12, y(mark), GLASS - 5, y(mark), "tick"));
    shapes.push(label(GLASS - 16, y(mark) + 4, number(mark), "end faint"));
  }
  shapes.push(label(GLASS - 16, TOP - 8, say("unit_mm"), "end faint"), name(GLASS, TABLE + 18, outlet.taps[0], 12));
  shapes.push(line(GLASS - 10, y(outlets.zero_mark_mm), GLASS + 12, y(outlets.zero_mark_mm), "mark"));
  if (throttle) shapes.push(line(LEFT + 24, 12, LEFT + 24, surface, "jet"));
  shapes.push(path(`M${LEFT - 10} 3h39v13h-10v-4h-29`, "part"));
  if (outlets.reach_mm) {
    shapes.push(path(`M${WALL} ${axis}H${MOUTH}Q${(MOUTH + landing) / 2} ${axis} ${landing} ${TABLE}`, "jet"));
    shapes.push(line(landing, TABLE - 10, landing, TABLE + 14, "mark"));
    shapes.push(label(landing + 4, TABLE - 34, quantity(outlets.reach_mm / 10, 1, "cm"), "reading large"));
  }
  shapes.push(line(LEFT, TOP, LEFT, TABLE - 10, "wall"), line(WALL, TOP, WALL, axis - 10, "wall"));
  shapes.push(path(`M${GLASS - 5} ${TABLE}H${WALL}V${axis + 10}`, "wall"));
  for (const side of [-1, 1]) {
    const corners = WALLS[outlet.shape].map(([along, out]) => `${WALL + along} ${axis + side * out}`);
    shapes.push(path(`M${corners.join("L")}`, "wall"));
  }
  shapes.push(name(WALL + 10, axis - 20, called(outlet), 40, "start"));
  return { width: WIDTH, height: HEIGHT, shapes };
}
