import { BiomError, EXPORT_FORMATS, LIMITS, MIB, type ExportFormat, type Measurements } from '#biometry';
import { Findings } from './findings.js';
import { JsonObject, parseJson } from './json.js';
import { readSavedMetadata, type SavedMetadata } from './saved-metadata.js';
import { readSavedMeasurements, readSchemaVersion } from './saved-result.js';
import { Section } from './section.js';
import { asOneOf, asText, Invalid, isBlank, type Convert } from './values.js';

export interface SavedReport extends Measurements, SavedMetadata {
  /** What the caller calls the file that held this result. */
  filename: string | null;
}

export interface ExportRequest {
  reports: SavedReport[];
  /** Null when the caller named none. */
  formats: ExportFormat[] | null;
}

const EXPECTED = '{"responses": [{"json_data": RESULT, "filename": "…"}]}';
/** The body, `responses` and one of its items stand around each result. */
const ENVELOPE_DEPTH = 3;
/** The fullest result has about 450 values. Without a cap, a body of tiny values would take gigabytes to parse. */
const MAX_VALUES = LIMITS.exportReports * 600;
const asFormat = asOneOf(EXPORT_FORMATS);

/** Validates the body of `/csv` or `/export`. Throws only `BiomError`. */
export function readExportRequest(body: Uint8Array): ExportRequest {
  const findings = new Findings();
  const root = Section.root(parseWithinLimits(body), findings, `an object such as ${EXPECTED}`);
  const formats = root.read('formats', asFormats);
  const responses = root.raw('responses');
  const items: unknown[] = Array.isArray(responses) ? responses : [];
  if (items.length === 0) root.reject('responses', `must list at least one result, as in ${EXPECTED}.`);
  const reports = items.flatMap((item, index) => readResponse(item, `responses[${index}]`, findings) ?? []);
  findings.throwIfRejected();
  return { reports, formats };
}

function parseWithinLimits(body: Uint8Array): unknown {
  const refuse = (limit: string): never => {
    throw new BiomError('EXPORT_TOO_LARGE', `An export may hold at most ${limit}. Split it into several.`);
  };
  if (body.length > LIMITS.exportBytes) refuse(`${LIMITS.exportBytes / MIB} MiB`);
  let values = 0;
  return parseJson(body, {
    depth: LIMITS.jsonDepth + ENVELOPE_DEPTH,
    onValue: (depth, parent) => {
      if (++values > MAX_VALUES) refuse(`${MAX_VALUES.toLocaleString('en')} JSON values`);
      if (depth === ENVELOPE_DEPTH - 1 && Array.isArray(parent) && parent.length >= LIMITS.exportReports) {
        refuse(`${LIMITS.exportReports.toLocaleString('en')} reports`);
      }
    },
  });
}

function readResponse(item: unknown, path: string, findings: Findings): SavedReport | null {
  const response = item instanceof JsonObject ? Section.of(item, path, findings) : null;
  if (!response || isBlank(response.raw('json_data'))) {
    findings.reject(`${path}.json_data`, 'is required: the saved result.');
    return null;
  }
  findings.unknownKeys.length = 0;
  const result = response.child('json_data');
  if (!result) return null;
  const { version, isSupported } = readSchemaVersion(result);
  const measurements = readSavedMeasurements(result);
  // Another major version may have renamed a field, whose value must not silently go missing from the table.
  for (const key of isSupported ? [] : findings.unknownKeys) {
    findings.reject(key, `belongs to schema ${version}, and is not known here. Upload the report itself again.`);
  }
  return { filename: response.read('filename', asText), ...measurements, ...readSavedMetadata(result) };
}

const asFormats: Convert<ExportFormat[]> = (written) => {
  const formats = (Array.isArray(written) ? written : [written]).map(asFormat);
  if (formats.every((format) => typeof format === 'string')) return formats.length > 0 ? [...new Set(formats)] : null;
  return new Invalid(`must be a list out of: ${EXPORT_FORMATS.join(', ')}.`);
};
