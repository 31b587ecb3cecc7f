import type { BiometryData, EyeSide, FieldPath, Gender, PkDeviceName, Warning } from '#biometry';
import type { LabelDossiers } from './identity/labels.js';
import type { Dossier } from './verdict/decide.js';

/** Plain JSON. Only `verify` needs more of it than `reader` and `byDeviceReader`. */
export interface LocalReading {
  /** Null when no biometry was found. */
  reader: string | null;
  /** A reader that knows the layout found biometry. */
  byDeviceReader: boolean;
  biometer: BiometryData['biometer'];
  /** The tomographer that gave posterior K, which need not be the biometer. */
  posteriorDevice?: PkDeviceName;
  name: string | null;
  gender: Gender | null;
  labels: LabelDossiers;
  numbers: Partial<Record<FieldPath, Dossier>>;
  /** Every source was exact, so what was not found is not there. */
  exact: boolean;
  /** The size of each number in the file, if it is a text layer of unknown layout or a scan that was read well. */
  printedNumbers: number[] | null;
  /** Numbers printed under other labels, which are easily taken for K or ACD. */
  lookAlikes: Record<EyeSide, { K: number[]; ACD: number[] }>;
  /** The ids, birth dates and initials on letters and cover sheets, which are easily taken for the report's. */
  inLetters: string[];
  warnings: Warning[];
}
