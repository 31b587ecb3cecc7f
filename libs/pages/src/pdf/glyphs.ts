import type { Rect } from '../document.js';
import {
  between,
  chain,
  mapPoint,
  mapRect,
  rotation,
  translation,
  whole,
  type Size,
  type Transform,
} from '../geometry.js';
import { readMatrix } from './drawing.js';
import type { PdfPage } from './pdf-page.js';

/** Stands for a glyph whose font does not say which character it is. */
export const UNKNOWN = '\ufffd';

/** One string that the page draws. */
interface Run {
  handle: number;
  font: number;
  /** The direction of writing in quarter turns; null for slanting text, such as a watermark. */
  turns: number | null;
  /** The font's size, in points on the page. */
  em: number;
}

export interface Glyph {
  text: string;
  code: number;
  run: Run;
  rect: Rect;
  /** Follows a space in the text. */
  spaced: boolean;
}

const UNUSABLE = /[\p{Cc}\p{Co}\p{Cn}\ufffd]/u;
const MAX_SLANT = 0.03;

/** In the order of the text, placed as a viewer shows them. */
export function readGlyphs(page: PdfPage): Glyph[] {
  const { pdfium } = page;
  const { api, out } = pdfium;
  const textPage = api.FPDFText_LoadPage(page.handle);
  const glyphs: Glyph[] = [];
  let run: Run | undefined;
  let baseline = 0;
  let spaced = false;
  const count = api.FPDFText_CountChars(textPage);
  for (let index = 0; index < count; index++) {
    const code = api.FPDFText_GetUnicode(textPage, index);
    const unmapped = api.FPDFText_HasUnicodeMapError(textPage, index) === 1;
    const text = characterOf(code, unmapped, () => api.FPDFText_IsHyphen(textPage, index) === 1);
    if (text === ' ') {
      // PDFium adds spaces of its own, also inside widely set numbers.
      spaced ||= api.FPDFText_IsGenerated(textPage, index) !== 1;
      continue;
    }
    const handle = api.FPDFText_GetTextObject(textPage, index);
    if (run?.handle !== handle) {
      run = describeRun(page, textPage, index, handle);
      api.FPDFText_GetCharOrigin(textPage, index, out, out + 8);
      baseline = page.show(pdfium.double(0), pdfium.double(1))[(run.turns ?? 0) % 2 ? 0 : 1];
    }
    api.FPDFText_GetLooseCharBox(textPage, index, out);
    const box = mapRect(page.toShown, between(pdfium.float(0), pdfium.float(1), pdfium.float(2), pdfium.float(3)));
    glyphs.push({ text, code, run, rect: onBaseline(box, run, baseline), spaced });
    spaced = false;
  }
  api.FPDFText_ClosePage(textPage);
  return glyphs;
}

function characterOf(code: number, unmapped: boolean, isHyphen: () => boolean): string {
  if (code === 32) return ' ';
  if (unmapped || code > 0x10ffff) return UNKNOWN;
  if (code > 32 && code < 127) return String.fromCharCode(code);
  const text = String.fromCodePoint(code);
  if (/\s/.test(text)) return ' ';
  if (code === 0xad || isHyphen()) return '-';
  return UNUSABLE.test(text) ? UNKNOWN : text;
}

function describeRun(page: PdfPage, textPage: number, index: number, handle: number): Run {
  const { api, out } = page.pdfium;
  api.FPDFText_GetMatrix(textPage, index, out);
  const toShown = chain(readMatrix(page.pdfium), page.toShown);
  const size = api.FPDFText_GetFontSize(textPage, index);
  const [[x, y], [aheadX, aheadY], [upX, upY]] = [
    mapPoint(toShown, 0, 0),
    mapPoint(toShown, size, 0),
    mapPoint(toShown, 0, size),
  ];
  const quarters = Math.atan2(aheadY - y, aheadX - x) / (Math.PI / 2);
  const turns = Math.abs(quarters - Math.round(quarters)) < MAX_SLANT ? (Math.round(quarters) + 4) % 4 : null;
  return { handle, font: api.FPDFTextObj_GetFont(handle), turns, em: Math.hypot(upX - x, upY - y) };
}

/** Fonts differ widely in the line height they claim, so every glyph is given one of 1 em. */
function onBaseline(box: Rect, { turns, em }: Run, baseline: number): Rect {
  const claimed = (turns ?? 0) % 2 ? box.width : box.height;
  // The size of a bitmap font is in units of its own.
  if (turns === null || claimed > 4 * em || (claimed < em / 20 && claimed > 0)) return box;
  const start = baseline - (turns === 0 || turns === 3 ? 0.8 : 0.2) * em;
  return turns % 2 ? { ...box, x: start, width: em } : { ...box, y: start, height: em };
}

/** Keeps the glyphs that run in the page's main direction, and turns the page so that they read from left to right. */
export function turnUpright(glyphs: Glyph[], shown: Size): Size & { glyphs: Glyph[]; fromShown: Transform } {
  const counts = [0, 0, 0, 0];
  for (const { run } of glyphs) if (run.turns !== null) counts[run.turns]!++;
  const turns = counts.indexOf(Math.max(...counts));
  const turn = rotation((-turns * Math.PI) / 2);
  const { x, y, width, height } = mapRect(turn, whole(shown));
  const fromShown = chain(turn, translation(-x, -y));
  const kept = glyphs.filter(({ run }) => run.turns === turns);
  const upright = turns ? kept.map((glyph) => ({ ...glyph, rect: mapRect(fromShown, glyph.rect) })) : kept;
  return { width, height, fromShown, glyphs: upright };
}
