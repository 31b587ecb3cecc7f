import {
  BiomError,
  DEVICES,
  emptyMeasurements,
  EYES,
  FIELDS,
  initialsOf,
  isPosteriorField,
  type Measurements,
  type NumberField,
} from '#biometry';
import { Findings } from './findings.js';
import { readMeasurements } from './measurements.js';
import { Section } from './section.js';
import { asNumber, type Convert } from './values.js';

/**
 * Takes what fits the schema from a model's `{data, extra_data}`, and makes the rest null.
 * A number outside its range is kept, for verification to report as a conflict.
 */
export function readModelAnswer(value: unknown): Measurements {
  const findings = new Findings();
  const root = Section.of(value, '', findings);
  const isAnswer = root && (root.has('data') || Object.keys(value as object).every((key) => key === 'extra_data'));
  const measurements =
    isAnswer && root.child('data')
      ? readMeasurements(root, { number: asModelNumber, initials: initialsOf })
      : emptyMeasurements();
  if (!isAnswer || findings.misshapen) {
    throw new BiomError('GEMINI_BAD_ANSWER', 'Gemini did not answer with a report. Try again, or use engine=local.');
  }
  return fittedToDevice(measurements);
}

/** Devices print posterior K as a negative power; the result holds its size. */
function asModelNumber(field: NumberField): Convert<number> {
  const convert = asNumber(field);
  if (!isPosteriorField(field) || FIELDS[field].unit !== 'D') return convert;
  return (written) => {
    const value = convert(written);
    return typeof value === 'number' ? Math.abs(value) : value;
  };
}

/** The device settles its maker and whether there can be posterior K. Blocks with nothing in them go. */
function fittedToDevice({ data, extra_data }: Measurements): Measurements {
  const { device_name } = data.biometer;
  const device = DEVICES[device_name];
  const manufacturer = device_name === 'Other' ? data.biometer.manufacturer : device.manufacturer;
  const notes = extra_data?.notes ?? null;
  const given = extra_data?.posterior_keratometry;
  const hasValues = given && EYES.some((eye) => Object.values(given[eye]).some((value) => value !== null));
  const posterior = hasValues && device.pkDeviceName ? given : null;
  return {
    data: { ...data, biometer: { device_name, manufacturer } },
    extra_data: notes === null && posterior === null ? null : { notes, posterior_keratometry: posterior },
  };
}
