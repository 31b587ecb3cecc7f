import {
  BiomError,
  clinicalWarnings,
  DEVICES,
  LIMITS,
  MIB,
  SCHEMA_VERSION,
  summarise,
  warningOf,
  type BiomResult,
  type Measurements,
  type Warning,
} from '#biometry';
import { Findings } from './findings.js';
import { parseJson } from './json.js';
import { readModelProvenance } from './provenance.js';
import { readSavedMeasurements, readSchemaVersion } from './saved-result.js';
import { Section } from './section.js';

export interface UploadContext {
  filename: string;
  requestId: string | null;
  appVersion: string;
  now: Date;
}

/** Validates a whole result, `{data, extra_data}` or a bare `data` object. Throws only `BiomError`. */
export function readBiomJson(bytes: Uint8Array, context: UploadContext): BiomResult {
  if (bytes.length > LIMITS.jsonBytes) {
    throw new BiomError('FILE_TOO_LARGE', `A JSON file may be at most ${LIMITS.jsonBytes / MIB} MiB. Send one result.`);
  }
  const findings = new Findings();
  const document = parseJson(bytes, { depth: LIMITS.jsonDepth });
  const root = Section.root(document, findings, 'one result, as an object such as {"data": {…}}');
  const version = supportedVersion(root);
  const measurements = readSavedMeasurements(root);
  findings.throwIfRejected();

  const upload = { timestamp: context.now.toISOString(), filename: context.filename, input_schema_version: version };
  const warnings = [
    ...clinicalWarnings(measurements),
    ...deviceWarnings(measurements),
    ...findings.unknownKeys.map(unknownKeyWarning),
  ];
  return {
    ...measurements,
    metadata: {
      schema_version: SCHEMA_VERSION,
      app_version: context.appVersion,
      request_id: context.requestId,
      extraction: readModelProvenance(root.raw('metadata'), upload) ?? {
        method: 'BiomDIRECT',
        ...upload,
        reader: null,
      },
      verification: summarise({}, warnings),
    },
    biompin: null,
  };
}

function supportedVersion(root: Section): string {
  const { version, field, isSupported } = readSchemaVersion(root);
  if (isSupported) return version;
  const message = `is ${version}, but this server reads only ${parseInt(SCHEMA_VERSION)}.x. Upload the report itself instead.`;
  throw new BiomError('UNSUPPORTED_SCHEMA_VERSION', `${field} ${message}`, { details: [{ field, message }] });
}

function deviceWarnings({ data }: Measurements): Warning[] {
  const { device_name: device, manufacturer } = data.biometer;
  const maker = DEVICES[device].manufacturer;
  if (device === 'Other' || manufacturer === 'Other' || manufacturer === maker) return [];
  const message = `The ${device} is made by ${maker}, not ${manufacturer}.`;
  return [warningOf('DEVICE_MISMATCH', ['biometer.device_name', 'biometer.manufacturer'], message)];
}

function unknownKeyWarning(path: string): Warning {
  // Named as in the rest of the verification block, so that a bare `data` object warns in the same words.
  const field = path.replace(/^data\./, '');
  return warningOf('UNKNOWN_KEY', [field], `"${field}" is not a known field, and was left out.`);
}
