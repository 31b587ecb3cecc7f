import type { EyeSide, NumberField } from '#biometry';
import type { LocalReading } from '../local-reading.js';
import { isSame } from '../quantities.js';
import { dossierOf, type Dossier } from './decide.js';
import type { DoubtName } from './doubts.js';

/** Gemini is one more witness. Which doubts its agreement answers is for `DOUBTS` to say. */
export function withClaim<Value>(
  found: Dossier<Value> | undefined,
  claimed: Value,
  isAlike: (a: Value, b: Value) => boolean,
  objection: () => DoubtName | null,
): Dossier<Value> {
  if (!found || found.value === null) {
    const doubts = [objection() ?? 'onlyGemini'];
    return dossierOf(claimed, { doubts, evidence: ['gemini'], page: found?.page ?? null, box: found?.box ?? null });
  }
  if (isAlike(found.value, claimed)) return { ...found, evidence: [...found.evidence, 'gemini'] };
  return { ...found, rivals: [...found.rivals, claimed], doubts: [...found.doubts, 'geminiDiffers'] };
}

export function withClaimedNumber(
  local: LocalReading | null,
  eye: EyeSide,
  field: NumberField,
  claimed: number,
): Dossier {
  const isAlike = (a: number, b: number): boolean => isSame(field, a, b);
  return withClaim(
    local?.numbers[`${eye}.${field}`],
    claimed,
    isAlike,
    () => local && objectionTo(claimed, local, eye, field),
  );
}

/** What speaks against a number that Gemini gives where the local reading has none. */
function objectionTo(claimed: number, local: LocalReading, eye: EyeSide, field: NumberField): DoubtName | null {
  const isEyeEmpty = !Object.entries(local.numbers).some(([path, { value }]) => path.startsWith(eye) && value !== null);
  const isOtherEyes = local.numbers[`${eye === 'right_eye' ? 'left_eye' : 'right_eye'}.${field}`]?.value === claimed;
  // Two eyes often share an index, and now and then a diameter.
  if (isOtherEyes && (isEyeEmpty || (field !== 'keratometric_index' && field !== 'WTW'))) return 'otherEyes';
  const { K, ACD } = local.lookAlikes[eye];
  if (field === 'ACD' ? ACD.includes(claimed) : /^K\d_magnitude$/.test(field) && K.includes(claimed))
    return 'lookAlike';
  if (local.warnings.some(({ code }) => code === 'MULTIPLE_EXAMS')) return 'otherExam';
  // Gemini may well have read what we could not.
  if (local.numbers[`${eye}.${field}`]) return null;
  const forms = field === 'CCT' ? [claimed, claimed / 1000] : [claimed];
  const isNowhere =
    local.printedNumbers && !field.endsWith('axis') && !forms.some((form) => local.printedNumbers?.includes(form));
  return local.exact || isNowhere ? 'notOnPage' : null;
}
