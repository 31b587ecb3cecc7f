import type { EyeSide, FieldPath, Measurements, Warning } from '#biometry';
import type { Finding } from './evidence/weigh.js';

/** Plain JSON. Only `verify` needs more of it than `reader` and `byDeviceReader`. */
export interface LocalReading {
  /** Null when no biometry was found. */
  reader: string | null;
  /** A reader that knows the layout found biometry. */
  byDeviceReader: boolean;
  /** Device, patient, dates and statuses. The numbers are in `findings`. */
  labels: Measurements;
  findings: Partial<Record<FieldPath, Finding>>;
  /** Every source was exact, so what was not found is not there. */
  exact: boolean;
  /** The size of each number in the file, if it is a text layer of unknown layout or a scan that was read well. */
  printedNumbers: number[] | null;
  /** Numbers printed under other labels, which are easily taken for K or ACD. */
  lookAlikes: Record<EyeSide, { K: number[]; ACD: number[] }>;
  warnings: Warning[];
}
