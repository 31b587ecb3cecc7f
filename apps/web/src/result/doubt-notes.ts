import {
  NUMBER_SLOTS,
  summarise,
  type BiomResult,
  type FieldCheck,
  type FieldPath,
  type Verification,
  type Warning,
} from '#biometry';
import { CONFLICT_WARNING, isAboutTheReading, withVerification } from './doubts.js';
import { formatNumber, pathLabel } from './labels.js';

// The server drops `verification` from every upload. So doubts leave this page as lines in the notes,
// which any client shows, and are turned back into marks when such a result is opened here.
const PREFIX = '[To check] ';
const UNCONFIRMED = 'read once, not confirmed';
const CONFLICT = 'readings disagree';
const CONFLICT_LINE = new RegExp(`^${CONFLICT}(?: \\(([-\\d. or]+)\\))?$`);

/** One sentence for each doubted number. */
export function fieldDoubts({ fields }: Verification): string[] {
  return NUMBER_SLOTS.flatMap(({ path, field }) => {
    const { state = 'confirmed', candidates = [] } = fields[path] ?? {};
    if (state === 'confirmed') return [];
    const choice = candidates.map((value) => formatNumber(field, value)).join(' or ');
    return `${pathLabel(path)}: ${state === 'unconfirmed' ? UNCONFIRMED : CONFLICT}${choice && ` (${choice})`}`;
  });
}

function warningLine({ fields, message }: Warning): string {
  const labels = NUMBER_SLOTS.filter(({ path }) => fields.includes(path)).map(({ path }) => pathLabel(path));
  return `${labels.join(', ') || 'Report'}: ${message.replace(/\s+/g, ' ')}`;
}

export function withDoubtsInNotes(result: BiomResult): BiomResult {
  const { verification } = result.metadata;
  const warnings = verification.warnings.filter(
    (warning) => warning.code !== CONFLICT_WARNING && isAboutTheReading(warning, result),
  );
  const lines = [...fieldDoubts(verification), ...warnings.map(warningLine)].map((line) => PREFIX + line);
  return lines.length === 0 ? result : withNotes(result, [result.extra_data?.notes ?? '', ...lines]);
}

export function withDoubtsFromNotes(result: BiomResult): BiomResult {
  const lines = result.extra_data?.notes?.split(/\r?\n/) ?? [];
  const fields = { ...result.metadata.verification.fields };
  const warnings = [...result.metadata.verification.warnings];
  const notes = lines.filter((line) => {
    const doubt = readLine(line);
    if (!doubt) return true;
    const { paths, text } = doubt;
    const check = readCheck(text);
    if (check && paths.length === 1) fields[paths[0]!] = check;
    else warnings.push({ code: 'NOTED_DOUBT', fields: paths, message: text });
    return false;
  });
  if (notes.length === lines.length) return result;
  return withVerification(withNotes(result, notes), summarise(fields, warnings));
}

function readLine(line: string): { paths: FieldPath[]; text: string } | null {
  const [, subject, text] = (line.startsWith(PREFIX) && /^([^:]+): (.+)$/.exec(line.slice(PREFIX.length))) || [];
  if (!subject || !text) return null;
  const labels = subject === 'Report' ? [] : subject.split(', ');
  const paths = NUMBER_SLOTS.map(({ path }) => path).filter((path) => labels.includes(pathLabel(path)));
  return paths.length === labels.length ? { paths, text } : null;
}

function readCheck(text: string): FieldCheck | null {
  if (text === UNCONFIRMED) return { state: 'unconfirmed', page: null, box: null };
  const conflict = CONFLICT_LINE.exec(text);
  const candidates = conflict?.[1]?.split(' or ').map(Number).filter(Number.isFinite) ?? [];
  return conflict && { state: 'conflict', candidates, page: null, box: null };
}

function withNotes(result: BiomResult, lines: string[]): BiomResult {
  const notes = lines.join('\n').trim() || null;
  const posterior = result.extra_data?.posterior_keratometry ?? null;
  return { ...result, extra_data: notes || posterior ? { notes, posterior_keratometry: posterior } : null };
}
