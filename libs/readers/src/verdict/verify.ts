import {
  BiomError,
  clinicalWarnings,
  DEVICES,
  getNumber,
  hasBiometry,
  isAccepted,
  isPosteriorField,
  NUMBER_SLOTS,
  setNumber,
  summarise,
} from '#biometry';
import type { FieldCheck, Measurements, Verification } from '#biometry';
import type { LocalReading } from '../local-reading.js';
import { WARNINGS } from '../warnings.js';
import { decide } from './decide.js';
import { withClaimedNumber } from './gemini-claims.js';
import { verifyLabels } from './verify-labels.js';

/** Settles every value between the local reading and Gemini's answer, either of which may be absent. */
export function verify(
  local: LocalReading | null,
  model: Measurements | null,
): Measurements & { verification: Verification } {
  const { measurements, labels, warnings } = verifyLabels(local, model);
  const hasPosteriorK = DEVICES[measurements.data.biometer.device_name].pkDeviceName !== null;
  const fields: Verification['fields'] = {};
  for (const { eye, field, path } of NUMBER_SLOTS) {
    const found = local?.numbers[path];
    // On a device that cannot measure it, posterior K counts only where the page itself prints it.
    const claimed = model && (found || hasPosteriorK || !isPosteriorField(field)) ? getNumber(model, eye, field) : null;
    const dossier = claimed === null ? found : withClaimedNumber(local, eye, field, claimed);
    if (!dossier) continue;
    const { value, check } = decide(dossier, (number) => isAccepted(field, number));
    setNumber(measurements, eye, field, value);
    fields[path] = check;
  }
  const posterior = measurements.extra_data?.posterior_keratometry;
  if (posterior && local?.posteriorDevice) posterior.pk_device_name = local.posteriorDevice;

  const pathsWhere = (holds: (check: FieldCheck, value: number | null) => boolean): string[] =>
    NUMBER_SLOTS.flatMap(({ eye, field, path }) =>
      fields[path] && holds(fields[path], getNumber(measurements, eye, field)) ? path : [],
    );
  const conflicts = pathsWhere(({ state }) => state === 'conflict');
  const unread = pathsWhere(({ state }, value) => state === 'unconfirmed' && value === null);
  // A report whose every value is in dispute is still a report, and the candidates help whoever reads it by hand.
  const found = Object.values(local?.numbers ?? {}).filter(({ value }) => value !== null);
  const disputesPage = conflicts.some((path) => !path.endsWith('index')) && found.length > 1;
  if (!hasBiometry(measurements) && !disputesPage) throw nothingFound(local);
  if (conflicts.length > 0) warnings.push(WARNINGS.conflict(conflicts));
  if (unread.length > 0) warnings.push(WARNINGS.unread(unread));
  return { ...measurements, verification: summarise(fields, [...warnings, ...clinicalWarnings(measurements)], labels) };
}

function nothingFound(local: LocalReading | null): BiomError {
  const message = local?.warnings.some(({ code }) => code === 'EYE_UNKNOWN')
    ? 'The file has measurements, but no OD or OS heading tells which eye they belong to. Upload the whole page, with its headings.'
    : "No biometry was found in this file. Upload the biometer's report; if it is a scan or a photo, make it sharp and show the whole page.";
  return new BiomError('NO_BIOMETRY_FOUND', message);
}
