import type { Rect } from '#pages';
import { identityMarks, type IdentityMark } from '../identity/header.js';
import { distinct, minBy } from '../lists.js';
import { around, bottomOf, gapX, gapY, rightOf } from '../text/geometry.js';
import { sheetOf, type Sheet } from '../text/sheet.js';
import { isInSentence, type Token } from '../text/tokens.js';
import { isEyeName, isMeasure } from '../vocabulary/terms.js';

// One sheet of paper may hold two pages, two patients, or a letter beside a report. Each begins with whom it is about.

type Cut = (rect: Rect) => boolean;

const MAX_CUTS = 8;
const MAX_MARKS = 40;
/** In heights of the text: the least margin between two pages, and how much a page prints above its header. */
const [MIN_GUTTER, MAX_TITLE] = [1.5, 9];

/** The page's reports and letters, each with its own words alone. */
export function reportsOn(sheet: Sheet, cuts = MAX_CUTS): Sheet[] {
  const headers = cuts > 0 ? headersOf(identityMarks(sheet).slice(0, MAX_MARKS)) : [];
  const pairs = headers.flatMap((first, index) => headers.slice(index + 1).map((second) => [first, second] as const));
  for (const [first, second] of pairs) {
    const isBefore = cutBetween(around(first), around(second), sheet);
    const sides = [true, false].map((side) => sheet.tokens.filter(({ rect }) => isBefore?.(rect) === side));
    if (!isBefore || !beginTwoPapers(first, second, sides)) continue;
    const parts = [true, false].map((side) => sheet.words.filter(({ rect }) => isBefore(rect) === side));
    return parts.flatMap((words) => reportsOn(sheetOf(sheet, words), cuts - 1));
  }
  return [sheet];
}

/** Running text, with no measurement or eye set out as a report would. */
export function isLetter(tokens: Token[]): boolean {
  const sentences = tokens.filter((token) => token.inPhrase[0] === token && isInSentence(token));
  return (
    sentences.length > 1 &&
    !tokens.some((token) => (isMeasurement(token) || isEyeName(token.term)) && !isInSentence(token))
  );
}

const isMeasurement = ({ term, row }: Token): boolean =>
  isMeasure(term) && row.tokens.some((token) => token.decimals > 0);

/** The nearest marks join first, and no header has two of a kind. */
function headersOf(marks: IdentityMark[]): IdentityMark[][] {
  const headers = new Map(marks.map((mark) => [mark, [mark]]));
  const distance = ([a, b]: IdentityMark[]): number =>
    Math.abs(a!.rect.x - b!.rect.x) + 3 * Math.abs(a!.rect.y - b!.rect.y);
  for (const pair of marks
    .flatMap((a, at) => marks.slice(at + 1).map((b) => [a, b]))
    .sort((a, b) => distance(a) - distance(b))) {
    const joined = pair.flatMap((mark) => headers.get(mark) ?? []);
    if (new Set(joined.map(({ kind }) => kind)).size === joined.length)
      for (const mark of joined) headers.set(mark, joined);
  }
  return [...new Set(headers.values())];
}

/** A bare "Name" or "ID" may be a lens's or a doctor's, and a footer may repeat the header. */
function beginTwoPapers(first: IdentityMark[], second: IdentityMark[], sides: Token[][]): boolean {
  const isFull = (marks: IdentityMark[]): boolean =>
    marks.length > 1 || /birthDate|patientId/.test(marks[0]?.kind ?? '');
  const differs = first.some(({ kind, text }) => second.some((mark) => mark.kind === kind && mark.text !== text));
  const eyes = sides.map((tokens) => distinct(tokens.map(({ term }) => term).filter(isEyeName)));
  const standAlone = sides.every((tokens, side) => tokens.some(isMeasurement) && eyes[side]?.length);
  if (isFull(first) && isFull(second)) return differs || standAlone;
  if (![first, second].every((marks) => marks.some(({ kind }) => kind === 'name'))) return false;
  // One eye each may be the two halves of one report, with the patient over one and the surgeon over the other.
  const areHalves =
    first.length !== second.length &&
    gapY(around(first), around(second)) < 0 &&
    /^(right,left|left,right)$/.test(eyes.join());
  const haveLengths = sides.every((tokens) => tokens.some(({ term }) => term === 'AL'));
  return (differs && sides.some(isLetter)) || (standAlone && haveLengths && !areHalves);
}

/** Down the last strip of empty paper before the right-hand header, or else across the widest gap above the lower one. */
function cutBetween(a: Rect, b: Rect, { rows }: Sheet): Cut | undefined {
  const [left, right] = a.x < b.x ? [a, b] : [b, a];
  const [upper, lower] = a.y < b.y ? [a, b] : [b, a];
  const height = rows.find(({ y }) => y > lower.y)?.height ?? 0;
  // A fax's line may run across the top or the foot of both pages.
  const rects = (rows.length > 12 ? rows.slice(1, -1) : rows).flatMap(({ words }) =>
    words.map(({ word }) => word.rect),
  );
  let reached = rightOf(left);
  let gutter: number | undefined;
  for (const rect of [...rects.filter(({ x }) => x <= right.x), right].sort((one, other) => one.x - other.x)) {
    if (rect.x - reached > MIN_GUTTER * height) gutter = rect.x - height;
    reached = Math.max(reached, rightOf(rect));
  }
  if (gutter !== undefined && gapX(a, b) > 0 && gapY(a, b) < 4 * MAX_TITLE * height) return ({ x }) => x < gutter;

  const above = rows.filter(({ y }) => y > upper.y && y < bottomOf(lower));
  const start = above.findIndex(({ y }) => y > lower.y);
  const gaps = above
    .slice(0, start)
    .map((row, at) => ({ row, size: above[at + 1]!.y - row.y, at: (above[at + 1]!.y + row.y) / 2 }));
  const lastBody = gaps.findLastIndex(({ row }) => row.y < bottomOf(upper) || row.tokens.some(isMeasurement));
  const near = gaps.filter(({ row, size }, at) => at >= lastBody && row.y + size > lower.y - MAX_TITLE * height);
  const widest = gapY(a, b) > 0 ? minBy(near, ({ size }) => -size) : undefined;
  return widest && (({ y, height: size }) => y + size / 2 < widest.at);
}
