import type { Markup, Page, Rect, Word } from './document.js';
import {
  areaOf,
  around,
  centreOf,
  chain,
  contains,
  grow,
  intersection,
  invert,
  mapPoint,
  mapRect,
  overlap,
  scaling,
  translation,
  union,
  whole,
  type Transform,
} from './geometry.js';
import type { Traces } from './markups/traces.js';
import { pageOf, type Pixels } from './page.js';
import type { Raster } from './raster.js';
import type { Inspection, PageText } from './source.js';

/** The work on a page's pixels. An area is in points, on the page as a viewer shows it. */
export interface PictureWork {
  pixelsAt: (rect: Rect) => Promise<Pixels>;
  countLetters: (areas: Rect[]) => Promise<number[]>;
  pictureOf: (area: Rect) => Promise<Raster>;
  recognise: (area: Rect) => Promise<PageText>;
  findMarkups: (traces: Traces, text: PageText) => Promise<Markup[]>;
}

/** Pictures that were read in one go, with their words on an upright page of their own. */
interface Inset {
  area: Rect;
  text: PageText;
}

/** From this share of the page a picture may be a scan or a photograph, which lies at an angle of its own. */
const READ_ALONE = 0.05;
/** In points. OCR misses letters that touch the edge. */
const MARGIN = 4;
/** In points. OCR takes a mark for a letter only if it is small beside the picture. */
const MIN_WIDTH = 240;
const MAX_SLOPE = 0.006;
const MIN_WORDS_IN_ROWS = 6;

/** See `Page.withPictures`. */
export async function readPicturesInText(
  page: Page,
  layer: PageText,
  { pictureAreas, traces }: Inspection,
  leastLetters: (place: Rect) => number,
  work: PictureWork,
): Promise<Page[]> {
  const toPage = invert(layer.toShown(whole(layer)));
  const leastIn = (area: Rect): number => leastLetters(mapRect(toPage, area));
  const asked = pictureAreas.filter((area) => Number.isFinite(leastIn(area)));
  const counts = asked.length > 0 ? await work.countLetters(asked) : [];
  const written = asked.filter((area, index) => counts[index]! >= leastIn(area));

  const small = written.filter((area) => areaOf(area) < READ_ALONE * areaOf(layer));
  const groups = [small, ...written.filter((area) => !small.includes(area)).map((area) => [area])];
  const insets: Inset[] = [];
  for (const group of groups.filter(({ length }) => length > 0)) insets.push(await readInset(group, layer, work));

  const found = insets.filter(({ text }) => text.words.length > 0);
  const level = found.filter(({ text }) => isLevel(text, toPage));
  const pages = [level.length > 0 ? await withInsets(page, layer, level, traces, work) : page];
  for (const { area, text } of found.filter((inset) => !level.includes(inset))) {
    const markups = await work.findMarkups(traces, text);
    const pixelsAt = (rect: Rect): Promise<Pixels> => pixelsOf(area, text.toShown(rect), work);
    pages.push(pageOf({ number: page.number, source: 'ocr', markups }, text, pixelsAt));
  }
  return pages;
}

async function readInset(pictures: Rect[], { shown }: PageText, work: PictureWork): Promise<Inset> {
  const all = union(pictures);
  const area = intersection(grow(all, Math.max(MARGIN, (MIN_WIDTH - all.width) / 2), MARGIN), whole(shown));
  const read = await work.recognise(area);
  const fromPixels = invert(toPixels(area, read.shown));
  const toShown = (near: Rect): Transform => chain(read.toShown(near), fromPixels);
  const words = read.words.filter(({ rect }) =>
    pictures.some((picture) => contains(picture, mapPoint(toShown(rect), ...centreOf(rect)))),
  );
  return { area, text: { ...read, words, toShown, shown } };
}

const toPixels = (area: Rect, { width, height }: PageText['shown']): Transform =>
  chain(translation(-area.x, -area.y), scaling(width / area.width, height / area.height));

async function pixelsOf(area: Rect, toShown: Transform, work: PictureWork): Promise<Pixels> {
  const picture = await work.pictureOf(area);
  return [picture, chain(toShown, toPixels(area, picture))];
}

/** Whether its rows run as those of the page's own text do, at the top and at the bottom. */
function isLevel({ words, toShown }: PageText, toPage: Transform): boolean {
  const { x, y, width, height } = union(words.map(({ rect }) => rect));
  const place = (across: number, down: number): [number, number] =>
    mapPoint(chain(toShown(around([[across, down]])), toPage), across, down);
  return [y, y + height].every((row) => {
    const [[left, start], [right, end]] = [place(x, row), place(x + width, row)];
    return Math.abs(end - start) < MAX_SLOPE * (right - left);
  });
}

async function withInsets(
  page: Page,
  layer: PageText,
  insets: Inset[],
  traces: Traces,
  work: PictureWork,
): Promise<Page> {
  const toShown = layer.toShown(whole(layer));
  const read = insets.flatMap(({ text }) =>
    text.words.map((word) => moved(word, chain(text.toShown(word.rect), invert(toShown)))),
  );
  const isInInset = (rect: Rect): boolean => insets.some(({ area }) => overlap(area, rect) > 0);
  // The page's own markups stand. What is new is what they, and patches, hide of the pictures' print.
  const overlays = traces.overlays
    .filter(({ rect, hidden }) => !hidden && isInInset(rect))
    .map((overlay) => ({ ...overlay, otherwise: undefined }));
  const markups = [
    ...page.markups.filter((markup) => !hidesOnlyTemplate(markup, read)),
    ...(await work.findMarkups({ ...traces, markups: [], overlays }, { ...layer, words: read })),
  ];

  const words: Word[] = layer.words.map((word) => ({ ...word, inTextLayer: true }));
  const isTyped = (rect: Rect): boolean => layer.words.some((word) => collide(word.rect, rect));
  for (const word of read) {
    const over = layer.words.filter(({ rect }) => collide(rect, word.rect)).sort((a, b) => a.rect.x - b.rect.x);
    const text = over.map((other) => other.text).join('');
    if (over.length === 0) words.push(word);
    else if (!text.includes(word.text.replaceAll(' ', '')))
      markups.push({ kind: 'covered', rect: word.rect, text, hidden: word.text });
  }

  function pixelsAt(rect: Rect): Promise<Pixels> {
    const inset = insets.find(({ area }) => contains(area, mapPoint(toShown, ...centreOf(rect))));
    return inset && !isTyped(rect) ? pixelsOf(inset.area, toShown, work) : work.pixelsAt(rect);
  }
  return pageOf({ number: page.number, source: 'ocr', markups }, { ...layer, words }, pixelsAt);
}

/** A device may paste several rows as a picture over its template's empty labels. That replaces no value. */
const hidesOnlyTemplate = ({ kind, text, hidden, rect }: Markup, read: Word[]): boolean =>
  kind === 'covered' &&
  !text &&
  /^\D+$/.test(hidden) &&
  read.filter((word) => contains(rect, centreOf(word.rect))).length >= MIN_WORDS_IN_ROWS;

const collide = (a: Rect, b: Rect): boolean => overlap(a, b) > 0.3 * Math.min(areaOf(a), areaOf(b));

function moved(word: Word, map: Transform): Word {
  const [, middle] = centreOf(word.rect);
  const across = (x: number): number => mapPoint(map, x, middle)[0];
  return {
    ...word,
    rect: mapRect(map, word.rect),
    edges: word.edges.map(([left, right]) => [across(left), across(right)]),
  };
}
