import type { Random } from '../random.js';
import { pictureOf, rasterOf, type Raster } from './raster.js';

export type Effect = (page: Raster, random: Random) => Raster | Promise<Raster>;

export function skew(least: number, most: number): Effect {
  return (page, random) => {
    const degrees = random.between(least, most) * random.pick([1, -1]);
    return rasterOf(pictureOf(page).rotate(degrees, { background: '#fff' }));
  };
}

export const turn: Effect = (page, random) => rasterOf(pictureOf(page).rotate(random.pick([90, 180, 270])));

/** Gaussian, with the deviation in pixels. */
export function blur(least: number, most: number): Effect {
  return (page, random) => rasterOf(pictureOf(page).blur({ sigma: random.between(least, most), minAmplitude: 0.02 }));
}

/** Grain, with the deviation in grey levels, and a share of black specks. */
export function noise(deviation: number, specks = 0): Effect {
  return (page, random) =>
    repaint(page, (grey) => (specks && random.chance(specks) ? 0 : random.around(grey, deviation)));
}

/** Black and white only, as a fax or a copier's text mode. */
export const threshold: Effect = (page, random) => {
  const level = random.between(165, 200);
  return repaint(page, (grey) => (random.around(grey, 10) < level ? 0 : 255));
};

/** Light that falls off across the page, and the soft edge of a shadow. */
export const shade: Effect = (page, random) => {
  const angle = random.between(0, 2 * Math.PI);
  const [across, down] = [Math.cos(angle), Math.sin(angle)];
  const [edge, depth] = [random.between(-0.2, 0.2), random.between(0.2, 0.4)];
  return repaint(page, (grey, x, y) => {
    const [u, v] = [x / page.width - 0.5, y / page.height - 0.5];
    const shadow = Math.min(1, Math.max(0, (u * down - v * across - edge) * 25));
    return (25 + 0.88 * grey) * (0.85 + 0.2 * (u * across + v * down)) * (1 - depth * shadow);
  });
};

/** The page on a dark desk, seen by a camera that is held at a tilt. */
export const perspective: Effect = (page, random) => {
  const [tiltAcross, tiltDown] = [random.between(-0.1, 0.1), random.between(-0.16, 0.16)];
  const roll = random.between(-0.05, 0.05);
  const desk = random.between(50, 120);
  const { pixels, width, height } = page;
  const at = (index: number): number => pixels[index] ?? desk;
  return repaint(page, (_, x, y) => {
    const [dx, dy] = [x - width / 2, y - height / 2];
    const zoom = 1.18 / (1 + (tiltAcross * dx) / width + (tiltDown * dy) / height);
    const [u, v] = [width / 2 + (dx - roll * dy) * zoom, height / 2 + (dy + roll * dx) * zoom];
    if (u < 0 || v < 0 || u >= width - 1 || v >= height - 1) return desk;
    const [index, right, below] = [Math.floor(v) * width + Math.floor(u), u % 1, v % 1];
    const upper = at(index) * (1 - right) + at(index + 1) * right;
    const lower = at(index + width) * (1 - right) + at(index + width + 1) * right;
    return upper * (1 - below) + lower * below;
  });
};

function repaint({ pixels, width, height }: Raster, paint: (grey: number, x: number, y: number) => number): Raster {
  const painted = new Uint8ClampedArray(pixels.length);
  for (let index = 0; index < pixels.length; index++) {
    painted[index] = paint(pixels[index] ?? 0, index % width, Math.floor(index / width));
  }
  return { pixels: new Uint8Array(painted.buffer), width, height };
}
