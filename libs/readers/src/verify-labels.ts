import { emptyMeasurements, EYE_LABELS, EYES, type Measurements, type Warning } from '#biometry';
import type { LocalReading } from './local-reading.js';
import { WARNINGS } from './warnings.js';

const LABELS: Record<string, string> = {
  device_name: 'device',
  name: "patient's initials",
  id: "patient's id",
  gender: "patient's gender",
  date_of_birth: 'birth date',
  exam_date: 'date of the examination',
  lens_status: 'lens status',
  post_refractive: 'refractive surgery',
};

/** Device, patient, dates and statuses from both readings, with every number still null. */
export function reconcileLabels(
  local: LocalReading | null,
  model: Measurements | null,
): { measurements: Measurements; warnings: Warning[] } {
  const measurements = emptyMeasurements();
  const page = (local?.labels ?? emptyMeasurements()).data;
  const claims = (model ?? emptyMeasurements()).data;
  const warnings = [...(local?.warnings ?? [])];
  const hasWarned = (code: string): boolean => warnings.some((warning) => warning.code === code);

  /** In a dispute an exact source wins. Otherwise `disputed` stands. */
  const settle = <Value extends string>(
    path: string,
    read: Value | null,
    claimed: Value | null,
    disputed: Value | null,
  ): Value | null => {
    if (read === null || claimed === null) return read ?? claimed;
    if (comparable(path, read) === comparable(path, claimed)) return read;
    warnings.push(conflictOver(path));
    return local?.exact ? read : disputed;
  };

  const { data } = measurements;
  const isNamed = page.biometer.device_name !== 'Other' || local?.byDeviceReader === true;
  const isClaimed = claims.biometer.device_name !== 'Other';
  if (isNamed && isClaimed && page.biometer.device_name !== claims.biometer.device_name) {
    warnings.push(conflictOver('biometer.device_name'));
  }
  data.biometer = {
    ...(isNamed || (!isClaimed && page.biometer.manufacturer !== 'Other') ? page.biometer : claims.biometer),
  };

  // Gemini reads accents and other scripts better than the local OCR, so a disputed name is its own.
  data.patient.name = settle('patient.name', page.patient.name, claims.patient.name, claims.patient.name);
  data.patient.id = settle('patient.id', page.patient.id, claims.patient.id, null);
  data.patient.gender = settle('patient.gender', page.patient.gender, claims.patient.gender, null);
  // Where the page leaves day and month open, Gemini can only have guessed.
  const birthDate = hasWarned('AMBIGUOUS_BIRTH_DATE') ? null : claims.patient.date_of_birth;
  data.patient.date_of_birth = settle('patient.date_of_birth', page.patient.date_of_birth, birthDate, null);
  data.exam_date = settle('exam_date', page.exam_date, claims.exam_date, null);
  for (const eye of EYES) {
    data[eye].lens_status = settle(`${eye}.lens_status`, page[eye].lens_status, claims[eye].lens_status, null);
    data[eye].post_refractive = settle(
      `${eye}.post_refractive`,
      page[eye].post_refractive,
      claims[eye].post_refractive,
      null,
    );
  }
  const notes = model?.extra_data?.notes;
  if (notes) measurements.extra_data = { notes, posterior_keratometry: null };
  return { measurements, warnings };
}

/** Reports differ on which name comes first, and OCR drops accents and the signs in an id. */
function comparable(path: string, value: string): string {
  const characters = [
    ...value
      .normalize('NFD')
      .replace(/[^\p{L}\d]/gu, '')
      .toUpperCase(),
  ];
  return (path === 'patient.name' ? characters.sort() : characters).join('');
}

function conflictOver(path: string): Warning {
  const eye = EYES.find((side) => path.startsWith(side));
  const label = LABELS[path.slice(path.indexOf('.') + 1)] ?? path;
  return WARNINGS.labelConflict(path, eye ? `${label} of ${EYE_LABELS[eye]}` : label);
}
