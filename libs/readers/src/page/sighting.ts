import type { Token } from '../layout/tokens.js';
import { groupBy } from '../lists.js';
import type { PageReading, PrintedValue } from '../plugin.js';
import type { SheetHeader } from './header.js';

/** Of several values for one field on a page, only those of the best (lowest) standing count. */
export const STANDING = { summary: 0, labelled: 1, farOff: 2, inColumn: 3, strange: 4, implausible: 5 } as const;

/** What the built-in readers know of a value, beyond what a plug-in has to say. */
export interface Sighting extends PrintedValue {
  standing?: number;
  label?: Token;
  token?: Token;
  alternatives?: number[];
  /** Chosen by us from single readings, since the page prints no summary. Any printed summary outranks it. */
  estimated?: boolean;
  /** The page prints this axis alone, and leaves the other to be 90° away. */
  impliesOtherAxis?: 'surely' | 'probably';
}

export interface SheetReading extends PageReading {
  values: Sighting[];
  header?: SheetHeader;
  /** There were measurements whose eye the page does not tell. */
  hasUnplacedValues?: boolean;
  eyesByConvention?: boolean;
  /** The page shows signs that labels, numbers or eyes were paired wrongly. */
  isLayoutUnclear?: boolean;
}

export const slotOf = ({ eye, field }: Pick<PrintedValue, 'eye' | 'field'>): string => `${eye}.${field}`;

export function bestOfEach(sightings: Sighting[]): Sighting[] {
  return [...groupBy(sightings, slotOf).values()].flatMap((rivals) => {
    const best = Math.min(...rivals.map(({ standing = STANDING.labelled }) => standing));
    return rivals.filter(({ standing = STANDING.labelled }) => standing === best);
  });
}

export function firstOfEach(sightings: Sighting[]): Sighting[] {
  return [...groupBy(bestOfEach(sightings), slotOf).values()].flatMap((rivals) => rivals.slice(0, 1));
}
