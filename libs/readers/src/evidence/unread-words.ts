import type { Page } from '#pages';
import { gapX, gapY, union } from '../text/geometry.js';
import { spanOf } from '../text/lines.js';
import type { Sheet } from '../text/sheet.js';
import { after, tokenise, type Row, type Token } from '../text/tokens.js';
import { fold, termAt } from '../vocabulary/lookup.js';
import { isEyeName, isMeasure, type Term } from '../vocabulary/terms.js';

const MAX_LOOKS = 8;
const MAX_LETTERS = 4;
const SURE_OF_EYE = 0.8;

/**
 * Short labels and headings have no context to help OCR, and losing one costs a value or a whole eye. Where one
 * should stand and an unknown word does, the second recogniser is asked, and the sheet mended with its answer.
 */
export async function rereadUnknownWords(page: Page, sheet: Sheet): Promise<void> {
  const labels = sheet.tokens.filter(({ term }) => isMeasure(term));
  if (page.source !== 'ocr' || labels.length < 2) return;
  const unknown = sheet.tokens.filter(({ kind, text }) => kind === 'word' && text.length <= MAX_LETTERS);

  await checkShortEyeNames(page, sheet);
  const names = sheet.tokens.filter(({ term }) => isEyeName(term));
  if (names.every(({ term }) => term === names[0]?.term)) {
    const mayBeHeading = (word: Token): boolean =>
      word.inPhrase.length === 1 && names.some((name) => isInLine(name, word));
    await reread(page, unknown.filter(mayBeHeading), (term) => isEyeName(term) && term !== names[0]?.term);
  }

  await rereadFramedLetters(page, sheet, labels);

  const mayBeLabel = (word: Token): boolean =>
    word.kind === 'word' &&
    word.inPhrase[0] === word &&
    [after(word), after(word, 2)].some((next) => next?.kind === 'number' && next.text.length > 2) &&
    labels.some(({ rect }) => gapX(rect, word.rect) < 0 && gapY(rect, word.rect) < 3 * rect.height);
  await reread(page, unknown.filter(mayBeLabel), isMeasure);
}

/** "<L>" on a line of its own reads as a few odd signs. */
async function rereadFramedLetters(page: Page, sheet: Sheet, labels: Token[]): Promise<void> {
  const isOdd = ({ text, tokens, words }: Row): boolean =>
    /^[^\d\t]{1,4}$/.test(text) &&
    !/^<[RL]>$/.test(text) &&
    tokens.every((token) => token.text.length === 1) &&
    labels.some(({ rect }) => Math.abs(rect.x - (words[0]?.word.rect.x ?? NaN)) < rect.height);
  for (const row of sheet.rows.filter(isOdd).slice(0, MAX_LOOKS)) {
    const ink = union(row.words.map(({ word }) => word.rect));
    const height = Math.max(ink.height, labels[0]?.rect.height ?? 0);
    const rect = { x: ink.x - height / 2, y: row.y - height / 2, width: ink.width + height, height };
    const text = (await page.secondOpinion(rect))?.replaceAll(' ', '') ?? '';
    if (!/^<[RL]>$/.test(text)) continue;
    const word = { text, rect: ink, confidence: 1, edges: [] };
    sheet.rows[row.index] = tokenise({ ...row, text, words: [{ word, start: 0 }] }, row.index, true);
    sheet.tokens = sheet.rows.flatMap(({ tokens }) => tokens);
  }
}

/** Every value under a heading rests on its one or two letters, so those that OCR is unsure of get a second look. */
async function checkShortEyeNames(page: Page, { tokens }: Sheet): Promise<void> {
  const names = tokens.filter(({ term }) => isEyeName(term));
  // O and zero look alike, and it is the other letter that names the eye.
  const confidenceIn = ({ row, text, start, end }: Token): number =>
    spanOf(row, text.startsWith('o') ? end - 1 : start, end).confidence;
  const unsure = names.filter((name) => name.text.length <= 2 && confidenceIn(name) < SURE_OF_EYE);
  for (const [index, name] of unsure.entries()) {
    const seen = index < MAX_LOOKS ? await secondTerm(page, name) : null;
    const hasCounterpart = names.some(
      (other) => other.term !== name.term && !unsure.includes(other) && isInLine(other, name),
    );
    const holds = isEyeName(seen?.term) ? seen?.term === name.term : hasCounterpart;
    if (!holds) Object.assign(name, { kind: 'word', term: undefined });
  }
}

const isInLine = (a: Token, b: Token): boolean => gapX(a.rect, b.rect) < 0 || gapY(a.rect, b.rect) < 0;

async function reread(page: Page, words: Token[], isWanted: (term: Term) => boolean): Promise<void> {
  for (const token of words.slice(0, MAX_LOOKS)) {
    const seen = await secondTerm(page, token);
    if (seen && isWanted(seen.term)) Object.assign(token, { kind: 'term', ...seen });
  }
}

async function secondTerm(page: Page, token: Token): Promise<{ term: Term; text: string } | null> {
  const whole = token.row.words.findLast(({ start }) => start <= token.start)?.word;
  const rect = whole && token.inPhrase.length === 1 ? whole.rect : token.rect;
  // A misread word's box is often too low for it.
  const height = Math.max(...token.row.words.map(({ word }) => word.rect.height));
  const seen = await page.secondOpinion({ ...rect, height, y: rect.y - (height - rect.height) / 2 });
  const text = (seen ?? '')
    .replace(/^[<([ ]+|[>)\]:. ]+$/g, '')
    .replace(/^[0o][ds]$/i, (name) => `O${name.charAt(1).toUpperCase()}`);
  const match = termAt(text, fold(text), 0, true);
  return match?.end === text.length && match.mistakes === 0 ? { term: match.term, text: fold(text) } : null;
}
