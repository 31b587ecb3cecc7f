import type { PrintedEye } from '../../content/printed-eye.js';
import type { Box, Colour, Ink, Sheet } from '../../drawing/sheet.js';
import type { Random } from '../../random.js';
import { put, times } from './text.js';

export const RED: Colour = [0.7, 0.05, 0.05];
export const BLUE: Colour = [0.05, 0.05, 0.55];
export const AMBER: Colour = [0.98, 0.68, 0.05];

export function polar(x: number, y: number, radius: number, degrees: number): [x: number, y: number] {
  const angle = (degrees * Math.PI) / 180;
  return [x + radius * Math.cos(angle), y - radius * Math.sin(angle)];
}

/** A picture, from its ink at each place. Both coordinates run from -1 to 1. */
export function paint(sheet: Sheet, box: Box, inkAt: (across: number, down: number) => Ink): void {
  const [width, height] = [Math.round(box[2]), Math.round(box[3])];
  const pixels = new Uint8ClampedArray(3 * width * height);
  for (let index = 0; index < width * height; index++) {
    const ink = inkAt((2 * (index % width) + 1) / width - 1, (2 * Math.floor(index / width) + 1) / height - 1);
    for (const channel of [0, 1, 2] as const)
      pixels[3 * index + channel] = 255 * (typeof ink === 'number' ? ink : ink[channel]);
  }
  sheet.picture(box, { pixels: new Uint8Array(pixels.buffer), width, height });
}

export function eyePhoto(sheet: Sheet, box: Box, random: Random): void {
  const pupil = random.between(0.18, 0.35);
  paint(sheet, box, (across, down) => {
    const radius = Math.hypot((across * box[2]) / box[3], down);
    const isLid = Math.abs(down) > 0.95 - 0.6 * across ** 2;
    return random.around(radius < pupil ? 0.05 : radius < 0.78 ? 0.28 : isLid ? 0.42 : 0.62, 0.02);
  });
}

/** A section through the cornea and the lens. */
export function bScan(sheet: Sheet, box: Box, random: Random): void {
  paint(sheet, box, (across, down) => {
    const isCornea = Math.abs(down + 0.7 - 0.8 * across ** 2) < 0.07;
    const isLens = Math.hypot(across / 0.55, (down - 0.4) / 0.35) < 1;
    return random.next() * (isCornea ? 0.9 : isLens ? 0.45 : 0.12);
  });
}

/** Echoes, with their peaks at the given shares of the width. */
export function trace(sheet: Sheet, [x, y, width, height]: Box, peaks: number[], random: Random): void {
  const levels = times(81, (step) =>
    peaks.some((peak) => Math.round(peak * 80) === step) ? 0.9 : random.next() * 0.08,
  );
  const at = (step: number): [number, number] => [x + (width * step) / 80, y + height * (1 - (levels[step] ?? 0))];
  times(80, (step) => sheet.line(...at(step), ...at(step + 1)));
  sheet.line(x, y + height, x + width, y + height);
}

/** A circle crossed by the flat and the steep meridian. */
export function dial(
  sheet: Sheet,
  x: number,
  y: number,
  radius: number,
  eye: PrintedEye,
  surface: 'K' | 'PK' = 'K',
): void {
  sheet.ring(x, y, radius);
  times(12, (hour) => sheet.line(...polar(x, y, radius * 0.9, hour * 30), ...polar(x, y, radius * 1.05, hour * 30)));
  for (const [meridian, ink] of [
    [1, BLUE],
    [2, RED],
  ] as const) {
    const axis = eye.peek(`${surface}${meridian}_axis`);
    if (axis !== null) sheet.line(...polar(x, y, radius, axis), ...polar(x, y, -radius, axis), ink, 1);
  }
}

/** Angles around a circle, upright or following the rim. */
export function rimAngles(
  sheet: Sheet,
  [x, y, radius]: [number, number, number],
  look: { every: number; size: number; unit?: string; colour?: Ink; turned?: boolean },
): void {
  const { every, size, unit = '', colour = 0.1, turned } = look;
  times(360 / every, (step) => {
    const [angle, text] = [step * every, `${step * every}${unit}`];
    const turn = !turned ? 0 : angle > 0 && angle < 180 ? angle - 90 : angle ? angle - 270 : -90;
    const start = polar(...polar(x, y, radius, angle), -sheet.widthOf(text, { size }) / 2, turn);
    put(sheet, ...polar(...start, size * 0.35, turn - 90), text, { size, colour, turn });
  });
}

/** A warning sign, standing on the baseline y. */
export function triangle(sheet: Sheet, x: number, y: number, colour: Ink = AMBER): void {
  times(15, (stroke) => sheet.line(x + 4, y - 7, x + (stroke * 8) / 14, y, colour, 0.8));
}
