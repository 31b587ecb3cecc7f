import type { Markup, Rect } from '../document.js';
import { areaOf, grow, overlap, union, whole } from '../geometry.js';
import type { Overlay, Traces } from '../markups/traces.js';
import { liesIn, spell, type Content } from './content.js';
import type { Drawing, Paint } from './drawing.js';
import type { Glyph } from './glyphs.js';
import type { PdfPage } from './pdf-page.js';
import { readStrokes } from './strokes.js';

const MAX_COVERS = 2000;
const MAX_PATCHES = 100;
/** A box with round corners. */
const BOX_SEGMENTS = 18;

/** What a page's own drawing shows of changes to it. */
export function tracesInContent(page: PdfPage, content: Content): Traces {
  const patches = patchesOnScan(page, content.drawing).map(({ rect }) => ({
    rect,
    text: null,
    hidden: '',
    opaque: true,
  }));
  const covers = coversOfText(page, content);
  const overlays = [...covers, ...patches.filter((patch) => !covers.some(({ rect }) => rect === patch.rect))];
  const strokes = readStrokes(page, content.drawing);
  return { width: page.width, height: page.height, markups: slantingWords(content), overlays, strokes };
}

/** A stamp or a sticky note. It is given no extent, since a watermark runs across values that it does not change. */
function slantingWords({ visible }: Content): Markup[] {
  const glyphs = visible.filter(({ run }) => run.turns === null);
  const startsLine = (glyph: Glyph, last?: Glyph): boolean =>
    !!last && overlap(grow(last.rect, last.run.em / 2), glyph.rect) === 0;
  const text = glyphs
    .map((glyph, at) => (glyph.spaced || startsLine(glyph, glyphs[at - 1]) ? ' ' : '') + glyph.text)
    .join('');
  if (!glyphs[0] || !/\p{L}{4}/u.test(text)) return [];
  const { x, y } = glyphs[0].rect;
  return [{ kind: 'written', rect: { x, y, width: 0, height: 0 }, text: text.trim(), hidden: '' }];
}

/** The boxes that are painted over a scan, or over any other picture. */
export function patchesOnScan(page: PdfPage, { paints }: Drawing): Paint[] {
  const pictures = paints.filter(({ pixels }) => pixels > 0).slice(-MAX_COVERS);
  const scan = pictures.findLast(({ rect }) => overlap(rect, whole(page)) > 0.4 * areaOf(page));
  const isOverPicture = (order: number, rect: Rect): boolean =>
    scan ? order > scan.order : pictures.some((picture) => order > picture.order && overlap(picture.rect, rect) > 0);
  const isPatch = ({ handle, order, rect, shade, segments }: Paint): boolean =>
    shade !== null &&
    (segments <= 5 || (shade > 250 && segments <= BOX_SEGMENTS)) &&
    Math.min(rect.width, rect.height) > 4 &&
    Math.max(rect.width, rect.height) > 8 &&
    isOverPicture(order, rect) &&
    !page.pdfium.api.FPDFPageObj_HasTransparency(handle);
  return paints.filter(isPatch).slice(-MAX_PATCHES);
}

function coversOfText(page: PdfPage, { drawing, all, visible }: Content): Overlay[] {
  if (all.length === visible.length) return [];
  const seen = new Set(visible);
  const texts = new Map(drawing.texts.map((text) => [text.handle, text]));
  // Scanners put their reading under the picture, which may come in strips or layers.
  const isScan = all.length > 2 * visible.length;
  const covers = drawing.paints
    .filter(({ rect, pixels }) => pixels === 0 || !(isScan || areaOf(rect) > 0.5 * areaOf(page)))
    .slice(-MAX_COVERS);
  const beneath = new Map<Paint, Glyph[]>();
  for (const glyph of all) {
    const text = texts.get(glyph.run.handle);
    if (seen.has(glyph) || !text || text.shade === null || !liesIn(glyph, text.clip)) continue;
    const cover = covers.find(({ order, rect }) => order > text.order && liesIn(glyph, rect));
    if (cover && !beneath.get(cover)?.push(glyph)) beneath.set(cover, [glyph]);
  }
  return [...beneath].flatMap(([{ rect, segments, pixels }, glyphs]) => {
    if (pixels > 0 && isPanel(rect, glyphs)) return [];
    // A longer path may be several shapes, far apart.
    const places = segments <= 5 ? [{ rect, glyphs }] : byRun(glyphs);
    return places
      .map((place) => ({ rect: place.rect, text: null, hidden: spell(place.glyphs), opaque: false }))
      .filter(({ hidden }) => hidden);
  });
}

/** Some programs lay a picture of a table over the labels of their own template, which has next to no figures. */
function isPanel(picture: Rect, beneath: Glyph[]): boolean {
  const words = spell(beneath).split(' ');
  const figures = words.filter((word) => /\d/.test(word)).length;
  return Math.min(picture.width, picture.height) > 4 * beneath[0]!.run.em && figures <= 1 && words.length >= 5;
}

function byRun(glyphs: Glyph[]): { rect: Rect; glyphs: Glyph[] }[] {
  const runs: Glyph[][] = [];
  for (const glyph of glyphs) {
    const last = runs.at(-1);
    if (last && overlap(grow(last.at(-1)!.rect, glyph.run.em / 2), glyph.rect) > 0) last.push(glyph);
    else runs.push([glyph]);
  }
  return runs.map((run) => ({ rect: union(run.map(({ rect }) => rect)), glyphs: run }));
}
