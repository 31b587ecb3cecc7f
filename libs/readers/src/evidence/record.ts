import type { EvidenceName, EyeSide, Gender, LabelPath, NumberField, PageBox, Warning } from '#biometry';
import type { Biometer } from '../devices/names.js';
import type { Profile } from '../devices/profile.js';
import type { EyeCalculation } from '../lens-tables/check.js';
import { isField, isPosterior, isSame, type Quantity } from '../quantities.js';
import { slotOf, type Reading } from '../values/reading.js';
import type { DoubtName } from '../verdict/doubts.js';
import type { Remark } from './remarks.js';

interface Place {
  page: number | null;
  box: PageBox | null;
}

/** One number as one source gave it. */
export interface Observation
  extends Place, Pick<Reading, 'alternatives' | 'doubts' | 'estimated' | 'impliesOtherAxis' | 'mark' | 'rivals'> {
  eye: EyeSide;
  field: Quantity;
  value: number;
  /** `exact` is a DICOM tag, an export, or a text layer under a reader that knows the layout. */
  source: 'exact' | 'text-layer' | 'ocr';
  /** Where it stands, in a source that has no pages. */
  statedIn?: 'dicom_tag' | 'device_export';
  /** The first recogniser was sure of every character, and the number has its usual form. */
  clear: boolean;
  /** Printed to one decimal where most devices print two. */
  coarse?: boolean;
  /** What the second recogniser read; null when it read no such number, absent when it was not asked. */
  second?: number | null;
}

/** A field that a source did not give: its place is `blank`, its number `unread`, or its very label `missing`. */
export interface Gap extends Place {
  eye: EyeSide;
  field: NumberField;
  why: 'blank' | 'unread' | 'missing';
}

/** A name, an id, a date or a status as one source gave it. */
export interface Printed extends Place {
  text: string;
  /** From a text layer or a tag, or read alike by both recognisers. */
  sure: boolean;
  /** What the second recogniser read instead. */
  rival?: string;
  doubts: DoubtName[];
  evidence: EvidenceName[];
}

export type Identity = Partial<Record<'name' | 'id' | 'birthDate', Printed>>;

/** What is kept of one report or letter, or of a DICOM file's tags, once its pixels are gone. */
export interface SourceRecord {
  page: number | null;
  reader: string;
  knowsLayout: boolean;
  source: Observation['source'];
  observations: Observation[];
  gaps: Gap[];
  calculations: EyeCalculation[];
  biometer?: Biometer;
  profile?: Profile;
  person: Identity;
  gender?: Gender;
  examDate?: Printed;
  statuses: (Printed & { path: LabelPath })[];
  /** Every date on the page, to settle the order of day and month. */
  dates: string[];
  /** The size of every number on a page that is not an exact source. */
  numbers: number[];
  remarks: Remark[];
  warnings: Warning[];
  /** It is a table with a row for each of several patients. */
  listsPeople?: boolean;
  /** It has measurements whose eye it does not tell. */
  hasUnplacedValues?: boolean;
  /** It shows that it goes on from an earlier page. */
  continues?: boolean;
  /** It is no letter, and shares its sheet with a report, so it may be that report's header. */
  isLooseHeader?: boolean;
}

/** The index alone is a setting, and a mean or a total K alone gives no field. */
export function holdsBiometry({ observations }: Pick<SourceRecord, 'observations'>): boolean {
  return observations.some(({ field }) => !/index|mean|cylinder|total/.test(field));
}

export function posteriorPartOf(record: SourceRecord): SourceRecord {
  const observations = record.observations.filter(({ field }) => isPosterior(field));
  const gaps = record.gaps.filter(({ field }) => isPosterior(field));
  return { ...record, observations, gaps, calculations: [] };
}

/** Both recognisers agree on it, or none was needed. */
export const isFirm = ({ source, value, second }: Observation): boolean => source !== 'ocr' || second === value;

/** The name under which a source's own word counts as evidence. OCR's does not. */
export const evidenceOf = ({ source, statedIn }: Pick<Observation, 'source' | 'statedIn'>): EvidenceName[] =>
  source === 'ocr' ? [] : [statedIn ?? 'text_layer'];

const isMeasured = ({ estimated, mark }: Observation): boolean => !estimated && mark !== 'edited';

export function compareValues(a: SourceRecord, b: SourceRecord): { alike: number; unlike: number } {
  const [alike, unlike] = [new Set<string>(), new Set<string>()];
  for (const first of a.observations) {
    if (!isMeasured(first) || !isField(first.field) || first.field === 'keratometric_index') continue;
    for (const second of b.observations.filter((other) => slotOf(other) === slotOf(first) && isMeasured(other))) {
      if (isSame(first.field, first.value, second.value)) alike.add(slotOf(first));
      else if (isFirm(first) && isFirm(second)) unlike.add(slotOf(first));
    }
  }
  return { alike: alike.size, unlike: [...unlike].filter((slot) => !alike.has(slot)).length };
}
