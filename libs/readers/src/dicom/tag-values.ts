import { FIELDS, type EyeSide, type LensStatus, type PostRefractive, type Warning } from '#biometry';
import type { DicomDataset } from '#pages';
import type { Observation, Printed, SourceRecord } from '../evidence/record.js';
import { isField, type Quantity } from '../quantities.js';

/** What the tags around a number say of it. */
export type Remarks = Partial<Pick<Observation, 'doubts' | 'mark' | 'estimated'>> & { decimals?: number };

/** Collects what a DICOM file says, with its numbers rounded as a report would print them. */
export class TagValues {
  readonly observations: Observation[] = [];
  readonly statuses: SourceRecord['statuses'] = [];
  readonly warnings: Warning[] = [];

  /** Devices write 0 for what they did not measure, except in an axis. */
  add(eye: EyeSide, field: Quantity, value: number | null | undefined, { decimals, ...remarks }: Remarks = {}): void {
    if (typeof value !== 'number' || !Number.isFinite(value) || (value <= 0 && !field.endsWith('axis'))) return;
    // A witness is not returned, so it keeps its precision for what is worked out from it.
    const scale = 10 ** (decimals ?? (isField(field) ? FIELDS[field].decimals : 4));
    // A 32-bit 23.455 is a little under that, so its noise goes first.
    const rounded = Math.round(Number((value * scale).toPrecision(7))) / scale;
    const tag = { source: 'exact', page: null, box: null, clear: true } as const;
    this.observations.push({ eye, field, value: rounded, ...tag, ...remarks, doubts: remarks.doubts ?? [] });
  }

  has(eye: EyeSide, field: Quantity): boolean {
    return this.observations.some((other) => other.eye === eye && other.field === field);
  }

  addStatus(
    eye: EyeSide,
    kind: 'lens_status' | 'post_refractive',
    status: LensStatus | PostRefractive | undefined,
  ): void {
    if (status) this.statuses.push({ ...taggedAs(status), path: `${eye}.${kind}` });
  }

  /** A file repeats itself for each lens and formula. */
  warn(warning: Warning): void {
    if (!this.warnings.some(({ message }) => message === warning.message)) this.warnings.push(warning);
  }
}

export const taggedAs = (text: string): Printed => ({
  text,
  sure: true,
  doubts: [],
  evidence: ['dicom_tag'],
  page: null,
  box: null,
});

export const codesIn = (dataset: DicomDataset, tag: string): string[] =>
  dataset.items(tag).flatMap((item) => item.text('00080100') ?? []);

export const saysYes = (dataset: DicomDataset, tag: string): boolean => dataset.text(tag)?.toUpperCase() === 'YES';

/** The items at the end of a path of nested sequences. */
export function itemsAt(dataset: DicomDataset, ...path: string[]): DicomDataset[] {
  return path.reduce((datasets, tag) => datasets.flatMap((parent) => parent.items(tag)), [dataset]);
}
