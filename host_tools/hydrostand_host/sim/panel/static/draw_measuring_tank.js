// The measuring tank and its marks.

import { box, label, line, multiples, path, roundStep } from "./shapes.js";
import { number, quantity } from "./words.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [8, 70, 22, 258];

export function drawMeasuringTank(stand, { measuring_tank: { filling, litres }, flowing }) {
  const { bottom, marked, brim } = stand.measuring_tank;
  const y = (volume) => BOTTOM - ((BOTTOM - TOP) * (volume - bottom)) / (brim - bottom);
  const shapes = [box(LEFT, y(litres), RIGHT - LEFT, BOTTOM, "water")];
  if (flowing) shapes.push(line(26, 10, 26, filling ? BOTTOM : BOTTOM + 20, "jet"));
  shapes.push(path("M0 2h31v12h-10v-3H0", "part"));
  shapes.push(path(`M${LEFT} ${TOP}V${BOTTOM}H21v10M${RIGHT} ${TOP}V${BOTTOM}H31v10`, "wall"));
  if (filling) shapes.push(box(18, BOTTOM, 16, BOTTOM + 6, "part"));
  const step = roundStep(marked / 10);
  for (const mark of multiples(step, step, marked - step / 2)) {
    shapes.push(line(RIGHT - 14, y(mark), RIGHT, y(mark), "tick"));
    shapes.push(label(RIGHT + 7, y(mark) + 4, number(mark), "start faint"));
  }
  for (const mark of [0, marked]) {
    shapes.push(line(LEFT, y(mark), RIGHT + 3, y(mark), "mark"));
    shapes.push(label(RIGHT + 7, y(mark) + 4, quantity(mark, undefined, "l"), "start reading"));
  }
  return { width: 130, height: 280, shapes };
}
