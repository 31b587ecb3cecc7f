import type { PageBox } from '#biometry';
import type { Rect } from './document.js';
import { between, bottomOf, grow, intersection, overlap, rightOf, whole, type Size } from './geometry.js';
import { openPixels, toRaster } from './image/pixels.js';
import { openSource } from './open-source.js';
import { drawCaption } from './pdf/caption.js';
import { loadPdfium } from './pdf/pdfium.js';
import type { Raster } from './raster.js';

export interface Outline {
  box: PageBox;
  /** '#rrggbb' */
  colour: string;
  /** Short, and in ASCII. */
  caption?: string;
  /** Filled faintly, for large areas. */
  tinted?: boolean;
}

/** In pixels. */
const [LONG_SIDE, BORDER, CAPTION_HEIGHT] = [1800, 2, 14];
/** How much of its darkness the page keeps. */
const FADE = 0.7;
const TINT = 0.08;

/** Red, green and blue for each pixel. */
type Canvas = Size & { data: Uint8Array };

/** A PNG of a page as it was uploaded, in grey, with outlines in colour. Pages count from 1. */
export async function drawOnPage(bytes: Uint8Array, number: number, outlines: Outline[]): Promise<Uint8Array> {
  const canvas = await fadedPage(bytes, number);
  const { width, height } = canvas;
  const frames = outlines.map(({ box: [x, y, across, down], colour, caption, tinted }) => ({
    rect: grow(
      between(...([x * width, y * height, (x + across) * width, (y + down) * height].map(Math.round) as PageBox)),
      BORDER,
    ),
    colour: channelsOf(colour),
    caption,
    tinted,
  }));
  for (const { rect, colour, tinted } of frames) {
    const [right, bottom] = [rect.width - BORDER, rect.height - BORDER];
    paint(canvas, rect, colour, (x, y) =>
      x < BORDER || y < BORDER || x >= right || y >= bottom ? 1 : tinted ? TINT : 0,
    );
  }

  const pdfium = await loadPdfium();
  const taken = frames.filter(({ tinted }) => !tinted).map(({ rect }) => rect);
  for (const { rect, colour, caption } of frames) {
    if (!caption) continue;
    const letters = drawCaption(pdfium, caption, CAPTION_HEIGHT);
    const place = placeBeside(rect, letters, taken, canvas);
    taken.push(place);
    paint(canvas, place, [255, 255, 255], () => 0.85);
    paint(canvas, place, colour, (x, y) => 1 - letters.data[y * letters.width + x]! / 255);
  }
  return (await openPixels(canvas.data, { raw: { width, height, channels: 3 } })).png().toBuffer();
}

async function fadedPage(bytes: Uint8Array, number: number): Promise<Canvas> {
  const source = await openSource(bytes);
  let picture: Raster;
  try {
    if (!Number.isInteger(number) || number < 1 || number > source.pageCount)
      throw new RangeError(`There is no page ${number}.`);
    picture = await source.picture(number - 1);
  } finally {
    source.close?.();
  }
  const image = await openPixels(picture.data, { raw: { width: picture.width, height: picture.height, channels: 1 } });
  const { data: grey, width, height } = await toRaster(image.resize(LONG_SIDE, LONG_SIDE, { fit: 'inside' }));
  const data = new Uint8Array(3 * grey.length);
  for (let i = 0; i < data.length; i++) data[i] = 255 - FADE * (255 - grey[Math.floor(i / 3)]!);
  return { data, width, height };
}

function channelsOf(colour: string): number[] {
  if (!/^#[\da-f]{6}$/i.test(colour)) throw new RangeError(`"${colour}" is not a colour of the form #rrggbb.`);
  return [...Buffer.from(colour.slice(1), 'hex')];
}

/** `opacityAt` counts from the corner of `rect`. */
function paint(canvas: Canvas, rect: Rect, colour: number[], opacityAt: (x: number, y: number) => number): void {
  const { data, width } = canvas;
  const area = intersection(rect, whole(canvas));
  for (let y = area.y; y < bottomOf(area); y++) {
    for (let x = area.x; x < rightOf(area); x++) {
      const opacity = opacityAt(x - rect.x, y - rect.y);
      for (let channel = 0, at = 3 * (y * width + x); channel < 3; channel++, at++)
        data[at] = Math.round(data[at]! + opacity * (colour[channel]! - data[at]!));
    }
  }
}

/** The side of the frame where a caption hides least of the print, and of other frames and captions. */
function placeBeside(frame: Rect, { width, height }: Size, taken: Rect[], canvas: Canvas): Rect {
  const middle = Math.round(frame.y + (frame.height - height) / 2);
  const corners = [
    [frame.x, frame.y - height],
    [rightOf(frame), middle],
    [frame.x, bottomOf(frame)],
    [frame.x - width, middle],
  ] as const;
  const places = corners.map(([x, y]) => ({
    x: Math.max(0, Math.min(x, canvas.width - width)),
    y: Math.max(0, Math.min(y, canvas.height - height)),
    width,
    height,
  }));
  const costs = places.map((place) => taken.reduce((sum, rect) => sum + overlap(rect, place), printIn(canvas, place)));
  return places[costs.indexOf(Math.min(...costs))] ?? places[0]!;
}

function printIn(canvas: Canvas, rect: Rect): number {
  const area = intersection(rect, whole(canvas));
  let count = 0;
  for (let y = area.y; y < bottomOf(area); y++)
    for (let x = area.x; x < rightOf(area); x++) count += Number(canvas.data[3 * (y * canvas.width + x) + 1]! < 180);
  return count;
}
