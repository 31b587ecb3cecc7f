import type { Page, Rect } from '#pages';
import type { Profile } from '../devices/profile.js';
import { datesIn } from '../identity/dates.js';
import { overlaps } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { sourceAt } from '../text/word-source.js';
import type { HeaderText } from '../identity/header.js';
import type { Status } from '../values/statuses.js';
import { fold, termAt } from '../vocabulary/lookup.js';
import { isLegible, MIN_CONFIDENCE } from './legibility.js';
import { changesTo } from './markups.js';
import { evidenceOf, type Printed } from './record.js';

// A misread id files a report under the wrong person, so ids, dates and statuses get the same second look as numbers.

/** Whether the second recogniser's text is the same, another of the same form, or neither. */
type Comparison = (seen: string) => true | string | undefined;

const RUN_TOGETHER = /\p{Lu}{7}/u;

const digitsOf = (text: string): string => text.replace(/\D/g, '');
const spelling = (id: string): string => id.replace(/\s|^\W+|\W+$/g, '').replace(/[–—]/g, '-');
const lettersOf = (text: string): string => fold(text).replace(/[^a-z\d]/g, '');

export async function printedName({ text, rect }: HeaderText, page: Page, profile?: Profile): Promise<Printed> {
  const isRead = sourceAt(page, rect) === 'ocr';
  const seen = isRead && rect && RUN_TOGETHER.test(text) ? await page.secondOpinion(rect) : null;
  const spaced = withSpacesOf(seen ?? '', text);
  const name = profile?.familyNameFirst && !/[,，]/.test(spaced) ? spaced.replace(/\.? |\./, ', ') : spaced;
  return { text: name, sure: !isRead, doubts: [], evidence: [], page: page.number, box: null };
}

/** The first recogniser drops the spaces between capitals, and each costs an initial. */
function withSpacesOf(seen: string, name: string): string {
  const pairs = [...fold(seen).matchAll(/([a-z]{3}) +(?=([a-z]{3}))/g)];
  return pairs.reduce((spaced, [, end = '', start = '']) => {
    const at = fold(spaced).indexOf(end + start);
    return at < 0 ? spaced : `${spaced.slice(0, at + end.length)} ${spaced.slice(at + end.length)}`;
  }, name);
}

export function printedId({ text, rect }: HeaderText, page: Page, sheet: Sheet, known: Printed[]): Promise<Printed> {
  return lookAt(
    text,
    rect,
    page,
    sheet,
    known,
    (seen) => spelling(seen) === spelling(text) || withOtherDigits(text, seen),
  );
}

export function printedDate({ text, rect }: HeaderText, page: Page, sheet: Sheet, known: Printed[]): Promise<Printed> {
  const [date = text] = datesIn(text);
  return lookAt(text, rect, page, sheet, known, (seen) => {
    // A time of day may follow, and the second recogniser knows no Chinese.
    const isSame = /[a-z]/i.test(date)
      ? lettersOf(seen).replaceAll('o', '0').includes(lettersOf(date).replaceAll('o', '0'))
      : digitsOf(seen).startsWith(digitsOf(date));
    return isSame || withOtherDigits(text, seen);
  });
}

export function printedStatus({ value, token }: Status, page: Page, sheet: Sheet, known: Printed[]): Promise<Printed> {
  return lookAt(value, token?.rect, page, sheet, known, (seen) => {
    const text = seen.replace(/^\W+/, '');
    return termAt(text, fold(text), 0, true)?.term === token?.term || undefined;
  });
}

function withOtherDigits(text: string, seen: string): string | undefined {
  const digits = [...digitsOf(seen)];
  const isRival = digits.length === digitsOf(text).length && digits.join('') !== digitsOf(text);
  return isRival && lettersOf(seen).length === lettersOf(text).length
    ? text.replace(/\d/g, () => digits.shift() ?? '')
    : undefined;
}

/** `known` are those of the same label on earlier pages. */
async function lookAt(
  text: string,
  rect: Rect | undefined,
  page: Page,
  sheet: Sheet,
  known: Printed[],
  compare: Comparison,
): Promise<Printed> {
  const place = { page: page.number, box: rect ? page.locate(rect) : null };
  const doubts = rect ? await changesTo(rect, page) : [];
  const source = sourceAt(page, rect);
  const printed: Printed = {
    text,
    sure: source !== 'ocr',
    doubts,
    evidence: evidenceOf({ ...place, source }),
    ...place,
  };
  if (printed.sure || !rect) return printed;
  if (known.some((other) => other.sure && other.text === text)) return { ...printed, sure: true };
  const verdict = compare((await page.secondOpinion(rect)) ?? '');
  if (verdict !== true) return { ...printed, rival: verdict };
  const isClear = isLegible(sheet) && confidenceIn(rect, sheet) >= MIN_CONFIDENCE;
  return {
    ...printed,
    sure: isClear,
    evidence: ['second_recogniser'],
    doubts: isClear ? doubts : [...doubts, 'unclearPrint'],
  };
}

function confidenceIn(rect: Rect, { tokens }: Sheet): number {
  const core = { ...rect, x: rect.x + 1, width: rect.width - 2, y: rect.y + rect.height / 2, height: 1e-3 };
  const inside = tokens.filter((token) => overlaps(token.rect, core));
  return Math.min(...inside.map(({ confidence }) => confidence));
}
