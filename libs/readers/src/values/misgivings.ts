import type { EyeSide } from '#biometry';
import { fitsLabel, looksMeasured } from '../layout/cells.js';
import { isWanted, type Layout, type PlacedCell } from '../layout/layout.js';
import { distinct, groupBy } from '../lists.js';
import { gapX } from '../text/geometry.js';
import { before, isInSentence, unitAfter, yearOf } from '../text/tokens.js';
import { isLength } from '../vocabulary/terms.js';
import { doubted, slotOf, STANDING, type Reading } from './reading.js';

// A second recogniser checks a number's digits, not whose it is. A layout that was misunderstood shows in other ways.

/** One oddity can be a misprint or a stray number. Two are a pattern. */
const PATTERN = 2;

export function withMisgivings(readings: Reading[], layout: Layout): Reading[] {
  const cells = layout.cells.filter(isWanted);
  const repeats = repeatedLengths(readings);
  const counts = [repeats.length, countMisfits(cells), countOrphans(cells), countAboveHeadings(cells, layout)];
  if (counts.some((count) => count >= PATTERN)) return readings.map((reading) => doubted(reading, 'layoutUnclear'));
  // Below an eye's second axial length stands another eye or another day, under a heading that we do not know.
  const isBelowSecond = ({ eye, rect }: Reading): boolean =>
    repeats.some((second) => second.field === 'AL' && second.eye === eye && rect.y > second.rect.y - rect.height / 2);
  const olderEye = eyeMeasuredEarlier(layout);
  return readings.map((reading) => {
    if (isBelowSecond(reading)) return doubted(reading, 'secondBlock');
    if (reading.eye === olderEye && reading.cell) return doubted(reading, 'olderExam');
    return isAloneAmongRivals(reading, readings) ? doubted(reading, 'whichColumn') : reading;
  });
}

/** Where rows have two columns and nothing tells which counts, a row with one value may have it in either. */
function isAloneAmongRivals({ cell, eye, field }: Reading, readings: Reading[]): boolean {
  const hasRivals = ({ cell: own, field: ownField }: Reading): boolean =>
    readings.some(
      (other) =>
        other.eye === eye && other.field === ownField && other.cell !== own && other.cell?.entry === own?.entry,
    );
  const inColumn = readings.filter(
    (other) => other.eye === eye && cell && other.cell && gapX(other.cell.rect, cell.rect) < 0,
  );
  const disputed = distinct(inColumn.filter(hasRivals).map((other) => other.field));
  return disputed.length >= PATTERN && !disputed.includes(field);
}

/** One eye's block says when it was measured, and that is years before a date that the report gives for no eye. */
function eyeMeasuredEarlier({ sheet: { tokens }, eyeOf }: Layout): EyeSide | undefined {
  const latest = Math.max(...tokens.flatMap(yearOf));
  const dated = tokens.filter(
    (date) => before(date)?.term === 'examDate' && yearOf(date).some((year) => year < latest - 1),
  );
  const eyes = distinct(dated.map((date) => eyeOf(date)));
  const hasTwo = distinct(tokens.filter(({ term }) => isLength(term)).map((label) => eyeOf(label))).length > 1;
  return hasTwo && eyes.length === 1 && dated.every((date) => isInSentence(date, 2))
    ? (eyes[0] ?? undefined)
    : undefined;
}

/** An eye has one of each length. A second, with a label of its own, means that another block was taken for this eye's. */
function repeatedLengths(readings: Reading[]): Reading[] {
  const labelled = readings.filter(({ cell, standing }) => cell?.length && standing < STANDING.strange);
  return [...groupBy(labelled, slotOf).values()].flatMap(
    ([first, ...later]) =>
      later.find(({ cell, value }) => cell?.entry.label !== first?.cell?.entry.label && value !== first?.value) ?? [],
  );
}

/** Labels whose only number is a length of another kind, as when each was paired with its neighbour's. */
function countMisfits(cells: PlacedCell[]): number {
  const ofLengths = cells.filter(({ entry, length }) => length && !entry.strange && entry.qualifiers.length === 0);
  const isMisfit = (cell: PlacedCell): boolean => {
    const { length, entry } = cell;
    if (!length || !isLength(entry.term) || looksMeasured(cell)) return false;
    const isMeasurement = length.token.decimals > 0 || unitAfter(length.token) !== undefined;
    return (
      isMeasurement &&
      length.value >= 1 &&
      (['AL', 'ACD', 'WTW', 'CCT'] as const).some((term) => fitsLabel(term, length.value))
    );
  };
  const misfits = [...groupBy(ofLengths, ({ entry }) => entry.label).values()].filter((ofLabel) =>
    ofLabel.every(isMisfit),
  );
  return distinct(misfits.map(([cell]) => cell?.entry.term)).length;
}

/** "23.45  AL  23.61", where the first number went to nobody: the label serves two eyes, and only one was seen. */
function countOrphans(cells: PlacedCell[]): number {
  const claimed = new Set(cells.map(({ first }) => first));
  return cells.filter(({ entry: { label }, length, eye }) => {
    const [opener, ...between] = label.row.tokens.slice(0, label.index);
    if (!eye || !length || opener?.kind !== 'number' || claimed.has(opener)) return false;
    const isTwin = opener.decimals === length.token.decimals && Math.abs(opener.value / length.token.value - 1) < 0.2;
    return isTwin && between.every(({ kind }) => kind === 'unit');
  }).length;
}

/** Where the eyes are stacked, and values come before the first heading, each heading may belong to what is above it. */
function countAboveHeadings(cells: PlacedCell[], { bands, bandOf }: Layout): number {
  const measured = cells.filter((cell) => looksMeasured(cell) && !cell.entry.strange);
  const named = distinct(bands.flatMap(({ headings }) => headings.map(({ eye }) => eye)));
  const isStacked = named.length === 2 && bands[0]?.headings.length === 1;
  return isStacked ? measured.filter(({ eye, first }) => !eye && !bandOf(first)).length : 0;
}
