import type { Page, Word } from '#pages';
import { rightOf } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { after, before, type Token } from '../text/tokens.js';
import { MIN_CONFIDENCE } from './legibility.js';

const MAX_LOOKS = 4;
/** In heights of the text: room for " 180°". */
const WIDTH = 2.6;

/**
 * The first recogniser drops a lone digit between "@" and "°", so the second is asked. What it alone read counts as
 * unclear print, which only the other meridian's axis can confirm.
 */
export async function lostAxesOn(page: Page, { source, tokens }: Sheet): Promise<Word[]> {
  const isLeftOpen = (sign: Token): boolean =>
    sign.text === '@' && /number|unit/.test(before(sign)?.kind ?? '') && !/number|blank/.test(after(sign)?.kind ?? '');
  const words: Word[] = [];
  for (const sign of source === 'ocr' ? tokens.filter(isLeftOpen).slice(0, MAX_LOOKS) : []) {
    const { height } = sign.rect;
    const x = Math.min(rightOf(sign.rect), sign.rect.x + 0.8 * height);
    const rect = { ...sign.rect, x, width: WIDTH * height };
    const [text] = /^\d{1,3}°/.exec((await page.secondOpinion(rect)) ?? '') ?? [];
    if (text) words.push({ text, rect, confidence: MIN_CONFIDENCE / 2, edges: [] });
  }
  return words;
}
