import { FIELDS, type EyeSide, type LensStatus } from '#biometry';
import type { DicomDataset } from '#pages';
import type { Observation } from '../evidence/record.js';
import { isField, type Quantity } from '../quantities.js';

/** Collects the numbers of a DICOM file, rounded as a report would print them. */
export class TagValues {
  readonly observations: Observation[] = [];
  readonly lensStatus: Partial<Record<EyeSide, LensStatus>> = {};

  /** Devices write 0 for what they did not measure, except in an axis. */
  add(eye: EyeSide, field: Quantity, value: number | null | undefined, decimals = decimalsOf(field)): void {
    if (typeof value !== 'number' || !Number.isFinite(value) || (value <= 0 && !field.endsWith('axis'))) return;
    // A 32-bit 23.455 is a little under that, so its noise goes first.
    const rounded = Math.round(Number((value * 10 ** decimals).toPrecision(7))) / 10 ** decimals;
    this.observations.push({ eye, field, value: rounded, source: 'exact', page: null, box: null, clear: true });
  }

  addIfMissing(eye: EyeSide, field: Quantity, value: number | null | undefined, decimals?: number): void {
    if (!this.has(eye, field)) this.add(eye, field, value, decimals);
  }

  /** Where the file has several readings and selects none, their mean is our estimate and not the device's. */
  addMeanOf(eye: EyeSide, field: Quantity, readings: number[]): void {
    const measured = readings.filter((reading) => reading > 0);
    if (measured.length === 0) return;
    this.add(eye, field, measured.reduce((sum, reading) => sum + reading) / measured.length);
    const added = this.observations.at(-1);
    if (added) added.estimated = new Set(measured).size > 1;
  }

  has(eye: EyeSide, field: Quantity): boolean {
    return this.observations.some((other) => other.eye === eye && other.field === field);
  }
}

/** A witness is not returned, so it keeps its precision for what is worked out from it. */
function decimalsOf(field: Quantity): number {
  return isField(field) ? FIELDS[field].decimals : 4;
}

/** The items at the end of a path of nested sequences. */
export function itemsAt(dataset: DicomDataset, ...path: string[]): DicomDataset[] {
  return path.reduce((datasets, tag) => datasets.flatMap((parent) => parent.items(tag)), [dataset]);
}
