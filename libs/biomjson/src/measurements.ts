import {
  DEVICE_NAMES,
  DEVICES,
  EYE_FIELD_NAMES,
  GENDERS,
  LENS_STATUSES,
  MANUFACTURERS,
  PK_DEVICE_NAMES,
  POST_REFRACTIVE,
  POSTERIOR_FIELD_NAMES,
  type BiometryData,
  type DeviceName,
  type ExtraData,
  type Eye,
  type Measurements,
  type NumberField,
  type Patient,
  type PosteriorEye,
  type PosteriorKeratometry,
} from '#biometry';
import type { Section } from './section.js';
import { asBirthDate, asDate, asId, asNotes, asOneOf, asText, Invalid, isBlank, type Convert } from './values.js';

/** Where a person's JSON and a model's answer are read differently. */
export interface Rules {
  number: (field: NumberField) => Convert<number>;
  initials: (name: string) => string | null;
}

const asDevice = asOneOf(DEVICE_NAMES);
const asManufacturer = asOneOf(MANUFACTURERS);
const asPkDevice = asOneOf(PK_DEVICE_NAMES);
const asGender = asOneOf(GENDERS);
const asLensStatus = asOneOf(LENS_STATUSES);
const asPostRefractive = asOneOf(POST_REFRACTIVE);

/** Reads `{data, extra_data}`, or a bare `data` object. Whatever is reported as invalid comes back as null. */
export function readMeasurements(root: Section, rules: Rules): Measurements {
  const data = root.has('data') ? root.within('data', (section) => readData(section, rules)) : readData(root, rules);
  const extra = root.child('extra_data');
  return { data, extra_data: extra && readExtraData(extra, data.biometer.device_name, rules) };
}

function readData(data: Section, rules: Rules): BiometryData {
  if (!data.has('right_eye') && !data.has('left_eye')) {
    data.reject('right_eye', 'and left_eye are both missing. Give at least one; an eye without values may be {}.');
  }
  return {
    biometer: data.within('biometer', (biometer) => ({
      device_name: readRequired(biometer, 'device_name', asDevice) ?? 'Other',
      manufacturer: readRequired(biometer, 'manufacturer', asManufacturer) ?? 'Other',
    })),
    patient: data.within('patient', (patient) => readPatient(patient, rules)),
    right_eye: data.within('right_eye', (eye) => readEye(eye, rules)),
    left_eye: data.within('left_eye', (eye) => readEye(eye, rules)),
    exam_date: data.read('exam_date', asDate),
  };
}

function readRequired<Value>(section: Section, key: string, convert: Convert<Value>): Value | null {
  const missing = new Invalid('is required. Write "Other" if it is not known.');
  if (isBlank(section.raw(key))) {
    section.reject(key, missing.message);
    return null;
  }
  return section.read(key, (written) => convert(written) ?? missing);
}

function readPatient(patient: Section, rules: Rules): Patient {
  const name = patient.read('name', asText);
  return {
    name: name === null ? null : rules.initials(name),
    id: patient.read('id', asId, 'patient_id'),
    date_of_birth: patient.read('date_of_birth', asBirthDate),
    gender: patient.read('gender', asGender),
  };
}

function readEye(eye: Section, rules: Rules): Eye {
  return {
    ...readNumbers(eye, EYE_FIELD_NAMES, rules),
    lens_status: eye.read('lens_status', asLensStatus),
    post_refractive: eye.read('post_refractive', asPostRefractive),
  };
}

function readExtraData(extra: Section, device: DeviceName, rules: Rules): ExtraData {
  const notes = extra.read('notes', asNotes);
  const posterior = extra.child('posterior_keratometry');
  extra.noteUnknownKeys();
  return { notes, posterior_keratometry: posterior && readPosterior(posterior, device, rules) };
}

function readPosterior(posterior: Section, device: DeviceName, rules: Rules): PosteriorKeratometry {
  const readPosteriorEye = (eye: Section): PosteriorEye => readNumbers(eye, POSTERIOR_FIELD_NAMES, rules);
  const values = {
    pk_device_name: posterior.read('pk_device_name', asPkDevice) ?? DEVICES[device].pkDeviceName ?? 'Other',
    right_eye: posterior.within('right_eye', readPosteriorEye),
    left_eye: posterior.within('left_eye', readPosteriorEye),
  };
  posterior.noteUnknownKeys();
  return values;
}

function readNumbers<Field extends NumberField>(
  eye: Section,
  fields: Field[],
  rules: Rules,
): Record<Field, number | null> {
  const values = fields.map((field) => [field, eye.read(field, rules.number(field))]);
  return Object.fromEntries(values) as Record<Field, number | null>;
}
