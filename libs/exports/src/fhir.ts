import { randomUUID } from 'node:crypto';
import {
  clinicalWarnings,
  EYES,
  getNumber,
  isPosteriorField,
  markOf,
  NUMBER_SLOTS,
  type DoubtMark,
  type EyeSide,
  type Patient,
} from '#biometry';
import type { SavedReport } from '#biomjson';
import {
  BODY_SITES,
  codeOf,
  EXAM_CATEGORY,
  LABEL_FIELDS,
  OWN_CODE_SYSTEM,
  quantityOf,
  UNREAD,
  WITHHELD,
  type LabelField,
  type ObservedField,
} from './fhir-codes.js';

interface Entry {
  fullUrl: string;
  resource: object;
}

const NOT_CHECKED = 'Not checked against the report.';
/** For a saved result that gives no reason. */
const USUAL_REASONS: Record<DoubtMark, string> = {
  unconfirmed: 'Read once from the report, with nothing to confirm it.',
  'not read': 'Could not be read. Look it up on the report.',
  conflict: 'The readings of this value disagree. Look it up on the report.',
};
const MAX_NOTES = 10;

/** The text of a FHIR R4 collection bundle, a report at a time: the whole can run to hundreds of megabytes. */
export function* fhirBundleOf(reports: SavedReport[], now: Date): Generator<string> {
  yield `{"resourceType":"Bundle","type":"collection","timestamp":"${now.toISOString()}","entry":[\n`;
  yield JSON.stringify(entryOf(OWN_CODE_SYSTEM));
  for (const report of reports) {
    yield entriesOf(report)
      .map((entry) => `,\n${JSON.stringify(entry)}`)
      .join('');
  }
  yield '\n]}\n';
}

/** Each report gets a Patient of its own: an id alone does not show that two reports are of one person. */
function entriesOf(report: SavedReport): Entry[] {
  const { data, extra_data } = report;
  const patient = entryOf(patientOf(data.patient));
  const biometer = entryOf(deviceOf(data.biometer.device_name, data.biometer.manufacturer));
  const posteriorName = extra_data?.posterior_keratometry?.pk_device_name ?? data.biometer.device_name;
  const tomographer = posteriorName === data.biometer.device_name ? biometer : entryOf(deviceOf(posteriorName));
  const warnings = [...report.warnings, ...clinicalWarnings(report)];

  const observe = (eye: EyeSide, field: ObservedField, value: object | null, device: Entry): Entry | [] => {
    const path = `${eye}.${field}` as const;
    const [state, reasons] = [report.states[path], report.reasons[path]];
    const mark = markOf(state && { state }, value);
    if (value === null && !mark) return [];
    const doubts = mark ? (reasons?.length ? reasons : [USUAL_REASONS[mark]]) : state ? [] : [NOT_CHECKED];
    const warned = warnings.filter(({ fields }) => fields.includes(path)).map(({ message }) => message);
    const notes = [...new Set([...doubts, ...warned])].slice(0, MAX_NOTES);
    return entryOf({
      resourceType: 'Observation',
      status: notes.length === 0 ? 'final' : 'preliminary',
      category: EXAM_CATEGORY,
      code: codeOf(field, eye),
      subject: { reference: patient.fullUrl },
      effectiveDateTime: data.exam_date ?? undefined,
      ...(value ?? { dataAbsentReason: mark === 'conflict' ? WITHHELD : UNREAD }),
      note: notes.length === 0 ? undefined : notes.map((text) => ({ text })),
      bodySite: BODY_SITES[eye],
      device: { reference: device.fullUrl },
    });
  };

  const numbers = NUMBER_SLOTS.flatMap(({ eye, field }) => {
    const value = getNumber(report, eye, field);
    const device = isPosteriorField(field) ? tomographer : biometer;
    return observe(eye, field, value === null ? null : { valueQuantity: quantityOf(field, value) }, device);
  });
  const labels = EYES.flatMap((eye) =>
    (Object.keys(LABEL_FIELDS) as LabelField[]).flatMap((field) => {
      const text = data[eye][field];
      return observe(eye, field, text === null ? null : { valueCodeableConcept: { text } }, biometer);
    }),
  );
  return [patient, ...new Set([biometer, tomographer]), ...numbers, ...labels];
}

function entryOf(resource: object): Entry {
  return { fullUrl: `urn:uuid:${randomUUID()}`, resource };
}

function patientOf({ name, id, date_of_birth, gender }: Patient): object {
  return {
    resourceType: 'Patient',
    identifier: id === null ? undefined : [{ value: id }],
    name: name === null ? undefined : [{ text: name }],
    gender: gender?.toLowerCase(),
    birthDate: date_of_birth ?? undefined,
  };
}

function deviceOf(name: string, manufacturer = 'Other'): object {
  return {
    resourceType: 'Device',
    manufacturer: manufacturer === 'Other' ? undefined : manufacturer,
    deviceName: name === 'Other' ? undefined : [{ name, type: 'model-name' }],
  };
}
