import {
  DOUBT_KINDS,
  getLabel,
  getNumber,
  LABEL_PATHS,
  LABELS,
  markOf,
  NUMBER_SLOTS,
  summarise,
  warningOf,
  type BiomResult,
  type Doubt,
  type DoubtKind,
  type DoubtMark,
  type FieldCheck,
  type FieldPath,
  type LabelPath,
  type Warning,
} from '#biometry';
import { isAboutTheReading, repeatedState, withVerification } from './doubts.js';
import { formatNumber, pathLabel } from './labels.js';

// The server drops `verification` from every upload. So doubts leave this page as lines in the notes,
// which any client shows, and are turned back into marks when such a result is opened here.
const PREFIX = '[To check] ';
/** For an entry with no reasons, in the words of the release that gave none. */
const WITHOUT_REASONS: Record<DoubtMark, string> = {
  unconfirmed: 'read once, not confirmed',
  'not read': 'not read',
  conflict: 'readings disagree',
};
const MARKS = Object.keys(WITHOUT_REASONS) as DoubtMark[];
/** A number, or a label's text as JSON, since an id may hold any character. */
const CANDIDATE = /-?\d+(?:\.\d+)?|"(?:[ !#-[\]-\uffff]|\\["\\bfnrt]|\\u[\da-f]{4})*"/g;
const CANDIDATES = `(?:${CANDIDATE.source})(?: or (?:${CANDIDATE.source}))*`;
const KIND = new RegExp(` \\[(${DOUBT_KINDS.join('|')})\\] `);
/** `conflict (43.25 or 48.25) [digits] A reason. [eye] Another.` */
const CHECK = new RegExp(`^([a-z, ]+)(?: \\((${CANDIDATES})\\))?(${KIND.source}.+)?$`);

const SUBJECTS: [path: FieldPath | LabelPath, name: string][] = [
  ...NUMBER_SLOTS.map(({ path }): [FieldPath, string] => [path, pathLabel(path)]),
  ...LABEL_PATHS.map((path): [LabelPath, string] => [path, LABELS[path]]),
];

const isLabel = (path: string): path is LabelPath => path in LABELS;
const oneLine = (text: string): string => text.replace(/\s+/g, ' ');

function checkLine<Value>(
  name: string,
  check: FieldCheck<Value> | undefined,
  value: Value | null,
  spell: (candidate: Value) => string,
): string[] {
  const mark = markOf(check, value);
  if (!mark) return [];
  const choice = check?.candidates?.map(spell).join(' or ');
  const reasons = check?.doubts?.map(({ kind, reason }) => ` [${kind}] ${oneLine(reason)}`).join('') ?? '';
  return [`${name}: ${reasons ? mark : WITHOUT_REASONS[mark]}${choice ? ` (${choice})` : ''}${reasons}`];
}

/** One line for each doubted number, and for each doubted label among `labelPaths`. */
export function doubtLines(result: BiomResult, labelPaths: LabelPath[]): string[] {
  const { fields, labels } = result.metadata.verification;
  return [
    ...NUMBER_SLOTS.flatMap(({ eye, field, path }) =>
      checkLine(pathLabel(path), fields[path], getNumber(result, eye, field), (value) => formatNumber(field, value)),
    ),
    ...labelPaths.flatMap((path) =>
      checkLine(LABELS[path], labels?.[path], getLabel(result.data, path), (text) => JSON.stringify(text)),
    ),
  ];
}

function warningLine({ fields, message }: Warning): string {
  const names = SUBJECTS.filter(([path]) => fields.includes(path)).map(([, name]) => name);
  return `${names.join(', ') || 'Report'}: ${oneLine(message)}`;
}

export function withDoubtsInNotes(result: BiomResult): BiomResult {
  const warnings = result.metadata.verification.warnings.filter(
    (warning) => !repeatedState(warning) && isAboutTheReading(warning, result),
  );
  const lines = [...doubtLines(result, LABEL_PATHS), ...warnings.map(warningLine)].map((line) => PREFIX + line);
  return lines.length === 0 ? result : withNotes(result, [result.extra_data?.notes ?? '', ...lines]);
}

export function withDoubtsFromNotes(result: BiomResult): BiomResult {
  const lines = result.extra_data?.notes?.split(/\r?\n/) ?? [];
  const { fields, labels = {}, warnings } = structuredClone(result.metadata.verification);
  const notes = lines.filter((line) => {
    const doubt = readLine(line);
    if (!doubt) return true;
    const { paths, text } = doubt;
    const [path] = paths;
    const check = paths.length === 1 && readCheck(text);
    if (!path || !check) warnings.push(warningOf('NOTED_DOUBT', paths, text));
    else if (isLabel(path)) labels[path] = withCandidates(check, (each) => typeof each === 'string');
    else fields[path] = withCandidates(check, (each) => typeof each === 'number');
    return false;
  });
  if (notes.length === lines.length) return result;
  return withVerification(withNotes(result, notes), summarise(fields, warnings, labels));
}

function readLine(line: string): { paths: (FieldPath | LabelPath)[]; text: string } | null {
  const [, subject, text] = (line.startsWith(PREFIX) && /^([^:]+): (.+)$/.exec(line.slice(PREFIX.length))) || [];
  if (!subject || !text) return null;
  const names = subject === 'Report' ? [] : subject.split(', ');
  const paths = SUBJECTS.filter(([, name]) => names.includes(name)).map(([path]) => path);
  return paths.length === names.length ? { paths, text } : null;
}

function readCheck(text: string): FieldCheck<unknown> | null {
  const [, words, choice = '', reasons] = CHECK.exec(text) ?? [];
  const mark = MARKS.find((each) => words === each || words === WITHOUT_REASONS[each]);
  if (!mark) return null;
  const rest = { page: null, box: null, ...(reasons && { doubts: readDoubts(reasons) }) };
  if (mark !== 'conflict') return { state: 'unconfirmed', ...rest };
  const candidates = choice.match(CANDIDATE)?.map((each): unknown => (each[0] === '"' ? JSON.parse(each) : +each));
  return { state: 'conflict', candidates: candidates ?? [], ...rest };
}

function readDoubts(text: string): Doubt[] {
  const [, ...parts] = text.split(KIND);
  return parts.flatMap((kind, index) => (index % 2 ? [] : { kind: kind as DoubtKind, reason: parts[index + 1]! }));
}

/** Anyone can write notes, so a candidate may be of the wrong type. */
function withCandidates<Value>(
  { candidates, ...check }: FieldCheck<unknown>,
  fits: (candidate: unknown) => candidate is Value,
): FieldCheck<Value> {
  return candidates ? { ...check, candidates: candidates.filter(fits) } : check;
}

function withNotes(result: BiomResult, lines: string[]): BiomResult {
  const notes = lines.join('\n').trim() || null;
  const posterior = result.extra_data?.posterior_keratometry ?? null;
  return { ...result, extra_data: notes || posterior ? { notes, posterior_keratometry: posterior } : null };
}
