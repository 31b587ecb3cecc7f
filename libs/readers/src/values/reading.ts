import type { EyeSide } from '#biometry';
import type { Figure } from '../layout/cells.js';
import type { PlacedCell } from '../layout/layout.js';
import { groupBy } from '../lists.js';
import type { PrintedValue } from '../plugin.js';
import type { Quantity } from '../quantities.js';
import { centreY, gapX } from '../text/geometry.js';
import { after, before, unitAfter, type Token } from '../text/tokens.js';
import type { DoubtName } from '../verdict/doubts.js';

/** Of several values for one field in a report, only those of the best (lowest) standing count. */
export const STANDING = { summary: 0, labelled: 1, farOff: 2, inColumn: 3, strange: 4, implausible: 5 } as const;

/** One printed number, taken for one quantity of one eye. */
export interface Reading extends PrintedValue {
  standing: number;
  doubts: DoubtName[];
  /** A plug-in's own values have neither. */
  cell?: PlacedCell;
  token?: Token;
  /** What else OCR may have meant. */
  alternatives?: number[];
  /** What a person put in its place. */
  rivals?: number[];
  /** Chosen by us, since the page prints no summary. Any printed summary outranks it. */
  estimated?: boolean;
  /** The page prints this axis alone, and leaves the other to be 90° away. */
  impliesOtherAxis?: 'surely' | 'probably';
}

/** A value further than this above or below what precedes it, in heights of the text, may be the next row's. */
const MAX_STEP = 0.42;
const FAR = 20;

export function readingOf(cell: PlacedCell, eye: EyeSide, field: Quantity, figure: Figure): Reading {
  const { entry, isSummary } = cell;
  const { token, value, alternatives } = figure;
  const previous = before(token) ?? token;
  const height = Math.max(previous.rect.height, token.rect.height);
  // Such as a colour scale's number that happens to be level with a map's title.
  const isFarAndBare =
    previous.kind !== 'number' && !unitAfter(token) && gapX(previous.rect, token.rect) > FAR * height;
  const byPlace = entry.inColumn ? 'inColumn' : isFarAndBare ? 'farOff' : 'labelled';
  const standing = STANDING[entry.strange ? 'strange' : isSummary ? 'summary' : byPlace];
  const doubts: DoubtName[] = entry.strange ? ['strangeLabel'] : [];
  if (Math.abs(centreY(previous.rect) - centreY(token.rect)) > MAX_STEP * height) doubts.push('offLevel');
  const next = after(token, after(token)?.kind === 'unit' ? 2 : 1);
  // OCR reads a small degree sign as a star.
  const isDegree = field.endsWith('axis') && next === after(token) && next?.text === '*';
  const mark = next?.kind !== 'mark' || isDegree ? undefined : next.text.includes('*') ? 'edited' : 'borderline';
  return { eye, field, value: Math.abs(value), rect: token.rect, cell, token, alternatives, standing, doubts, mark };
}

export const slotOf = ({ eye, field }: Pick<PrintedValue, 'eye' | 'field'>): string => `${eye}.${field}`;

export function doubted<Item extends { doubts: DoubtName[] }>(item: Item, ...doubts: DoubtName[]): Item {
  return { ...item, doubts: [...item.doubts, ...doubts] };
}

export function bestOfEach(readings: Reading[]): Reading[] {
  return [...groupBy(readings, slotOf).values()].flatMap((rivals) => {
    const best = Math.min(...rivals.map(({ standing }) => standing));
    return rivals.filter(({ standing }) => standing === best);
  });
}
