import { FIELDS, isAccepted } from '#biometry';
import type { Markup, Page, Rect } from '#pages';
import type { Report } from '../interpret.js';
import { minBy } from '../lists.js';
import { isField } from '../quantities.js';
import { centreX, centreY, gapX, gapY, overlaps, rightOf } from '../text/geometry.js';
import { after, tokenise, type Token } from '../text/tokens.js';
import { sourceAt } from '../text/word-source.js';
import { doubted, type Reading } from '../values/reading.js';
import type { DoubtName } from '../verdict/doubts.js';
import { isMeasure } from '../vocabulary/terms.js';
import { concernsEye, namesField } from './remarks.js';

// What people did to the page counts: a value struck out, typed over or changed in a form, and a note.

/** How far from a value its correction is written, in heights of the text. */
const REACH = { across: 10, down: 2 };
/** A correction is of about the size of what it corrects. */
const LIKENESS = 0.35;
const MAX_NOTE_LENGTH = 2000;

export async function withMarkups({ readings, layout }: Report, page: Page): Promise<Reading[]> {
  const marked: Reading[] = [];
  const writings = page.markups.filter(({ kind }) => kind === 'written' || kind === 'note');
  const notes = writings.map((markup) => ({ markup, words: wordsOf(markup.text) }));
  const corrected = new Map(notes.map(({ markup, words }) => [markup, correctedBy(markup, words, readings)]));
  const claimed = new Set(layout.cells.map(({ first }) => first));
  for (const reading of readings) {
    const { rect, token, cell, field } = reading;
    const doubts = [...(await changesTo(rect, page)), ...(cell ? markedOver(cell.entry.label.rect, page) : [])];
    if (await endsUnderInk(reading, page)) doubts.push('replaced');
    const texts = page.markups.filter((markup) => lies(rect, markup)).flatMap(({ text, hidden }) => [text, hidden]);
    const rivals = texts.flatMap(wordsOf);
    if (doubts.includes('struck'))
      rivals.push(...layout.sheet.tokens.filter((other) => !claimed.has(other) && isNear(other.rect, rect)));
    for (const { markup, words } of notes) {
      const retractsAll = words.some(({ term }) => term === 'retracted') && !words.some(({ term }) => isMeasure(term));
      const isMeant = (namesField(words, field) || retractsAll) && concernsEye(words, reading.eye);
      if (lies(rect, markup) && markup.kind === 'written') doubts.push('written');
      else if (isMeant || lies(rect, markup) || corrected.get(markup) === reading) {
        const others = correctionsIn(words, reading);
        doubts.push(others.length > 0 ? 'replaced' : 'noted');
        rivals.push(...words);
      }
    }
    const headings = (token && field !== 'keratometric_index' && layout.bandOf(token)?.headings) || [];
    if (headings.some((heading) => markedOver(heading.rect, page).length > 0)) doubts.push('headingChanged');
    marked.push({ ...doubted(reading, ...doubts), rivals: doubts.length > 0 ? correctionsIn(rivals, reading) : [] });
  }
  return marked;
}

/** What was done to the print in that place, in the file or with a pen before it was scanned. */
export async function changesTo(rect: Rect, page: Page): Promise<DoubtName[]> {
  const isPenned = sourceAt(page, rect) === 'ocr' && (await page.isStruckOut(rect));
  return isPenned ? ['struck'] : markedOver(rect, page);
}

/** A number that is a decimal short, with ink that is no text where that decimal would stand. */
async function endsUnderInk({ token, field }: Reading, page: Page): Promise<boolean> {
  if (!token || sourceAt(page, token.rect) === 'ocr' || !isField(field) || after(token)?.phrase === token.phrase)
    return false;
  if (token.decimals !== 1 || FIELDS[field].decimals < 2 || field === 'WTW') return false;
  const { rect } = token;
  return page.hasInk({ ...rect, x: rightOf(rect) + 0.1 * rect.height, width: 0.5 * rect.height });
}

/** A note, or writing that has to do with the measurements. */
export const isWorthReading = ({ kind, text }: Markup): boolean =>
  kind === 'note' ||
  (kind === 'written' && wordsOf(text).some(({ kind, term }) => kind === 'number' || (term && term !== 'otherHeader')));

const markedOver = (rect: Rect, { markups }: Page): DoubtName[] =>
  markups.flatMap((markup): DoubtName[] =>
    lies(rect, markup) && (markup.kind === 'struck' || markup.kind === 'covered')
      ? [markup.kind === 'struck' ? 'struck' : 'replaced']
      : [],
  );

/** A markup that only grazes the print is its neighbour's. */
function lies(rect: Rect, markup: Markup): boolean {
  const inset = 0.25 * rect.height;
  return overlaps(
    { x: rect.x + inset, y: rect.y + inset, width: rect.width - 2 * inset, height: rect.height - 2 * inset },
    markup.rect,
  );
}

const isNear = (a: Rect, b: Rect): boolean =>
  gapX(a, b) < REACH.across * b.height && gapY(a, b) < REACH.down * b.height;

/** A bare number corrects the nearest value that it could stand for. */
function correctedBy({ rect }: Markup, words: Token[], readings: Reading[]): Reading | undefined {
  if (
    words.some(({ term }) => isMeasure(term)) ||
    readings.some((reading) => overlaps(reading.rect, rect) && says(words, reading))
  )
    return undefined;
  const near = readings.filter((reading) => isNear(rect, reading.rect) && correctionsIn(words, reading).length > 0);
  return minBy(near, (reading) =>
    Math.hypot(centreX(reading.rect) - centreX(rect), 3 * (centreY(reading.rect) - centreY(rect))),
  );
}

const says = (words: Token[], { value }: Reading): boolean => words.some((word) => Math.abs(word.value) === value);

function correctionsIn(words: Token[], { field, value }: Reading): number[] {
  const numbers = words.filter(({ kind }) => kind === 'number').map((token) => Math.abs(token.value));
  const isLike = (other: number): boolean => field.endsWith('axis') || Math.abs(other / value - 1) < LIKENESS;
  return numbers.filter((other) => other !== value && isLike(other) && (!isField(field) || isAccepted(field, other)));
}

export function wordsOf(written: string): Token[] {
  const text = written.slice(0, MAX_NOTE_LENGTH).replace(/\s+/g, ' ');
  const word = { text, rect: { x: 0, y: 0, width: 1, height: 1 }, confidence: 1, edges: [] };
  return tokenise({ text, y: 0, height: 1, words: [{ word, start: 0 }] }, 0, false).tokens;
}
