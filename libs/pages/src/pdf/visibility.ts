import type { Rect } from '../document.js';
import { areaOf, bottomOf, grow, intersection, mapRect, overlap, rightOf, scaling, whole } from '../geometry.js';
import type { Raster } from '../raster.js';
import type { Drawing, DrawnText } from './drawing.js';
import type { Glyph } from './glyphs.js';
import type { PdfPage } from './pdf-page.js';

/** In grey levels. */
const MIN_CONTRAST = 24;
const MIN_EM_POINTS = 1.5;
const CHECK_PIXELS = 1_100_000;
const MAX_LAYERS = 3;

/**
 * Leaves out what a person looking at the page would not see. The list of what the page draws clears nearly all text;
 * for the rest the page is drawn with and without it.
 */
export function visibleGlyphs(page: PdfPage, drawing: Drawing, glyphs: Glyph[]): Glyph[] {
  const texts = new Map(drawing.texts.map((text) => [text.handle, text]));
  const painted = glyphs.filter(({ run, rect }) => {
    const text = texts.get(run.handle);
    if (!text || text.shade === null) return false;
    const tiny = Math.max(rect.width, rect.height) < (MIN_EM_POINTS * Math.min(page.width, page.height)) / 600;
    return !tiny && overlap(rect, text.clip) >= 0.4 * areaOf(rect);
  });
  const inUse = new Set(painted.map(({ run }) => run.handle));
  const doubted = new Set([...inUse].filter((handle) => mayBeHidden(texts.get(handle)!, drawing)));
  if (doubted.size === 0) return painted;

  const scale = Math.sqrt(CHECK_PIXELS / areaOf(page));
  const withText = page.render(scale);
  const toPixels = scaling(withText.width / page.width, withText.height / page.height);
  const unseen = new Set<Glyph>();
  for (const layer of inLayers([...doubted].map((handle) => texts.get(handle)!))) {
    const withoutText = page.render(scale, [...layer]);
    for (const glyph of painted) {
      if (layer.has(glyph.run.handle) && !differs(withText, withoutText, mapRect(toPixels, glyph.rect)))
        unseen.add(glyph);
    }
  }
  return painted.filter((glyph) => !unseen.has(glyph));
}

/** Texts in one place are tried apart, or the one that shows would vouch for the one beneath it. */
function inLayers(texts: DrawnText[]): Set<number>[] {
  const layers: DrawnText[][] = [];
  for (const text of texts) {
    const isFree = (layer: DrawnText[]): boolean => layer.every(({ rect }) => overlap(rect, text.rect) === 0);
    const layer = layers.find(isFree) ?? layers[MAX_LAYERS - 1];
    if (layer) layer.push(text);
    else layers.push([text]);
  }
  return layers.map((layer) => new Set(layer.map(({ handle }) => handle)));
}

/**
 * PDFium leaves out a character that repeats an earlier one in the same place, even when the earlier one is hidden.
 * A correction pasted over a value can so lose the digits that the two share.
 */
export function mayHaveLostGlyphs({ texts }: Drawing, all: Glyph[], visible: Glyph[]): boolean {
  if (all.length === visible.length) return false;
  const shown = new Set(visible);
  const orders = new Map(texts.map(({ handle, order }) => [handle, order]));
  return all.some((glyph) => {
    if (shown.has(glyph)) return false;
    const core = grow(glyph.rect, -0.3 * glyph.rect.width, 0);
    const isLaterHere = (text: DrawnText): boolean =>
      text.order > orders.get(glyph.run.handle)! && text.shade !== null && overlap(text.rect, core) > 0;
    return texts.some(isLaterHere) && !visible.some(({ rect }) => overlap(rect, core) > 0.5 * areaOf(core));
  });
}

function mayBeHidden(text: DrawnText, { paints }: Drawing): boolean {
  if (text.optional) return true;
  // A rule or the edge of a cell may graze the text.
  const thickness = Math.min(text.rect.width, text.rect.height);
  const core = grow(text.rect, -0.2 * thickness);
  let background: number | null = 255;
  for (const paint of paints) {
    if (overlap(paint.rect, core) === 0 || Math.min(paint.rect.width, paint.rect.height) < 0.3 * thickness) continue;
    if (paint.order > text.order) return true;
    const under = overlap(paint.rect, core) > 0.99 * areaOf(core) && paint.segments <= 16;
    const contrasts = paint.shade !== null && Math.abs(paint.shade - text.shade!) >= MIN_CONTRAST;
    if (under) background = paint.shade;
    else if (!contrasts) background = null;
  }
  return background === null || Math.abs(background - text.shade!) < MIN_CONTRAST;
}

function differs(a: Raster, b: Raster, rect: Rect): boolean {
  const area = intersection(grow(rect, -0.15 * rect.width, -0.15 * rect.height), whole(a));
  for (let y = Math.floor(area.y); y < bottomOf(area); y++) {
    for (let x = Math.floor(area.x); x < rightOf(area); x++) {
      if (Math.abs(a.data[y * a.width + x]! - b.data[y * a.width + x]!) >= MIN_CONTRAST / 2) return true;
    }
  }
  return false;
}
