import { initialsOfTypedName, SCHEMA_VERSION, type Measurements } from '#biometry';
import { JsonNumber } from './json.js';
import { readMeasurements } from './measurements.js';
import type { Section } from './section.js';
import { asAcceptedNumber, Invalid, quoted, type Convert } from './values.js';

const VERSION = /^v?(\d{1,6})(?:\.(\d{1,6})(?:\.(\d{1,6})(?:[-+][\w.+-]{1,40})?)?)?$/i;

/** The values of a result that was saved, typed or scripted. */
export function readSavedMeasurements(root: Section): Measurements {
  const measurements = readMeasurements(root, { number: asAcceptedNumber, initials: initialsOfTypedName });
  // Results from before schema 1.0.0 have `success`.
  root.skip('metadata', 'biompin', 'schema_version', 'success');
  root.noteUnknownKeys();
  return measurements;
}

/** The schema version that a result declares, and where. One that declares none is taken to have ours. */
export function readSchemaVersion(root: Section): { version: string; field: string; isSupported: boolean } {
  const metadata = root.child('metadata');
  const holder = metadata?.has('schema_version') ? metadata : root;
  const version = holder.read('schema_version', asVersion) ?? SCHEMA_VERSION;
  const isSupported = parseInt(version) === parseInt(SCHEMA_VERSION);
  return { version, field: holder.pathOf('schema_version'), isSupported };
}

const asVersion: Convert<string> = (written) => {
  const text = written instanceof JsonNumber ? written.text : typeof written === 'number' ? String(written) : written;
  const [, major, minor = '0', patch = '0'] = (typeof text === 'string' && VERSION.exec(text.trim())) || [];
  if (major !== undefined) return `${major}.${minor}.${patch}`;
  return new Invalid(`is ${quoted(written)}, but must be a version such as "${SCHEMA_VERSION}".`);
};
