// The OLED, pixel for pixel.

import { byId } from "./dom.js";

const LIT = [190, 230, 255, 255];
const DARK = [8, 12, 20, 255];

let shown = "";

export function showDisplay(columns) {
  if (shown === columns.join()) return;
  shown = columns.join();
  const canvas = byId("display");
  const image = new ImageData(canvas.width, canvas.height);
  columns.forEach((digits, x) => {
    const column = BigInt(`0x${digits}`);
    for (let y = 0; y < canvas.height; y += 1) {
      image.data.set((column >> BigInt(y)) & 1n ? LIT : DARK, 4 * (y * canvas.width + x));
    }
  });
  canvas.getContext("2d").putImageData(image, 0, 0);
}
