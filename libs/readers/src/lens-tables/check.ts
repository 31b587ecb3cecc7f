import { EYES, FIELDS, type EyeSide } from '#biometry';
import { COMMON_INDICES, USUAL_INDEX } from '../evidence/arithmetic.js';
import { distinct } from '../lists.js';
import type { Quantity } from '../quantities.js';
import { hasSureDigits, type Dossier } from '../verdict/decide.js';
import type { LensCalculation } from './find.js';
import { predictRefraction, type EyeModel } from './formulas.js';

// The device worked its lens tables out from AL, K and ACD. Doing the same from what we read checks the reading.

export type EyeDossiers = Map<Quantity, Dossier>;
export type EyeCalculation = LensCalculation & { eye: EyeSide };
type Eye = Omit<EyeModel, 'vertex'>;

/** In dioptres. The rounding of AL and K on the page explains the first; the second is a hundredth of a millimetre more. */
const [FITS, DIFFERS] = [0.02, 0.04];
/** A table agrees with itself when most rows miss by the same amount, give or take their rounding. */
const SELF = { rows: 3, share: 0.6, slack: 0.008 };
const K: Quantity[] = ['K1_magnitude', 'K2_magnitude'];

/** Adds the tables' evidence, or their doubts, to the dossiers. */
export function checkByLensTables(eyes: Record<EyeSide, EyeDossiers>, calculations: EyeCalculation[]): void {
  const tablesOf = (side: EyeSide): EyeCalculation[] => calculations.filter(({ eye }) => eye === side);
  const fitsEye = (table: LensCalculation, side: EyeSide): boolean =>
    modelsOf(eyes[side]).some((eye) => fits(table, eye));
  const isCrossed = (side: EyeSide, index: number): boolean =>
    tablesOf(side).some((table) => fitsEye(table, EYES[1 - index]!)) &&
    !tablesOf(side).some((table) => fitsEye(table, side));
  if (EYES.every(isCrossed)) {
    for (const [field, dossier] of EYES.flatMap((side) => [...eyes[side]]))
      if (field !== 'keratometric_index') dossier.doubts.push('tablesFitOtherEye');
    return;
  }
  for (const [index, side] of EYES.entries()) {
    // A table that fits the other eye stands under this one's heading by chance.
    const tables = tablesOf(side).filter((table) => fitsEye(table, side) || !fitsEye(table, EYES[1 - index]!));
    settleLength(eyes[side], tables);
    support(eyes[side], tables);
    object(eyes[side], tables);
  }
}

/** By how much the printed refractions exceed ours; null where the table does not agree with itself. */
function offsetOf({ formula, constants, vertex, rows }: LensCalculation, eye: Eye): number | null {
  const misses = rows.map(
    ({ power, refraction }) => refraction - predictRefraction(formula, constants, { ...eye, vertex }, power),
  );
  const median = misses.toSorted((a, b) => a - b)[misses.length >> 1] ?? NaN;
  const agreeing = misses.filter(
    (miss, at) => Math.abs(miss - median) < 10 ** -rows[at]!.decimals + SELF.slack + 0.03 * Math.abs(median),
  );
  if (agreeing.length < Math.max(SELF.rows, SELF.share * rows.length)) return null;
  return agreeing.reduce((sum, miss) => sum + miss) / agreeing.length;
}

const missOf = (table: LensCalculation, eye: Eye): number => Math.abs(offsetOf(table, eye) ?? NaN);
const isCoarse = ({ rows }: LensCalculation): boolean => rows.some(({ decimals }) => decimals < 2);
const fits = (table: LensCalculation, eye: Eye): boolean => !isCoarse(table) && missOf(table, eye) < FITS;

/** The eye as read: one model for each index that the page leaves possible. */
function modelsOf(dossiers: EyeDossiers, length = dossiers.get('AL')?.value ?? NaN): Eye[] {
  const valueOf = (field: Quantity): number => dossiers.get(field)?.value ?? NaN;
  const index = valueOf('keratometric_index');
  return (Number.isNaN(index) ? COMMON_INDICES : [index]).map((n) => {
    const radii = K.map((field) => ((n - 1) * 1000) / valueOf(field));
    return { length, radius: (radii[0]! + radii[1]!) / 2, depth: valueOf('ACD') };
  });
}

/** Errors in AL and K can cancel, so a table speaks for one number only where the others are sure. */
function areOthersSure(dossiers: EyeDossiers, field: Quantity, table: LensCalculation): boolean {
  const others = inputsOf(table).filter((input) => input !== field && !(K.includes(input) && K.includes(field)));
  return others.map((input) => dossiers.get(input)).every((dossier) => dossier && hasSureDigits(dossier));
}

const inputsOf = ({ formula }: LensCalculation): Quantity[] =>
  formula === 'Haigis' ? ['AL', ...K, 'ACD'] : ['AL', ...K];

/** Whether a table gives this length to its last digit. An index that we only suppose could hide a wrong one. */
function pinsLength(dossiers: EyeDossiers, table: LensCalculation, length: number): boolean {
  const missAt = (step: number): number => missOf(table, modelsOf(dossiers, length + step)[0]!);
  const isNearest = missAt(0) < Math.min(missAt(-0.01), missAt(0.01));
  return areOthersSure(dossiers, 'AL', table) && fits(table, modelsOf(dossiers, length)[0]!) && isNearest;
}

/** Of two recognisers' lengths, the tables may bear one out. */
function settleLength(dossiers: EyeDossiers, tables: LensCalculation[]): void {
  const length = dossiers.get('AL');
  if (!length?.value || length.rivals.length === 0 || length.exact || !length.doubts.includes('recognisersDiffer'))
    return;
  const [pinned, another] = [length.value, ...length.rivals].filter((value) =>
    tables.some((table) => pinsLength(dossiers, table, value)),
  );
  if (pinned === undefined || another !== undefined) return;
  Object.assign(length, {
    value: pinned,
    rivals: [],
    doubts: length.doubts.filter((doubt) => doubt !== 'recognisersDiffer'),
  });
}

/** A hundredth of K or ACD moves a table too little to show, so for their last digit it needs another witness. */
function support(dossiers: EyeDossiers, tables: LensCalculation[]): void {
  const supported = [...dossiers].filter(([field, dossier]) =>
    tables.some((table) => {
      if (!inputsOf(table).includes(field) || dossier.value === null) return false;
      if (field === 'AL') return pinsLength(dossiers, table, dossier.value);
      const hasWitness = hasSureDigits(dossier) || dossier.evidence.includes('second_recogniser');
      return hasWitness && areOthersSure(dossiers, field, table) && modelsOf(dossiers).some((eye) => fits(table, eye));
    }),
  );
  for (const [, dossier] of supported) dossier.evidence.push('lens_table');
}

/** Only where the formula is named, the tables agree with themselves, and nothing innocent explains the difference. */
function object(dossiers: EyeDossiers, all: LensCalculation[]): void {
  const read = modelsOf(dossiers);
  const totals = [dossiers.get('total_K')].flatMap((total) => (total?.value ? [total.value, ...total.rivals] : []));
  // The device may have calculated with total keratometry, or taken the powers for those of the usual index.
  const powers = [
    totals.slice(0, 2),
    totals.slice(-2),
    ...totals.map((total) => [total]),
    K.map((field) => dossiers.get(field)?.value ?? NaN),
  ];
  const innocent = powers.map((pair) => ({
    ...read[0]!,
    radius: pair.reduce((sum, power) => sum + ((USUAL_INDEX - 1) * 1000) / power, 0) / pair.length,
  }));
  const isExplained = (table: LensCalculation): boolean =>
    [...read, ...innocent].some((eye) => missOf(table, eye) < (isCoarse(table) ? 2 : 1) * DIFFERS);
  const tables = all.filter((table) => read.some((eye) => offsetOf(table, eye) !== null));
  const differing = tables.filter((table) => table.isNamed && !isExplained(table));
  const explained = tables.filter(isExplained);
  const cleared = explained.flatMap(inputsOf);
  const suspects = distinct(differing.flatMap(inputsOf)).filter((field) => !cleared.includes(field));
  const meant = suspects.includes('AL') ? oneDigitOff(dossiers, differing) : undefined;
  if (meant !== undefined) dossiers.get('AL')?.rivals.push(meant);
  for (const field of suspects) {
    const dossier = dossiers.get(field);
    // A K that is printed beside its radius, or that the page's sums bear out, is not the number that changed.
    const hasRadius = K.includes(field) && dossiers.has(field.replace('magnitude', 'radius') as Quantity);
    const isBorneOut =
      dossier?.evidence.includes('arithmetic') || (hasRadius && !dossier?.evidence.includes('derived_from_radius'));
    if (!isBorneOut) dossier?.doubts.push('tablesDiffer');
  }
}

/** The length that all the tables follow from, if it is the printed one with another digit before its last. */
function oneDigitOff(dossiers: EyeDossiers, tables: LensCalculation[]): number | undefined {
  const printed = (dossiers.get('AL')?.value ?? 0).toFixed(FIELDS.AL.decimals);
  const variants = [0, 1, 3].flatMap((at) =>
    [...'0123456789'].map((digit) => Number(printed.slice(0, at) + digit + printed.slice(at + 1))),
  );
  return variants.find((length) => tables.every((table) => fits(table, modelsOf(dossiers, length)[0]!)));
}
