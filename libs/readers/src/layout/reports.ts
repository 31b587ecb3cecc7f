import type { Rect } from '#pages';
import { minBy } from '../lists.js';
import { around, bottomOf, rightOf } from '../text/geometry.js';
import { sheetOf, type Sheet } from '../text/sheet.js';
import { isInSentence, phraseOf, type Token } from '../text/tokens.js';
import { identityMarks, type IdentityMark } from '../values/header.js';
import { isEyeName, isMeasure } from '../vocabulary/terms.js';

// One sheet of paper may hold two pages, two patients, or a letter beside a report. Each begins with whom it is about.

interface Axis {
  start: (rect: Rect) => number;
  end: (rect: Rect) => number;
}

const ACROSS: Axis = { start: ({ x }) => x, end: rightOf };
const DOWN: Axis = { start: ({ y }) => y, end: bottomOf };
const MAX_CUTS = 4;

/** The page's reports and letters, each with its own words alone. */
export function reportsOn(sheet: Sheet, cuts = MAX_CUTS): Sheet[] {
  const marks = cuts > 0 ? identityMarks(sheet) : [];
  for (const axis of marks.length > 0 ? [ACROSS, DOWN] : []) {
    const at = cutOf(sheet, marks, axis);
    if (at === undefined) continue;
    return [true, false]
      .map((isFirst) => sheet.words.filter(({ rect }) => axis.start(rect) < at === isFirst))
      .flatMap((words) => reportsOn(sheetOf(sheet, words), cuts - 1));
  }
  return [sheet];
}

/** Running text, with no measurement or eye set out as a report would. */
export function isLetter(tokens: Token[]): boolean {
  const sentences = tokens.filter((token) => phraseOf(token)[0] === token && isInSentence(token));
  return sentences.length > 1 && !tokens.some(isSetOut);
}

const isSetOut = (token: Token): boolean => (isMeasure(token.term) || isEyeName(token.term)) && !isInSentence(token);

function cutOf(sheet: Sheet, marks: IdentityMark[], axis: Axis): number | undefined {
  const sidesOf = <Item extends { rect: Rect }>(items: Item[], at: number): [Item[], Item[]] => [
    items.filter(({ rect }) => axis.start(rect) < at),
    items.filter(({ rect }) => axis.start(rect) >= at),
  ];
  const margin = Math.min(...marks.map(({ rect }) => axis.start(rect))) - axis.start(around(sheet.words));
  const cuts = guttersOf(sheet, axis).flatMap((at) => {
    const [[firstMarks, secondMarks], tokens] = [sidesOf(marks, at), sidesOf(sheet.tokens, at)];
    const headerAt = Math.min(...secondMarks.map(({ rect }) => axis.start(rect)));
    if (axis === ACROSS && (firstMarks.length === 0 || secondMarks.length === 0)) {
      const [named, unnamed] = firstMarks.length > 0 ? tokens : [tokens[1], tokens[0]];
      return isLetter(named) && standsAlone(unnamed) ? [{ at, off: 0 }] : [];
    }
    const cutsBody = axis === DOWN && tokens[1].some((token) => isMeasure(token.term) && token.rect.y < headerAt);
    // The second report is likely to begin as far before its header as the first does.
    return !cutsBody && areTwoHeaders(firstMarks, secondMarks, tokens) ? [{ at, off: headerAt - margin - at }] : [];
  });
  return minBy(cuts, ({ off }) => Math.abs(off))?.at;
}

const standsAlone = (tokens: Token[]): boolean =>
  tokens.some(({ term }) => isMeasure(term)) && tokens.some(({ term }) => isEyeName(term));

/** A bare "Name" or "ID" may be a lens's or a doctor's, and a footer may repeat the header. */
function areTwoHeaders(first: IdentityMark[], second: IdentityMark[], sides: Token[][]): boolean {
  const repeats = second.filter(({ kind }) => first.some((mark) => mark.kind === kind));
  if (repeats.length === 0) return false;
  const hasLength = (tokens: Token[]): boolean => tokens.some(({ term }) => term === 'AL');
  const isStrong = repeats.some(
    ({ kind }) => kind === 'birthDate' || kind === 'patientId' || kind !== repeats[0]?.kind,
  );
  if (sides.every((tokens) => standsAlone(tokens) && (isStrong || hasLength(tokens)))) return true;
  const differs = repeats.some(({ kind, text }) => !first.some((mark) => mark.kind === kind && mark.text === text));
  return differs && (isStrong || (repeats[0]?.kind === 'name' && sides.some(isLetter)));
}

/** Where each strip of empty paper ends that runs through the whole sheet, or through all but a fax's line at its edge. */
function guttersOf({ rows }: Sheet, axis: Axis): number[] {
  const body = axis === ACROSS && rows.length > 12 ? rows.slice(1, -1) : rows;
  const rects = body.flatMap(({ words }) => words.map(({ word }) => word.rect));
  const gutters: number[] = [];
  let reached: number | undefined;
  for (const rect of rects.sort((a, b) => axis.start(a) - axis.start(b))) {
    const least = axis === ACROSS ? rect.height : -0.2 * rect.height;
    if (reached !== undefined && axis.start(rect) - reached > least)
      gutters.push(axis.start(rect) - Math.max(least, 0));
    reached = Math.max(reached ?? -Infinity, axis.end(rect));
  }
  return gutters;
}
