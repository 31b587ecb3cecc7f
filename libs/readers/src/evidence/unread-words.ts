import type { Page } from '#pages';
import { gapX, gapY } from '../layout/geometry.js';
import type { Sheet } from '../layout/sheet.js';
import { after, phraseOf, type Token } from '../layout/tokens.js';
import { fold, termAt } from '../vocabulary/lookup.js';
import { isEyeName, isMeasure, type Term } from '../vocabulary/terms.js';

const MAX_LOOKS = 8;
const MAX_LETTERS = 4;

/**
 * Short labels and headings have no context to help OCR, and losing one costs a value or a whole eye. Where one
 * should stand and an unknown word does, the second recogniser is asked, and the sheet mended with its answer.
 */
export async function rereadUnknownWords(page: Page, sheet: Sheet): Promise<void> {
  const labels = sheet.tokens.filter(({ term }) => isMeasure(term));
  if (page.source !== 'ocr' || labels.length < 2) return;
  const unknown = sheet.tokens.filter(({ kind, text }) => kind === 'word' && text.length <= MAX_LETTERS);

  const names = sheet.tokens.filter(({ term }) => isEyeName(term));
  if (names.every(({ term }) => term === names[0]?.term)) {
    const mayBeHeading = (word: Token): boolean =>
      phraseOf(word).length === 1 && names.some(({ rect }) => gapX(rect, word.rect) < 0 || gapY(rect, word.rect) < 0);
    await reread(page, unknown.filter(mayBeHeading), (term) => isEyeName(term) && term !== names[0]?.term);
  }

  const mayBeLabel = (word: Token): boolean =>
    word.kind === 'word' &&
    phraseOf(word)[0] === word &&
    [after(word), after(word, 2)].some((next) => next?.kind === 'number' && next.text.length > 2) &&
    labels.some(({ rect }) => gapX(rect, word.rect) < 0 && gapY(rect, word.rect) < 3 * rect.height);
  await reread(page, unknown.filter(mayBeLabel), isMeasure);
}

async function reread(page: Page, words: Token[], isWanted: (term: Term) => boolean): Promise<void> {
  for (const token of words.slice(0, MAX_LOOKS)) {
    const whole = token.row.words.findLast(({ start }) => start <= token.start)?.word;
    const { x, width, ...rect } = whole && phraseOf(token).length === 1 ? whole.rect : token.rect;
    // A misread word's box is often too low for it.
    const height = Math.max(rect.height, ...token.row.words.map(({ word }) => word.rect.height));
    const seen = await page.secondOpinion({ x, width, height, y: rect.y - (height - rect.height) / 2 });
    const text = (seen ?? '').replace(/^[<([ ]+|[>)\]:. ]+$/g, '');
    const match = termAt(text, fold(text), 0, true);
    if (match?.end === text.length && match.mistakes === 0 && isWanted(match.term))
      Object.assign(token, { kind: 'term', term: match.term, text: fold(text) });
  }
}
