import { EYE_LABELS, EYES, FIELDS, type EyeSide, type NumberField } from './fields.js';
import { getNumber } from './measurements.js';
import type { Eye, Measurements, Warning } from './result.js';
import { warningOf, type WarningCode } from './warnings.js';

// From W. Hill's validation guidelines. They ask for a second look, and never reject or change a value.
const USUAL = { AL: [21.3, 26.6], WTW: [10.75, 13], meanK: [41, 47] } as const;
const MAX_ASTIGMATISM_D = 2.5;
const MAX_AL_DIFFERENCE_MM = 0.7;
const MAX_MEAN_K_DIFFERENCE_D = 0.9;

// Our own thresholds: no published ones were found.
const AXIS_TOLERANCE_DEGREES = 5;
const MIN_NATURAL_LENS_MM = 2.5;
const MAX_PHAKIC_ACD_MM = 4.6;
const MIN_PSEUDOPHAKIC_ACD_MM = 3.2;

const MERIDIANS = [
  { flat: 'K1_magnitude', steep: 'K2_magnitude', flatAxis: 'K1_axis', steepAxis: 'K2_axis', name: 'K' },
  { flat: 'PK1_magnitude', steep: 'PK2_magnitude', flatAxis: 'PK1_axis', steepAxis: 'PK2_axis', name: 'PK' },
] as const;

type Warn = (code: WarningCode, fields: (NumberField | 'lens_status')[], message: string) => void;

/** Values that are possible but deserve a second look. */
export function clinicalWarnings(measurements: Measurements): Warning[] {
  const warnings: Warning[] = [];
  for (const side of EYES) {
    const warn: Warn = (code, fields, message) =>
      warnings.push(
        warningOf(
          code,
          fields.map((field) => `${side}.${field}`),
          `${EYE_LABELS[side]}: ${message}`,
        ),
      );
    checkUsualRanges(measurements.data[side], warn);
    checkMeridians(measurements, side, warn);
    checkLensStatus(measurements.data[side], warn);
  }
  return [...warnings, ...compareEyes(measurements.data.right_eye, measurements.data.left_eye)];
}

/** The smaller angle between two axes, 0 to 90. */
export function angleBetween(a: number, b: number): number {
  const difference = Math.abs(a - b) % 180;
  return Math.min(difference, 180 - difference);
}

function checkUsualRanges(eye: Eye, warn: Warn): void {
  for (const field of ['AL', 'WTW'] as const) {
    const value = eye[field];
    if (value !== null && isOutside(value, USUAL[field])) {
      const { label, unit } = FIELDS[field];
      const usual = USUAL[field].join('–');
      warn(
        `${field}_UNUSUAL`,
        [field],
        `${label.toLowerCase()} ${value} ${unit} is outside the usual ${usual} ${unit}.`,
      );
    }
  }
  const mean = meanK(eye);
  if (mean === null) return;
  const powers: NumberField[] = ['K1_magnitude', 'K2_magnitude'];
  if (isOutside(mean, USUAL.meanK)) {
    warn('K_UNUSUAL', powers, `mean K ${mean.toFixed(2)} D is outside the usual ${USUAL.meanK.join('–')} D.`);
  }
  const astigmatism = distance(eye.K1_magnitude, eye.K2_magnitude);
  if (astigmatism > MAX_ASTIGMATISM_D) {
    warn('HIGH_ASTIGMATISM', powers, `corneal astigmatism ${astigmatism.toFixed(2)} D is over ${MAX_ASTIGMATISM_D} D.`);
  }
}

function checkMeridians(measurements: Measurements, side: EyeSide, warn: Warn): void {
  const value = (field: NumberField): number | null => getNumber(measurements, side, field);
  for (const { flat, steep, flatAxis, steepAxis, name } of MERIDIANS) {
    if ((value(flat) ?? -Infinity) > (value(steep) ?? Infinity)) {
      warn('K1_ABOVE_K2', [flat, steep], `${name}1 is above ${name}2, but should be the flat meridian.`);
    }
    const [first, second] = [value(flatAxis), value(steepAxis)];
    if (first !== null && second !== null && angleBetween(first, second) < 90 - AXIS_TOLERANCE_DEGREES) {
      warn('AXES_NOT_PERPENDICULAR', [flatAxis, steepAxis], `${name} axes ${first}° and ${second}° are not 90° apart.`);
    }
  }
}

function checkLensStatus({ lens_status: status, LT, ACD }: Eye, warn: Warn): void {
  if (status === null) return;
  const misfit = (field: 'LT' | 'ACD', value: number): void =>
    warn(
      'LENS_STATUS_MISMATCH',
      ['lens_status', field],
      `${field} ${value} mm does not fit the lens status ${status}.`,
    );
  const hasNaturalLens = status === 'Phakic' || status === 'Phakic IOL';
  if (LT !== null && (status === 'Aphakic' || hasNaturalLens !== LT >= MIN_NATURAL_LENS_MM)) misfit('LT', LT);
  if (ACD !== null && status === 'Phakic' && ACD > MAX_PHAKIC_ACD_MM) misfit('ACD', ACD);
  if (ACD !== null && status === 'Pseudophakic' && ACD < MIN_PSEUDOPHAKIC_ACD_MM) misfit('ACD', ACD);
}

function compareEyes(right: Eye, left: Eye): Warning[] {
  const warnings: Warning[] = [];
  const inBothEyes = (...fields: NumberField[]): string[] => EYES.flatMap((eye) => fields.map((f) => `${eye}.${f}`));
  const length = distance(right.AL, left.AL);
  if (length > MAX_AL_DIFFERENCE_MM) {
    const message = `The eyes differ by ${length.toFixed(2)} mm in axial length, over ${MAX_AL_DIFFERENCE_MM} mm.`;
    warnings.push(warningOf('AL_ASYMMETRY', inBothEyes('AL'), message));
  }
  const power = distance(meanK(right), meanK(left));
  if (power > MAX_MEAN_K_DIFFERENCE_D) {
    const message = `The eyes differ by ${power.toFixed(2)} D in mean K, over ${MAX_MEAN_K_DIFFERENCE_D} D.`;
    warnings.push(warningOf('K_ASYMMETRY', inBothEyes('K1_magnitude', 'K2_magnitude'), message));
  }
  return warnings;
}

function meanK({ K1_magnitude: flat, K2_magnitude: steep }: Eye): number | null {
  return flat === null || steep === null ? null : withoutFloatNoise((flat + steep) / 2);
}

/** 0 when either is missing, so that nothing warns. */
function distance(a: number | null, b: number | null): number {
  return a === null || b === null ? 0 : withoutFloatNoise(Math.abs(a - b));
}

function withoutFloatNoise(value: number): number {
  return Number(value.toFixed(6));
}

function isOutside(value: number, [low, high]: readonly [number, number]): boolean {
  return value < low || value > high;
}
