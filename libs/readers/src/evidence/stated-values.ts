import { FIELDS, type EyeSide, type LensStatus, type NumberField, type PostRefractive, type Warning } from '#biometry';
import { isField, type Quantity } from '../quantities.js';
import type { Gap, Observation, Printed, SourceRecord } from './record.js';

/** What the file says of a number besides its value. */
export type Remarks = Partial<
  Pick<Observation, 'doubts' | 'mark' | 'estimated' | 'coarse' | 'impliesOtherAxis' | 'rivals'>
> & { decimals?: number };

/** Collects what a DICOM file or an export states, with its numbers rounded as a report would print them. */
export class StatedValues {
  readonly observations: Observation[] = [];
  readonly gaps: Gap[] = [];
  readonly statuses: SourceRecord['statuses'] = [];
  readonly warnings: Warning[] = [];

  constructor(private readonly statedIn: NonNullable<Observation['statedIn']>) {}

  /** Devices write 0 for what they did not measure, except in an axis. */
  add(eye: EyeSide, field: Quantity, value: number | null | undefined, { decimals, ...remarks }: Remarks = {}): void {
    if (typeof value !== 'number' || !Number.isFinite(value) || (value <= 0 && !field.endsWith('axis'))) return;
    // A witness is not returned, so it keeps its precision for what is worked out from it.
    const scale = 10 ** (decimals ?? (isField(field) ? FIELDS[field].decimals : 4));
    // A 32-bit 23.455 is a little under that, so its noise goes first.
    const rounded = Math.round(Number((value * scale).toPrecision(7))) / scale;
    const stated = { source: 'exact', statedIn: this.statedIn, page: null, box: null, clear: true } as const;
    this.observations.push({ eye, field, value: rounded, ...stated, ...remarks, doubts: remarks.doubts ?? [] });
  }

  addGap(eye: EyeSide, field: NumberField, why: Gap['why']): void {
    this.gaps.push({ eye, field, why, page: null, box: null });
  }

  has(eye: EyeSide, field: Quantity): boolean {
    return this.observations.some((other) => other.eye === eye && other.field === field);
  }

  addStatus(
    eye: EyeSide,
    kind: 'lens_status' | 'post_refractive',
    status: LensStatus | PostRefractive | undefined,
  ): void {
    if (status) this.statuses.push({ ...this.printed(status), path: `${eye}.${kind}` });
  }

  /** A file repeats itself for each lens and formula. */
  warn(warning: Warning): void {
    if (!this.warnings.some(({ message }) => message === warning.message)) this.warnings.push(warning);
  }

  printed(text: string): Printed {
    return { text, sure: true, doubts: [], evidence: [this.statedIn], page: null, box: null };
  }

  toRecord(reader: string): Omit<SourceRecord, 'person'> {
    const { observations, gaps, statuses, warnings } = this;
    const ofPagesOnly = { remarks: [], calculations: [], dates: [], numbers: [] };
    return {
      page: null,
      reader,
      knowsLayout: true,
      source: 'exact',
      observations,
      gaps,
      statuses,
      warnings,
      ...ofPagesOnly,
    };
  }
}
