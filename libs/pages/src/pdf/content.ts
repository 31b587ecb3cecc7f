import type { Rect } from '../document.js';
import { areaOf, overlap } from '../geometry.js';
import { surveyDrawing, type Drawing } from './drawing.js';
import { readGlyphs, turnUpright, type Glyph } from './glyphs.js';
import type { PdfPage } from './pdf-page.js';
import { mayHaveLostGlyphs, visibleGlyphs } from './visibility.js';
import { toWords } from './words.js';

/** What a page draws, which says nothing of annotations until they are flattened. */
export interface Content {
  drawing: Drawing;
  all: Glyph[];
  visible: Glyph[];
  /** Some visible characters may be missing. */
  incomplete: boolean;
}

export function readContent(page: PdfPage): Content {
  const drawing = surveyDrawing(page);
  const all = readGlyphs(page);
  const visible = visibleGlyphs(page, drawing, all);
  if (!mayHaveLostGlyphs(drawing, all, visible)) return { drawing, all, visible, incomplete: false };

  // A correction gets back the characters that it shares with the hidden text when it is read without that text.
  const seen = new Set(visible);
  const hiding = new Set(all.filter((glyph) => !seen.has(glyph)).map(({ run }) => run.handle));
  const { api } = page.pdfium;
  for (const handle of hiding) api.FPDFPageObj_SetIsActive(handle, false);
  const others = readGlyphs(page);
  for (const handle of hiding) api.FPDFPageObj_SetIsActive(handle, true);
  const complete = [
    ...all.filter(({ run }) => hiding.has(run.handle)),
    ...others.filter(({ run }) => !hiding.has(run.handle)),
  ];
  const shown = visibleGlyphs(page, drawing, complete);
  const notReread = { ...drawing, texts: drawing.texts.filter(({ handle }) => hiding.has(handle)) };
  return { drawing, all: complete, visible: shown, incomplete: mayHaveLostGlyphs(notReread, complete, shown) };
}

export const liesIn = ({ rect }: Glyph, area: Rect): boolean => overlap(rect, area) > 0.4 * areaOf(rect);

/** In reading order. Empty without a letter or digit, as on the dotted line of a form. */
export function spell(glyphs: Glyph[]): string {
  const upright = turnUpright(glyphs, { width: 0, height: 0 }).glyphs;
  const words = toWords(upright).sort(({ rect: a }, { rect: b }) =>
    Math.abs(a.y - b.y) < a.height / 2 ? a.x - b.x : a.y - b.y,
  );
  const text =
    upright.length > 0
      ? words.map((word) => word.text).join(' ')
      : glyphs.map((glyph) => (glyph.spaced ? ' ' : '') + glyph.text).join('');
  return /[\p{L}\p{N}]/u.test(text) ? text.trim() : '';
}
