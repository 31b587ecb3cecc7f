import type { EyeSide, Gender, NumberField } from '#biometry';
import { rounded, type Random } from '../random.js';
import { NAMES, type Language } from './vocabulary.js';

/** What a device measured, before it rounds for printing. */
export interface MeasuredEye {
  values: Record<NumberField, number | null>;
  lensStatus: 'Phakic' | 'Pseudophakic';
  pupil: number;
}

export interface Exam {
  familyName: string;
  givenName: string;
  id: string;
  born: string;
  examined: string;
  gender: Gender;
  index: number;
  /** Null for an eye that was not measured. */
  eyes: Record<EyeSide, MeasuredEye | null>;
}

const FAILING_TOGETHER: NumberField[][] = [
  ['AL'],
  ['ACD'],
  ['LT'],
  ['WTW'],
  ['K1_magnitude', 'K1_axis', 'K2_magnitude', 'K2_axis', 'PK1_magnitude', 'PK1_axis', 'PK2_magnitude', 'PK2_axis'],
];

export function inventExam(random: Random, language: Language): Exam {
  const index = random.pick([1.3375, 1.3375, 1.3375, 1.332, 1.3315]);
  const build = {
    AL: random.chance(0.15) ? random.between(20, 32) : random.around(23.6, 1),
    K: random.around(43.6, 1.7),
  };
  const absent = random.chance(0.15) ? random.pick(['right_eye', 'left_eye']) : null;
  const eye = (side: EyeSide): MeasuredEye | null => (side === absent ? null : inventEye(random, build, index));
  return {
    familyName: random.pick(NAMES[language].family),
    givenName: random.pick(NAMES[language].given),
    id: random.pick(['', '', '00', 'P-']) + String(random.integer(10_000, 9_999_999)),
    born: inventDate(random, 1932, 1975),
    examined: inventDate(random, 2021, 2025),
    gender: random.pick(['Male', 'Female']),
    index,
    eyes: { right_eye: eye('right_eye'), left_eye: eye('left_eye') },
  };
}

export function inventDate(random: Random, firstYear: number, lastYear: number): string {
  return new Date(Date.UTC(random.integer(firstYear, lastYear), 0, random.integer(1, 365))).toISOString().slice(0, 10);
}

/** Moves the exam past the 12th if need be, so that a person can tell day from month in both dates. */
export function settleDateOrder(exam: Exam): void {
  const [born = 0, examined = 0] = [exam.born, exam.examined].map((date) => Number(date.slice(8)));
  if (born <= 12 && examined <= 12) exam.examined = exam.examined.slice(0, 8) + (examined + 12);
}

function inventEye(random: Random, build: { AL: number; K: number }, index: number): MeasuredEye {
  const hasImplant = random.chance(0.12);
  const flat = random.around(build.K, 0.35);
  const flatAxis = random.chance(0.25) ? random.integer(0, 12) : random.integer(0, 179);
  const backFlat = flat * random.between(0.135, 0.145);
  const backAxis = random.integer(1, 179);
  const values: MeasuredEye['values'] = {
    AL: random.around(build.AL, 0.2),
    ACD: rounded(hasImplant ? random.between(4, 5.2) : random.around(3.15, 0.35), 2),
    LT: hasImplant ? random.between(0.6, 1.1) : random.around(4.5, 0.4),
    // One ending in 5 would leave ACD = AQD + CCT on a rounding tie, with two right answers.
    CCT: 10 * Math.round(random.around(54, 3)) + random.pick([0, 1, 2, 3, 4, 6, 7, 8, 9]),
    WTW: random.around(11.9, 0.4),
    K1_magnitude: flat,
    K1_axis: flatAxis,
    K2_magnitude: flat + (random.chance(0.15) ? random.between(2, 5) : random.between(0.15, 1.8)),
    K2_axis: across(flatAxis),
    PK1_magnitude: backFlat,
    PK1_axis: backAxis,
    PK2_magnitude: backFlat + random.between(0.12, 0.55),
    PK2_axis: across(backAxis),
    keratometric_index: index,
  };
  if (random.chance(0.2)) for (const field of random.pick(FAILING_TOGETHER)) values[field] = null;
  return { values, lensStatus: hasImplant ? 'Pseudophakic' : 'Phakic', pupil: random.between(2.4, 6.5) };
}

function across(axis: number): number {
  return axis > 90 ? axis - 90 : axis + 90;
}
