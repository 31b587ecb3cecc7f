import {
  BiomError,
  clinicalWarnings,
  DEVICES,
  EYES,
  getNumber,
  hasBiometry,
  isAccepted,
  isPosteriorField,
  NUMBER_SLOTS,
  setNumber,
  summarise,
  type EyeSide,
  type Measurements,
  type NumberField,
  type Verification,
} from '#biometry';
import { type Finding } from './evidence/weigh.js';
import { distinct } from './lists.js';
import type { LocalReading } from './local-reading.js';
import { isSame } from './quantities.js';
import { reconcileLabels } from './verify-labels.js';
import { WARNINGS } from './warnings.js';

/** Settles every value between the local reading and Gemini's answer, either of which may be absent. */
export function verify(
  local: LocalReading | null,
  model: Measurements | null,
): Measurements & { verification: Verification } {
  const { measurements, warnings } = reconcileLabels(local, model);
  const hasPosteriorK = DEVICES[measurements.data.biometer.device_name].pkDeviceName !== null;
  const fields: Verification['fields'] = {};
  for (const { eye, field, path } of NUMBER_SLOTS) {
    if (isPosteriorField(field) && !hasPosteriorK) continue;
    const claimed = model && getNumber(model, eye, field);
    const found = local?.findings[path];
    const finding =
      claimed === null
        ? found && alone(found)
        : found
          ? compare(found, field, claimed)
          : unmatched(local, eye, field, claimed);
    if (!finding) continue;
    const { value, state, candidates, page, box } = finding;
    setNumber(measurements, eye, field, value);
    fields[path] = { state, ...(candidates && { candidates }), page, box };
  }

  const conflicts = Object.entries(fields).flatMap(([path, { state }]) => (state === 'conflict' ? [path] : []));
  // A report whose every value is in dispute is still a report, and the candidates help whoever reads it by hand.
  const disputesPage =
    conflicts.some((path) => !path.endsWith('index')) && Object.keys(local?.findings ?? {}).length > 1;
  if (!hasBiometry(measurements) && !disputesPage) throw nothingFound(local);
  if (conflicts.length > 0) warnings.push(WARNINGS.conflict(conflicts));
  return { ...measurements, verification: summarise(fields, [...warnings, ...clinicalWarnings(measurements)]) };
}

/** The local reading has a value, and Gemini none. */
function alone(found: Finding): Finding {
  if (!found.mayBeMisplaced || found.value === null) return found;
  return { ...found, value: null, state: 'conflict', candidates: [found.value] };
}

function compare(found: Finding, field: NumberField, claimed: number): Finding {
  if (found.value !== null && isSame(field, found.value, claimed)) {
    return found.state === 'unconfirmed' && !found.open ? { ...found, state: 'confirmed' } : found;
  }
  const candidates = distinct([...(found.candidates ?? (found.value === null ? [] : [found.value])), claimed]);
  return { ...found, value: found.exact ? found.value : null, state: 'conflict', candidates };
}

/** Gemini gives a value where the local reading has none. */
function unmatched(local: LocalReading | null, eye: EyeSide, field: NumberField, claimed: number): Finding {
  const unplaced = { page: null, box: null, exact: false };
  return isAccepted(field, claimed) && !(local && speaksAgainst(local, eye, field, claimed))
    ? { ...unplaced, value: claimed, state: 'unconfirmed' }
    : { ...unplaced, value: null, state: 'conflict', candidates: [claimed] };
}

function speaksAgainst(local: LocalReading, eye: EyeSide, field: NumberField, claimed: number): boolean {
  // With several examinations in the file, it may be another's.
  if (local.exact || local.warnings.some(({ code }) => code === 'MULTIPLE_EXAMS')) return true;
  const printedForms = field === 'CCT' ? [claimed, claimed / 1000] : [claimed];
  if (
    local.printedNumbers &&
    !printedForms.some((form) => local.printedNumbers?.includes(form)) &&
    !field.endsWith('axis')
  )
    return true;
  const otherEye = EYES.find((side) => side !== eye) ?? eye;
  const isEyeEmpty = !Object.keys(local.findings).some((path) => path.startsWith(eye));
  const isOtherEyes = local.findings[`${otherEye}.${field}`]?.value === claimed;
  // Two eyes often share an index, and now and then a diameter.
  if (isOtherEyes && (isEyeEmpty || (field !== 'keratometric_index' && field !== 'WTW'))) return true;
  const { K, ACD } = local.lookAlikes[eye];
  return field === 'ACD' ? ACD.includes(claimed) : /^K\d_magnitude$/.test(field) && K.includes(claimed);
}

function nothingFound(local: LocalReading | null): BiomError {
  const message = local?.warnings.some(({ code }) => code === 'EYE_UNKNOWN')
    ? 'The file has measurements, but no OD or OS heading tells which eye they belong to. Upload the whole page, with its headings.'
    : "No biometry was found in this file. Upload the biometer's report; if it is a scan or a photo, make it sharp and show the whole page.";
  return new BiomError('NO_BIOMETRY_FOUND', message);
}
