import {
  EYES,
  FIELDS,
  getNumber,
  hasBiometry,
  NUMBER_SLOTS,
  type BiomResult,
  type Measurements,
  type NumberField,
} from '#biometry';

export const COUNTS = [
  'files',
  'right',
  'missing',
  'wrong',
  'confirmed',
  'wrongAndConfirmed',
  'labelsRight',
  'labelsMissing',
  'labelsWrong',
  'notRefused',
  'failed',
  'seconds',
] as const;
export type Tally = Record<(typeof COUNTS)[number], number>;

export interface Answer {
  status: number;
  /** Null unless the server read the file. */
  result: BiomResult | null;
  seconds: number;
}

export interface Score {
  tally: Tally;
  faults: string[];
}

const REFUSED = 422;

export function sumOf(tallies: Tally[]): Tally {
  return Object.fromEntries(COUNTS.map((count) => [count, tallies.reduce((sum, one) => sum + one[count], 0)])) as Tally;
}

/** A number is right, missing (null, though the page shows it) or wrong (another, or one the page does not show). */
export function score(truth: Measurements | null, { status, result, seconds }: Answer): Score {
  const tally = { ...sumOf([]), files: 1, seconds };
  const faults: string[] = [];
  // An answer that withholds every number is as good as a refusal.
  tally.notRefused = Number(truth === null && result !== null && hasBiometry(result));
  tally.failed = Number(result === null && status !== REFUSED);
  if (tally.notRefused || tally.failed || (truth && !result)) faults.push(`answered ${status}`);

  for (const { eye, field, path } of NUMBER_SLOTS) {
    const [given, printed] = [result && getNumber(result, eye, field), truth && getNumber(truth, eye, field)];
    if (given === null && printed === null) continue;
    const state = result?.metadata.verification.fields[path]?.state;
    const verdict = given === null ? 'missing' : printed !== null && isSame(field, given, printed) ? 'right' : 'wrong';
    tally[verdict]++;
    if (verdict === 'right') tally.confirmed += Number(state === 'confirmed');
    // A wrong number with no state at all is no less silent than a confirmed one.
    if (verdict === 'wrong') tally.wrongAndConfirmed += Number(state !== 'unconfirmed' && state !== 'conflict');
    if (verdict !== 'right' && result)
      faults.push(`${verdict} ${path}: ${given} (${state ?? 'no state'}), printed ${printed}`);
  }

  const givenLabels = labelsOf(result);
  for (const [name, printed] of labelsOf(truth)) {
    const given = givenLabels.get(name) ?? null;
    // A drawn page's truth holds only some labels.
    if (printed === null && (given === null || truth?.data.patient.name === null)) continue;
    tally[given === printed ? 'labelsRight' : given === null ? 'labelsMissing' : 'labelsWrong']++;
    if (given !== printed && result) faults.push(`label ${name}: ${given}, printed ${printed}`);
  }
  return { tally, faults };
}

function isSame(field: NumberField, given: number, printed: number): boolean {
  return FIELDS[field].unit === '°' ? given % 180 === printed % 180 : Math.abs(given - printed) < 1e-6;
}

/** "Other" says nothing, so it counts as no label. */
function labelsOf(measurements: Measurements | null): Map<string, string | null> {
  if (!measurements) return new Map();
  const { biometer, patient, exam_date } = measurements.data;
  const ofEyes = EYES.flatMap((eye) =>
    (['lens_status', 'post_refractive'] as const).map(
      (field) => [`${eye}.${field}`, measurements.data[eye][field]] as const,
    ),
  );
  const labels = [...Object.entries({ ...biometer, ...patient, exam_date }), ...ofEyes];
  return new Map(labels.map(([name, value]) => [name, value === 'Other' ? null : value]));
}
