import type { EyeSide, Gender, LensStatus, PageBox, PostRefractive } from '#biometry';
import type { Biometer } from '../devices/names.js';
import type { Sighting } from '../page/sighting.js';
import type { Quantity } from '../quantities.js';

/** One number as one source gave it. */
export interface Observation extends Pick<
  Sighting,
  'alternatives' | 'doubtful' | 'estimated' | 'impliesOtherAxis' | 'mark'
> {
  eye: EyeSide;
  field: Quantity;
  value: number;
  /** `exact` is a DICOM tag, or a text layer under a reader that knows the layout. */
  source: 'exact' | 'text-layer' | 'ocr';
  page: number | null;
  box: PageBox | null;
  /** The first recogniser was sure of every character, and the number has its usual form. */
  clear: boolean;
  /** Printed to one decimal where most devices print two. */
  coarse?: boolean;
  /** What the second recogniser read; null when it read no such number, absent when it was not asked. */
  second?: number | null;
}

export interface Printed {
  text: string;
  /** From a text layer or a tag, or read alike by both recognisers. */
  sure: boolean;
}

export interface Identity {
  name?: Printed;
  id?: Printed;
  birthDate?: Printed;
}

/** What is kept of one page, or of a DICOM file's tags, once its pixels are gone. */
export interface SourceRecord {
  page: number | null;
  reader: string;
  knowsLayout: boolean;
  source: Observation['source'];
  observations: Observation[];
  biometer?: Biometer;
  /** More than one where a page has several headers. */
  people: Identity[];
  gender?: Gender;
  examDate?: Printed;
  lensStatus: Partial<Record<EyeSide, LensStatus>>;
  postRefractive: Partial<Record<EyeSide, PostRefractive>>;
  /** Every date on the page, to settle the order of day and month. */
  dates: string[];
  /** The size of every number on a page that is not an exact source. */
  numbers: number[];
  hasUnplacedValues?: boolean;
  eyesByConvention?: boolean;
  isLayoutUnclear?: boolean;
}

/** The index alone is a setting, and a mean or a total K alone gives no field. */
export function holdsBiometry({ observations }: SourceRecord): boolean {
  return observations.some(({ field }) => !/index|mean|cylinder|total/.test(field));
}

/** Both recognisers agree on it, or none was needed. */
export const isFirm = ({ source, value, second }: Observation): boolean => source !== 'ocr' || second === value;
