import type { PrintedEye } from '../../content/printed-eye.js';
import type { Box, Colour, Ink, Sheet, TextStyle } from '../../drawing/sheet.js';
import type { Random } from '../../random.js';
import { paint, polar } from './figures.js';
import { put, times } from './text.js';

/** A quantity across the cornea, and its scale from top to bottom. */
export interface CornealMap {
  /** At a share of the map's radius, and an angle in degrees. */
  at(reach: number, angle: number): number;
  text(value: number): string;
  top: number;
  bottom: number;
}

/** Writes a number with its middle at x. */
export type Pen = (x: number, y: number, text: string, colour: Ink) => void;

const RAINBOW: Colour[] = [
  [0.78, 0.4, 0.4],
  [0.75, 0, 0],
  [0.9, 0.55, 0.05],
  [1, 1, 0],
  [0.25, 0.88, 0.1],
  [0, 0.92, 1],
  [0.1, 0.45, 0.95],
  [0.12, 0, 0.55],
  [0.7, 0.15, 0.85],
];

const wave = (angle: number, axis: number): number => Math.cos(((angle - axis) * Math.PI) / 90);

export function curvatureMap(eye: PrintedEye, span = 7.5): CornealMap {
  const mean = eye.meanPower() ?? 43;
  const [swing, axis] = [(eye.peek('K2_magnitude') ?? mean) - mean, eye.peek('K2_axis') ?? 90];
  return {
    at: (reach, angle) => mean + 0.3 + swing * wave(angle, axis) * Math.min(1, reach * 4) - 2.5 * reach ** 2,
    text: (value) => value.toFixed(1),
    top: Math.round(mean) + span,
    bottom: Math.round(mean) - span,
  };
}

export function thicknessMap(eye: PrintedEye): CornealMap {
  const centre = eye.peek('CCT') ?? 540;
  const at: CornealMap['at'] = (reach, angle) => centre + 170 * reach ** 2 + 18 * reach * wave(angle / 2, 30);
  return { at, text: (value) => value.toFixed(0), top: 300, bottom: 900 };
}

export function elevationMap(eye: PrintedEye, random: Random): CornealMap {
  const [height, axis] = [random.between(20, 55), eye.peek('K1_axis') ?? 0];
  const at: CornealMap['at'] = (reach, angle) => 4 - 8 * reach + height * reach ** 2 * wave(angle, axis);
  return { at, text: (value) => (value > 0 ? '+' : '') + Math.round(value), top: 75, bottom: -75 };
}

export function penOf(sheet: Sheet, style: TextStyle): Pen {
  return (x, y, text, colour) => put(sheet, x, y, text, { ...style, colour, align: 'centre' });
}

/** The coloured disc, with the given counts of numbers on rings from its middle outwards. */
export function drawMap(
  sheet: Sheet,
  [x, y, radius]: [number, number, number],
  map: CornealMap,
  pen: Pen,
  counts: number[],
  ground: Ink = 1,
): void {
  paint(sheet, [x - radius, y - radius, 2 * radius, 2 * radius], (across, down) => {
    const reach = Math.hypot(across, down);
    return reach > 1 ? ground : colourOf(map, map.at(reach, (Math.atan2(-down, across) * 180) / Math.PI));
  });
  counts.forEach((count, ring) =>
    times(count, (step) => {
      const [reach, angle] = [(ring + 0.04) / counts.length, ((step + ring / 2) * 360) / count];
      const value = map.at(reach, angle);
      pen(...polar(x, y + 3, reach * radius, angle), map.text(value), inkOn(colourOf(map, value)));
    }),
  );
}

export function drawScale(sheet: Sheet, [x, y, width, height]: Box, map: CornealMap, pen: Pen, count = 16): void {
  times(count, (step) => {
    const value = map.top + ((map.bottom - map.top) * step) / (count - 1);
    const colour = colourOf(map, value);
    sheet.fill(x, y + (height * step) / count, width, height / count, colour);
    pen(x + width / 2, y + (height * (step + 0.75)) / count, map.text(value), inkOn(colour));
  });
}

function colourOf({ top, bottom }: CornealMap, value: number): Colour {
  const share = Math.min(1, Math.max(0, (value - top) / (bottom - top)));
  const place = (Math.round(share * 60) / 60) * (RAINBOW.length - 1);
  const [from, to] = [RAINBOW[Math.floor(place)], RAINBOW[Math.ceil(place)]] as [Colour, Colour];
  const mix = (channel: 0 | 1 | 2): number => from[channel] + (to[channel] - from[channel]) * (place % 1);
  return [mix(0), mix(1), mix(2)];
}

function inkOn([red, green]: Colour): Ink {
  return red + 2 * green < 1.1 ? 1 : 0;
}
