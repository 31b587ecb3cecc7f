import type { EyeMap } from '../layout/eye-map.js';
import { decimalsOf, unitAfter, valueOf } from '../layout/tokens.js';
import { distinct, groupBy } from '../lists.js';
import { isLength } from '../vocabulary/terms.js';
import { isPlausibleLength, looksMeasured } from './cells.js';
import type { PlacedCell } from './placed-cells.js';
import { bestOfEach, slotOf, STANDING, type Sighting } from './sighting.js';

// A second recogniser checks a number's digits, not whose it is. A layout that was misunderstood shows in other ways.

/** One oddity can be a misprint or a stray number. Two are a pattern. */
const PATTERN = 2;

export function seemsMisunderstood(cells: PlacedCell[], lengths: Sighting[], eyes: EyeMap): boolean {
  const counts = [
    countLabelledTwice(lengths),
    countMisfits(cells),
    countOrphans(cells),
    countAboveHeadings(cells, eyes),
  ];
  return counts.some((count) => count >= PATTERN);
}

/** An eye has one axial length. Two, each with a label of its own, mean that a second block was taken for the same eye's. */
function countLabelledTwice(lengths: Sighting[]): number {
  const labelled = bestOfEach(lengths).filter(({ standing = STANDING.labelled }) => standing < STANDING.strange);
  return [...groupBy(labelled, slotOf).values()].filter((rivals) => {
    const ofEachLabel = [...groupBy(rivals, ({ label }) => label).values()].map(([first]) => first?.value);
    return distinct(ofEachLabel).length > 1;
  }).length;
}

/** Labels whose only number is a length of another kind, as when each was paired with its neighbour's. */
function countMisfits(cells: PlacedCell[]): number {
  const ofLengths = cells.filter(({ entry, length }) => length && !entry.strange && entry.qualifiers.length === 0);
  const isMisfit = (cell: PlacedCell): boolean => {
    const { length, entry } = cell;
    if (!length || !isLength(entry.term) || looksMeasured(cell)) return false;
    const isMeasurement = decimalsOf(length.token) > 0 || unitAfter(length.token) !== undefined;
    return (
      isMeasurement && (['AL', 'ACD', 'WTW', 'CCT'] as const).some((term) => isPlausibleLength(term, length.value))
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
    const isTwin =
      decimalsOf(opener) === decimalsOf(length.token) && Math.abs(valueOf(opener) / valueOf(length.token) - 1) < 0.2;
    return isTwin && between.every(({ kind }) => kind === 'unit');
  }).length;
}

/** Where the eyes are stacked, and values come before the first heading, each heading may belong to what is above it. */
function countAboveHeadings(cells: PlacedCell[], eyes: EyeMap): number {
  const measured = cells.filter((cell) => looksMeasured(cell) && !cell.entry.strange);
  const named = distinct(eyes.regions.flatMap(({ headings }) => headings.map(({ eye }) => eye)));
  const isStacked = named.length === 2 && eyes.regions[0]?.headings.length === 1;
  return isStacked ? measured.filter(({ eye, first }) => !eye && !eyes.regionOf(first)).length : 0;
}
