import { centreX, gapX, gapY, union } from '../layout/geometry.js';
import type { Sheet } from '../layout/sheet.js';
import { after, before, isSpeck, type Row, type Token } from '../layout/tokens.js';
import { groupBy, minBy } from '../lists.js';
import {
  isEyeName,
  isLength,
  isLensStatus,
  isMeasure,
  isSurface,
  type MeasureTerm,
  type Term,
} from '../vocabulary/terms.js';

/** A label, and the numbers and dashes that belong to it in one row. They may be those of both eyes. */
export interface Entry {
  label: Token;
  term: MeasureTerm;
  values: Token[];
  /** Known words that stand with the label: "ACD (int.)", "Post. K1", "Mean AL". */
  qualifiers: Term[];
  /** An unknown word stands with the label, and may change its meaning. */
  strange: boolean;
  /** The label heads a column, and `values` are one row of it. */
  inColumn: boolean;
}

const QUALIFIERS = new Set<Term | undefined>([
  'anterior',
  'posterior',
  'total',
  'average',
  'internal',
  'external',
  'harmless',
]);
const MAX_STRANGE_WORDS = 2;
const MAX_COLUMN_ROWS = 14;
/** A word this short under a column's head is its unit, misread. */
const MAX_UNIT_LETTERS = 2;

const isValue = ({ kind }: Token): boolean => kind === 'number' || kind === 'blank';

export function entriesOf(sheet: Sheet): Entry[] {
  const inRows = sheet.rows.flatMap(entriesInRow);
  const taken = new Set(inRows.flatMap(({ values }) => values));
  const empty = groupBy(
    inRows.filter(({ values }) => values.length === 0),
    ({ label }) => label.row,
  );
  const inColumns = [...empty].flatMap(([row, heads]) => entriesUnder(row, heads, sheet.rows, taken));
  return [...inRows, ...inColumns].filter(({ values }) => values.length > 0);
}

function entriesInRow(row: Row): Entry[] {
  const entries: Entry[] = [];
  for (let index = 0; index < row.tokens.length;) {
    const label = row.tokens[index] as Token;
    const term = isMeasure(label.term) ? label.term : opensPairOfK(label) ? 'bothK' : null;
    if (!term) {
      index++;
      continue;
    }
    const entry: Entry = { label, term, values: [], inColumn: false, ...wordsBefore(label) };
    index = readRun(entry);
    restoreDelta(entry);
    entries.push(entry);
  }
  return entries;
}

/** "Avg: 42.51/43.77 D". */
function opensPairOfK(token: Token): boolean {
  const isLabel = token.term === 'average' || token.term === 'anterior';
  return isLabel && after(token)?.kind === 'number' && after(token, 2)?.kind === 'slash';
}

function wordsBefore(label: Token): Pick<Entry, 'qualifiers' | 'strange'> {
  const qualifiers: Term[] = [];
  let word = before(label);
  for (; word?.phrase === label.phrase && word.term && QUALIFIERS.has(word.term); word = before(word))
    qualifiers.push(word.term);
  if (word?.phrase !== label.phrase || word.introduces) return { qualifiers, strange: false };
  if (word.term === 'lensConstant') qualifiers.push(word.term);
  const followsValue = before(word)?.kind === 'number';
  return { qualifiers, strange: word.kind === 'word' && word.text.length > 2 && !label.bracketed && !followsValue };
}

/** Collects what follows the label, and returns the index of the first token that is no longer part of it. */
function readRun(entry: Entry): number {
  const { tokens } = entry.label.row;
  let strangeWords = 0;
  let index = entry.label.index + 1;
  for (; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    const { kind, term } = token;
    const inLabel =
      entry.values.length === 0 && (token.phrase === entry.label.phrase || (token.bracketed && kind !== 'number'));
    if (inLabel && term && (QUALIFIERS.has(term) || term === 'lensConstant')) entry.qualifiers.push(term);
    else if (inLabel && isMeasure(term) && (token.bracketed || !before(token)?.introduces) && restates(entry, token))
      continue;
    else if (inLabel && token.bracketed && !(kind === 'number' && entry.term === 'K1' && token.text.length > 4))
      continue;
    else if (isValue(token)) entry.values.push(token);
    else if (term === 'spread') index += after(token)?.kind === 'number' ? 1 : 0;
    else if (term === 'axis' && entry.values.length > 0 && !isLength(entry.term)) continue;
    else if (kind === 'word') {
      if (token.introduces) break;
      if (isSpeck(token) || token.bracketed) continue;
      if (!inLabel || ++strangeWords > MAX_STRANGE_WORDS) break;
      entry.strange ||= token.text.length > 2;
    } else if (kind === 'date' || (term && !isEyeName(term) && !isLensStatus(term) && term !== 'average')) break;
  }
  return index;
}

/** "Axial length (AL)", "K1 (flat)", "ACD (AQD)", "K (steep)": the later word decides. */
function restates(entry: Entry, token: Token): boolean {
  const term = token.term as MeasureTerm;
  const narrows =
    (entry.term === 'meanK' && (term === 'K1' || term === 'K2')) || (entry.term === 'ACD' && term === 'AQD');
  if (term === entry.term) return token.bracketed || token.text !== entry.label.text;
  if (narrows && token.bracketed) entry.term = term;
  if (entry.term === 'axis' && token.bracketed && /^K[12]$/.test(term))
    entry.term = term === 'K1' ? 'flatAxis' : 'steepAxis';
  return token.bracketed;
}

/** Reads down from labels that have no value beside them. */
function entriesUnder(headRow: Row, heads: Entry[], rows: Row[], taken: Set<Token>): Entry[] {
  const columns = columnsOf(headRow, heads);
  const open = new Set(heads);
  const entries: Entry[] = [];
  let lastY = headRow.y;
  for (const row of rows.slice(headRow.index + 1, headRow.index + 1 + MAX_COLUMN_ROWS)) {
    if (open.size === 0 || row.y - lastY > 4 * headRow.height) break;
    const cells = new Map<Entry, Token[]>();
    let head: Entry | undefined;
    for (const token of row.tokens) {
      const previous = before(token);
      const continues = previous?.phrase === token.phrase && (previous.kind === 'at' || previous.kind === 'slash');
      if (!continues) head = headAbove(token, columns);
      if (!head || !open.has(head)) continue;
      if (isValue(token) && !taken.has(token) && !isLabelled(token))
        cells.set(head, [...(cells.get(head) ?? []), token]);
      else if (endsColumn(token) && (isMeasure(token.term) || !isValue(before(token) ?? token))) open.delete(head);
    }
    const qualifiers: Term[] = row.tokens.some(({ term }) => term === 'average') ? ['average'] : [];
    for (const [entry, values] of cells) {
      entries.push({ ...entry, values, inColumn: true, qualifiers: [...entry.qualifiers, ...qualifiers] });
    }
    if (row.tokens.some((token) => headAbove(token, columns))) lastY = row.y;
  }
  return entries;
}

interface Column {
  rect: Token['rect'];
  head: Entry | undefined;
}

function columnsOf(row: Row, heads: Entry[]): Column[] {
  const columns: Column[] = [];
  for (const token of row.tokens) {
    const [head, last] = [heads.find(({ label }) => label === token), columns.at(-1)];
    const isNew =
      head || before(token)?.phrase !== token.phrase || token.term === 'spread' || token.term === 'otherMeasure';
    if (last && !isNew) last.rect = union([last.rect, token.rect]);
    else if (last && token.kind === 'unit') last.rect = union([last.rect, token.rect]);
    else columns.push({ rect: token.rect, head });
  }
  return columns;
}

function headAbove(token: Token, columns: Column[]): Entry | undefined {
  const distance = ({ rect }: Column): number =>
    Math.max(gapX(rect, token.rect), 0) + Math.abs(centreX(rect) - centreX(token.rect)) / 4;
  const column = minBy(columns, distance);
  const reach = (columns.length > 2 ? 4 : 1) * token.rect.height;
  return column && gapX(column.rect, token.rect) < reach && gapY(column.rect, token.rect) > -token.rect.height / 2
    ? column.head
    : undefined;
}

/** The number has a label of its own, which we do not take. */
function isLabelled(number: Token): boolean {
  const label = before(number);
  if (!label || label.phrase !== number.phrase) return label?.introduces === true && !isRowName(label);
  return (label.kind === 'word' && !isSpeck(label)) || (label.kind === 'term' && !isRowName(label));
}

const isRowName = ({ term }: Token): boolean =>
  isEyeName(term) || isSurface(term) || isLensStatus(term) || term === 'average';

function endsColumn(token: Token): boolean {
  if (token.kind === 'word') return token.text.length > MAX_UNIT_LETTERS && !token.bracketed;
  return token.kind === 'term' && !isRowName(token) && !token.bracketed;
}

/** Text layers and OCR both lose the Δ of "ΔK: -1.26 D". */
function restoreDelta(entry: Entry): void {
  if (!/^-[0-3][.,]/.test(entry.values[0]?.text ?? '')) return;
  if (entry.label.text === 'k') entry.term = 'cylinder';
  if (entry.label.text === 'pk') entry.term = 'posteriorCylinder';
}
