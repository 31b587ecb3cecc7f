import type { Raster } from '../raster.js';

// On a device's screen a letter is nine pixels high, and stands a pixel or two from the box around it.

/** In pixels. */
const SMALL_LETTER = 11.5;
export const ENLARGEMENT = 3;
/** In heights of a letter. */
const [MIN_UPRIGHT_EDGE, MIN_LEVEL_EDGE] = [1.5, 3];
const MAX_BOX_HEIGHT = 3;
const MAX_THICKNESS = 3;
const MIN_CONTRAST = 40;

export const isSmall = (letterHeight: number): boolean => letterHeight > 0 && letterHeight <= SMALL_LETTER;

/**
 * Smoothly enlarged, and without the edges of boxes, which both recognisers would read as a 1 or a bracket. Null unless
 * it shows small type and so many boxes: on a coarse scan of paper, enlarging only brings out the grain.
 */
export async function enlargedScreen(picture: Raster, letterHeight: number, minBoxes: number): Promise<Raster | null> {
  if (!isSmall(letterHeight)) return null;
  const { data, boxes } = withoutBoxEdges(picture, letterHeight);
  if (boxes < minBoxes) return null;
  const { width, height } = picture;
  const { default: sharp } = await import('sharp');
  const size = { width: ENLARGEMENT * width, height: ENLARGEMENT * height };
  const large = sharp(data, { raw: { width, height, channels: 1 } }).resize({ ...size, kernel: 'lanczos3' });
  return { ...size, data: await large.toColourspace('b-w').raw().toBuffer() };
}

function withoutBoxEdges(picture: Raster, letterHeight: number): { data: Uint8Array; boxes: number } {
  const { data, width } = picture;
  const result = data.slice();
  const isLevelEdge = new Uint8Array(data.length);
  for (const edge of thinLines(picture, 'level', MIN_LEVEL_EDGE * letterHeight)) {
    for (const at of edge) [result[at], isLevelEdge[at]] = [paperAround(data, at, width), 1];
  }
  // The stem of a large letter is as long and as thin, but ends in no corner.
  const isCorner = (at = 0): boolean =>
    [-3, -2, -1, 0, 1, 2, 3].some((down) => [-4, 4].some((across) => isLevelEdge[at + down * width + across]));
  const sides = [...thinLines(picture, 'upright', MIN_UPRIGHT_EDGE * letterHeight)].filter(
    (edge) => isCorner(edge[0]) || isCorner(edge.at(-1)),
  );
  for (const at of sides.flat()) result[at] = paperAround(data, at, 1);
  return { data: result, boxes: sides.filter(({ length }) => length < MAX_BOX_HEIGHT * letterHeight).length };
}

/** Each straight run of dark pixels with paper close by on both sides, as places in the picture's data. */
function* thinLines({ data, width, height }: Raster, way: 'level' | 'upright', minLength: number): Generator<number[]> {
  const [along, across, length, breadth] = way === 'level' ? [1, width, width, height] : [width, 1, height, width];
  const lightest = (at: number, side: number): number =>
    Math.max(data[at + side]!, data[at + 2 * side]!, data[at + MAX_THICKNESS * side]!);
  const isOnLine = (at: number): boolean =>
    data[at]! < paperAround(data, at, across) - MIN_CONTRAST &&
    Math.min(lightest(at, across), lightest(at, -across)) > data[at]! + MIN_CONTRAST / 2;
  for (let line = MAX_THICKNESS; line < breadth - MAX_THICKNESS; line++) {
    for (let step = 0, run = 0; step <= length; step++) {
      const at = line * across + step * along;
      if (step < length && isOnLine(at)) {
        run++;
        continue;
      }
      if (run >= minLength) yield Array.from({ length: run }, (_, back) => at - (back + 1) * along);
      run = 0;
    }
  }
}

const paperAround = (data: Uint8Array, at: number, across: number): number =>
  Math.max(data[at - MAX_THICKNESS * across]!, data[at + MAX_THICKNESS * across]!);
