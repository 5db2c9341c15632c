// A line of fittings, pipes and meters, laid out straight, under its piezometers.

import { box, circle, label, line, multiples, name, path, roundStep, valve } from "./shapes.js";
import { called, number, say } from "./words.js";

const [SCALE_TOP, SCALE_BOTTOM, AXIS, HEIGHT] = [34, 204, 270, 336];
const [LEFT, RIGHT] = [72, 56];
const WIDEST = 17; // half the widest bore
const LEAST_SPAN_MM = 20;

/** Each element between two stations. Neighbours that share a tap share a station. */
function layOut(stand, openCircuit) {
  const isOpen = (element) => (element.circuit ?? openCircuit) === openCircuit;
  const inLine = stand.elements.filter((element) => element.drawing === "line" && isOpen(element));
  const isElement = (taps) => inLine.some((element) => String(element.taps) === String(taps));
  const pieces = inLine.flatMap((element) => {
    if (!element.control_taps || isElement(element.control_taps)) return [element];
    const control = { name: say("control_section"), taps: element.control_taps, bore_mm: [element.bore_mm[0]] };
    return control.taps[1] === element.taps[0] ? [control, element] : [element, control];
  });
  let [end, lastTap, bore] = [0, null, pieces.find((piece) => piece.bore_mm)?.bore_mm[0] ?? 1];
  return pieces.map((piece, place) => {
    const from = end + (place && piece.taps && lastTap && piece.taps[0] !== lastTap ? 0.8 : 0);
    const [up, down] = [piece.bore_mm?.[0] ?? bore, piece.bore_mm?.at(-1) ?? bore];
    end = from + (piece.kind === "pipe" ? 2 : 1);
    [lastTap, bore] = [piece.taps?.[1], piece.kind === "meter" ? up : down];
    return { ...piece, from, to: end, up, down };
  });
}

/** The bore along a piece, as [share of its length, bore]. */
function profile({ shape, up, down }) {
  if (shape === "venturi") return [[0, up], [0.3, up], [0.85, down], [1.1, down], [1.6, up]];
  if (shape === "orifice_plate") return [[0, up], [1, up]];
  if (shape === "diffuser" || shape === "confuser") return [[0, up], [0.15, up], [0.85, down], [1, down]];
  return [[0, up], [0.5, up], [0.5, down], [1, down]];
}

function symbol({ shape, up, down }, x, half) {
  if (shape === "valve") return [valve(x, AXIS)];
  if (shape === "orifice_plate") {
    return [-1, 1].map((side) => line(x, AXIS + side * half(down), x, AXIS + side * (half(up) + 4), "mark"));
  }
  const sign = {
    mitre: "m-6 -4h10v10",
    bend: "m-6 -4a10 10 0 0 1 10 10",
    indicator: "m0 4l6 -10",
    counter: "m-7 0h14m-7 -7v14",
    entrance: "m-6 -7v4h12m-12 10v-4h12",
    exit: "m6 -7v4h-12m12 10v-4h-12",
    other: "m-5 -5l10 10m0 -10l-10 10",
  }[shape];
  return sign ? [circle(x, AXIS, 12, "part"), path(`M${x} ${AXIS}${sign}`, "wall")] : [];
}

function pipework(pieces, x, width) {
  const widest = Math.max(...pieces.flatMap((piece) => [piece.up, piece.down]));
  const half = (bore) => Math.max((WIDEST * bore) / widest, 3);
  const outline = [[LEFT - 26, half(pieces[0].up)]];
  pieces.forEach((piece, place) => {
    const room = pieces[place + 1] ? x(pieces[place + 1].from) : width - RIGHT + 12;
    for (const [share, bore] of profile(piece)) {
      outline.push([Math.min(x(piece.from + share * (piece.to - piece.from)), room), half(bore)]);
    }
  });
  outline.push([width - 2, outline.at(-1)[1]]);
  const upper = outline.map(([at, radius]) => `${at} ${AXIS - radius}`);
  const lower = outline.map(([at, radius]) => `${at} ${AXIS + radius}`).reverse();
  const shapes = [path(`M${[...upper, ...lower].join("L")}z`, "pipe"), valve(width - 19, AXIS)];
  shapes.push(path(`M12 ${AXIS}h26m-7 -6l7 6l-7 6`, "wall"));
  pieces.forEach((piece, place) => {
    const middle = x((piece.from + piece.to) / 2);
    const letters = Math.floor((x(1) - x(0)) / 4.2);
    shapes.push(...symbol(piece, middle, half), name(middle, AXIS + 36 + 17 * (place % 2), called(piece), letters));
  });
  return shapes;
}

/** Only the tops of the columns are to scale: they differ by millimetres in half a metre. */
function piezometers(stations, heads, level, width) {
  const all = [level, ...stations.map(([, tap]) => heads[tap])];
  const [lowest, highest] = [Math.min(...all), Math.max(...all)];
  const step = roundStep(Math.max(highest - lowest, LEAST_SPAN_MM) / 6);
  const bottom = step * Math.floor(Math.min(lowest, highest - LEAST_SPAN_MM) / step);
  const top = step * Math.ceil(highest / step);
  const y = (head) => SCALE_BOTTOM - ((SCALE_BOTTOM - SCALE_TOP) * (head - bottom)) / (top - bottom);
  const shapes = [label(LEFT - 30, SCALE_BOTTOM + 22, say("unit_mm"), "end faint")];
  for (const mark of multiples(step, bottom, top)) {
    shapes.push(line(LEFT - 26, y(mark), width - 10, y(mark), "grid"));
    shapes.push(label(LEFT - 30, y(mark) + 4, number(mark), "end faint"));
  }
  shapes.push(line(LEFT - 26, y(level), width - 10, y(level), "dashed"));
  const isCrowded = highest >= 1000; // such long numbers need two rows
  for (const [place, [x, tap]] of stations.entries()) {
    const readingY = SCALE_TOP - (isCrowded ? 9 + 14 * (place % 2) : 14);
    shapes.push(box(x - 5, y(heads[tap]), 10, AXIS, "water"), box(x - 5, SCALE_TOP - 6, 10, AXIS, "glass"));
    shapes.push(path(`M${x - 9} ${SCALE_BOTTOM + 14}l18 -5v5l-18 5z`, "break"));
    shapes.push(label(x, readingY, number(heads[tap], 1), "reading"), name(x + 9, AXIS - 29, tap, 6, "start"));
  }
  return shapes;
}

export function drawLine(stand, state) {
  const pieces = layOut(stand, state.line.open_circuit);
  const length = pieces.at(-1).to;
  const pitch = Math.max(58, 500 / length);
  const x = (station) => LEFT + station * pitch;
  const width = x(length) + RIGHT;
  const tapped = pieces.filter((piece) => piece.taps);
  const stations = new Map(tapped.flatMap(({ from, to, taps }) => [[x(from), taps[0]], [x(to), taps[1]]]));
  const columns = piezometers([...stations], state.line.heads_mm, state.line.level_mm, width);
  const connected = [...stations].filter(([, tap]) => state.hose_taps.includes(tap));
  const sensor = connected.map(([at]) => circle(at, SCALE_BOTTOM + 34, 7, "mark"));
  return { width, height: HEIGHT, shapes: [...columns, ...sensor, ...pipework(pieces, x, width)] };
}
