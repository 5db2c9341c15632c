// The pressure vessel, the long pipe, its gauge and its cock.

import { box, circle, label, line, multiples, name, path, roundStep, valve } from "./shapes.js";
import { called, number, quantity, say } from "./words.js";

const [WIDTH, HEIGHT, AXIS] = [620, 320, 240];
const [VESSEL, GAUGE, COCK] = [110, 450, 540];
const [DIAL_Y, DIAL_RADIUS] = [104, 92];

function gauge({ kpa, supply_kpa: supply }) {
  const step = roundStep(supply / 2.6);
  const top = step * Math.ceil((3 * supply) / step);
  const at = (pressure, radius) => {
    const angle = Math.PI * (0.75 + 1.5 * Math.min(Math.max(pressure / top, -0.08), 1.08));
    return [GAUGE + radius * Math.cos(angle), DIAL_Y + radius * Math.sin(angle)];
  };
  const shapes = [circle(GAUGE, DIAL_Y, DIAL_RADIUS, "part"), label(GAUGE, DIAL_Y + 74, say("unit_kpa"), "faint")];
  for (const mark of multiples(step, 0, top)) {
    const [x, y] = at(mark, DIAL_RADIUS - 26);
    shapes.push(line(...at(mark, DIAL_RADIUS), ...at(mark, DIAL_RADIUS - 8), "tick"), label(x, y + 4, number(mark), "faint"));
  }
  return [...shapes, line(GAUGE, DIAL_Y, ...at(kpa, DIAL_RADIUS - 10), "mark"), circle(GAUGE, DIAL_Y, 4, "part")];
}

export function drawHammer(stand, { hammer, flowing }) {
  const pipe = stand.elements.find((element) => element.kind === "hammer");
  const middle = (VESSEL + COCK) / 2;
  const sizes = say("pipe_sizes", quantity(pipe.length_mm / 1000, undefined, "m"), quantity(pipe.bore_mm[0], undefined, "mm"));
  const shapes = [
    box(GAUGE - 3, DIAL_Y, 6, AXIS, "pipe"),
    box(VESSEL, AXIS - 7, COCK - VESSEL, AXIS + 7, "pipe"),
    box(20, 150, VESSEL - 20, AXIS + 24, "water"),
    path(`M20 ${AXIS + 24}V120a45 30 0 0 1 90 0V${AXIS + 24}z`, "wall"),
    label(65, AXIS + 44, say("vessel")),
    ...(flowing ? [path(`M${COCK} ${AXIS}h24q36 0 44 64`, "jet")] : []),
    box(COCK, AXIS - 7, 26, AXIS + 7, flowing ? "pipe" : "part"),
    valve(COCK, AXIS),
    label(COCK + 12, AXIS - 31, say(flowing ? "cock_open" : "cock_shut")),
    name(middle, AXIS + 28, called(pipe), 44),
    label(middle, AXIS + 46, sizes, "faint"),
    name(GAUGE - 9, AXIS - 16, pipe.taps[0], 16, "end"),
    ...gauge(hammer),
  ];
  return { width: WIDTH, height: HEIGHT, shapes };
}
