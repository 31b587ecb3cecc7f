import { BiomError, EXPORT_FORMATS, LIMITS, MIB, type ExportFormat, type Measurements } from '#biometry';
import { Findings } from './findings.js';
import { JsonObject, parseJson, type JsonContainer } from './json.js';
import { readSavedMetadata, type SavedMetadata } from './saved-metadata.js';
import { readSavedMeasurements, readSchemaVersion } from './saved-result.js';
import { Section } from './section.js';
import { asOneOf, asText, Invalid, type Convert } from './values.js';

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
/** The fullest result has about 450 values. Without a cap, a body of tiny ones would take minutes. */
const MAX_VALUES = LIMITS.exportReports * 600;
/**
 * How much may be parsed and not yet reduced, in characters: the largest upload, and as much again for what we add.
 * It keeps each allocation small. A large one at a thread's memory limit would end the whole process.
 */
const MAX_HELD = 2 * LIMITS.jsonBytes;
const HELD_PER_VALUE = 16;
const asFormat = asOneOf(EXPORT_FORMATS);

/** Validates the body of `/csv` or `/export`. Throws only `BiomError`. */
export function readExportRequest(body: Uint8Array): ExportRequest {
  const findings = new Findings();
  const read = new Set<unknown>();
  const document = parseByResponse(body, (item, index) => {
    const report = readResponse(item, `responses[${index}]`, findings);
    if (report) read.add(report);
    return report;
  });
  const root = Section.root(document, findings, `an object such as ${EXPECTED}`);
  const formats = root.read('formats', asFormats);
  const responses = root.raw('responses');
  const items: unknown[] = Array.isArray(responses) ? responses : [];
  if (items.length === 0) root.reject('responses', `must list at least one result, as in ${EXPECTED}.`);
  items.forEach((item, index) => {
    if (!read.has(item)) root.reject(`responses[${index}].json_data`, 'is required: the saved result, as an object.');
  });
  findings.throwIfRejected();
  return { reports: items as SavedReport[], formats };
}

/** Replaces each response by what `reduce` makes of it as soon as it is parsed, so the whole tree never exists. */
function parseByResponse(body: Uint8Array, reduce: (response: JsonObject, index: number) => unknown): unknown {
  if (body.length > LIMITS.exportBytes) throw tooLarge(`${LIMITS.exportBytes / MIB} MiB`);
  let [values, held, heldBeforeResponse] = [0, 0, 0];
  return parseJson(body, {
    depth: LIMITS.jsonDepth + ENVELOPE_DEPTH,
    onValue: (around, characters) => {
      held += HELD_PER_VALUE + characters;
      if (++values > MAX_VALUES || held > MAX_HELD) {
        throw new BiomError('EXPORT_TOO_LARGE', 'Something here is far larger than a result. Send saved results only.');
      }
      const responses = responsesOf(around);
      if (!responses) return;
      if (responses.length >= LIMITS.exportReports)
        throw tooLarge(`${LIMITS.exportReports.toLocaleString('en')} reports`);
      heldBeforeResponse = held;
    },
    reviveItem: (item, around) => {
      const responses = responsesOf(around);
      if (!responses) return item;
      held = heldBeforeResponse;
      return reduce(item, responses.length - 1);
    },
  });
}

/** The list of responses, while the parser stands directly in it. */
function responsesOf(around: readonly JsonContainer[]): unknown[] | null {
  const [root, list] = around;
  if (around.length !== 2 || !(root instanceof JsonObject) || !Array.isArray(list)) return null;
  const [key = ''] = root.entries.at(-1) ?? [];
  return /^responses$/i.test(key) ? list : null;
}

function tooLarge(limit: string): BiomError {
  return new BiomError('EXPORT_TOO_LARGE', `An export may hold at most ${limit}. Split it into several.`);
}

function readResponse(item: JsonObject, path: string, findings: Findings): SavedReport | null {
  const response = Section.of(item, path, findings);
  const result = response?.child('json_data');
  if (!response || !result) return null;
  findings.unknownKeys.length = 0;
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
