import { emptyMeasurements, getLabel, LABEL_PATHS, LABELS, setLabel } from '#biometry';
import type { BiometryData, LabelPath, Measurements, Verification, Warning } from '#biometry';
import type { LocalReading } from '../local-reading.js';
import { WARNINGS } from '../warnings.js';
import { decide, type Dossier } from './decide.js';
import { withClaim } from './gemini-claims.js';

interface Verified {
  measurements: Measurements;
  labels: NonNullable<Verification['labels']>;
  warnings: Warning[];
}

/** Device, patient, dates and statuses from both readings, with every number still null. */
export function verifyLabels(local: LocalReading | null, model: Measurements | null): Verified {
  const [measurements, claims] = [emptyMeasurements(), (model ?? emptyMeasurements()).data];
  const verified: Verified = { measurements, labels: {}, warnings: [...(local?.warnings ?? [])] };
  describe(verified, local, claims);
  for (const path of LABEL_PATHS) {
    const dossier = dossierFor(path, local, getLabel(claims, path));
    if (!dossier) continue;
    const { value, check } = decide(dossier);
    setLabel(measurements.data, path, value);
    verified.labels[path] = check;
    if (dossier.doubts.includes('dayOrMonth')) {
      if (path !== 'exam_date') verified.warnings.push(WARNINGS.ambiguousBirthDate());
    } else if (check.state === 'conflict') verified.warnings.push(WARNINGS.labelConflict(path, LABELS[path]));
    else if (local && path !== 'exam_date' && dossier.doubts.includes('onlyGemini'))
      verified.warnings.push(WARNINGS.labelUnconfirmed(path, LABELS[path]));
  }
  const notes = model?.extra_data?.notes;
  if (notes) measurements.extra_data = { notes, posterior_keratometry: null };
  return verified;
}

function dossierFor(path: LabelPath, local: LocalReading | null, claimed: string | null): Dossier<string> | undefined {
  const found = local?.labels[path];
  if (claimed === null) return found;
  // Where the page leaves day and month open, Gemini can only have guessed. That will do for the day of the examination.
  if (found?.doubts.includes('dayOrMonth')) {
    const isOneOfThem = [found.value, ...found.rivals].includes(claimed);
    return path === 'exam_date' && isOneOfThem ? { ...found, value: claimed, rivals: [] } : found;
  }
  const isAlike = (a: string, b: string): boolean => lettersOf(a).join('') === lettersOf(b).join('');
  return withClaim(found, claimed, isAlike, () => (local?.inLetters.includes(claimed) ? 'fromLetter' : null));
}

/** Device, initials and gender have no state, so a dispute over one shows as a warning alone. */
function describe(
  { measurements: { data }, warnings }: Verified,
  local: LocalReading | null,
  claims: BiometryData,
): void {
  const read = local?.biometer ?? data.biometer;
  const isNamed = read.device_name !== 'Other' || local?.byDeviceReader === true;
  const isClaimed = claims.biometer.device_name !== 'Other';
  if (isNamed && isClaimed && read.device_name !== claims.biometer.device_name)
    warnings.push(WARNINGS.labelConflict('biometer.device_name', 'Device'));
  data.biometer = { ...(isNamed || (!isClaimed && read.manufacturer !== 'Other') ? read : claims.biometer) };

  const { name = null, gender = null, exact = false, inLetters = [] } = local ?? {};
  // Reports differ on which name comes first.
  const isSameName = (a: string | null, b: string | null): boolean =>
    !!a && !!b && lettersOf(a).sort().join('') === lettersOf(b).sort().join('');
  const claimedName = inLetters.some((text) => isSameName(text, claims.patient.name)) ? null : claims.patient.name;
  const namesDiffer = name !== null && claimedName !== null && !isSameName(name, claimedName);
  if (namesDiffer) warnings.push(WARNINGS.labelConflict('patient.name', "Patient's initials"));
  // Gemini reads accents and other scripts better than the local OCR, so a disputed name is its own.
  data.patient.name = namesDiffer && !exact ? claimedName : (name ?? claimedName);

  const gendersDiffer = gender !== null && claims.patient.gender !== null && gender !== claims.patient.gender;
  if (gendersDiffer) warnings.push(WARNINGS.labelConflict('patient.gender', 'Gender'));
  data.patient.gender = gendersDiffer && !exact ? null : (gender ?? claims.patient.gender);
}

/** OCR drops accents, and the signs in an id. */
const lettersOf = (text: string): string[] => [
  ...text
    .normalize('NFD')
    .replace(/[^\p{L}\d]/gu, '')
    .toUpperCase(),
];
