import { after, before, isSpeck, isValue, type Row, type Token } from '../text/tokens.js';
import { isEyeName, isLength, isLensStatus, isMeasure, isQualifier, isSummary } from '../vocabulary/terms.js';
import type { MeasureTerm, Term } from '../vocabulary/terms.js';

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

const MAX_STRANGE_WORDS = 2;
/** A shorter word in a label's brackets is a unit, misread. */
const MAX_UNIT_LETTERS = 4;

export function entriesInRow(row: Row): Entry[] {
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
  for (; word?.phrase === label.phrase && isQualifier(word.term); word = before(word)) qualifiers.push(word.term);
  if (word?.phrase !== label.phrase || word.introduces) return { qualifiers, strange: false };
  if (word.term === 'lensConstant' || word.text === 'target') qualifiers.push('lensConstant');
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
    if (term === 'spread') index += after(token)?.kind === 'number' ? 1 : 0;
    else if (inLabel && (isQualifier(term) || term === 'lensConstant')) entry.qualifiers.push(term);
    else if (inLabel && isMeasure(term) && (token.bracketed || !before(token)?.introduces) && restates(entry, token))
      continue;
    else if (inLabel && token.bracketed && !(kind === 'number' && entry.term === 'K1' && token.text.length > 4))
      entry.strange ||= kind === 'word' && token.text.length > MAX_UNIT_LETTERS;
    else if (isValue(token) && token.introduces && entry.values.length > 0 && !entry.term.startsWith('sum')) break;
    else if (isValue(token)) entry.values.push(token);
    else if (opensNextTable(entry, token)) break;
    else if (term === 'axis' && entry.values.length > 0 && !isLength(entry.term)) continue;
    else if (kind === 'word') {
      if (token.introduces) break;
      if (isSpeck(token) || token.bracketed) continue;
      if (!inLabel || ++strangeWords > MAX_STRANGE_WORDS) break;
      entry.strange ||= token.text.length > 2;
    } else if (kind === 'date' || (term && !isEyeName(term) && !isLensStatus(term) && !isSummary(term))) break;
  }
  return index;
}

/** The row's first eye name, after the label's own values, belongs to a table further right. */
function opensNextTable({ values }: Entry, name: Token): boolean {
  const isFirstName = name.row.tokens.find(({ term }) => isEyeName(term)) === name;
  return isFirstName && values.length > 1 && before(name)?.phrase !== name.phrase && after(name)?.kind === 'number';
}

/** "Axial length (AL)", "K1 (flat)", "ACD (AQD)", "K (steep)": the later word decides. */
function restates(entry: Entry, token: Token): boolean {
  const term = token.term as MeasureTerm;
  const narrows =
    (entry.term === 'meanK' && (term === 'K1' || term === 'K2')) || (entry.term === 'ACD' && term === 'AQD');
  if (entry.term === 'flatAxis' && term === 'K2' && before(token)?.kind === 'slash') {
    entry.term = 'bothAxes';
    return true;
  }
  if (term === entry.term) return token.bracketed || token.text !== entry.label.text;
  if (narrows && token.bracketed) entry.term = term;
  if (entry.term === 'axis' && token.bracketed && /^K[12]$/.test(term))
    entry.term = term === 'K1' ? 'flatAxis' : 'steepAxis';
  return token.bracketed;
}

/** Text layers and OCR both lose the Δ of "ΔK: -1.26 D". */
function restoreDelta(entry: Entry): void {
  if (!/^-[0-3][.,]/.test(entry.values[0]?.text ?? '')) return;
  if (entry.label.text === 'k') entry.term = 'cylinder';
  if (entry.label.text === 'pk') entry.term = 'posteriorCylinder';
}

/** One label may stand for several quantities: "CCT + AqD = 0.545 + 2.95 = 3.50 mm", "Axis K1/K2 41° / 131°". */
export function splitCompound(entry: Entry): Entry[] {
  const inTurn = (...terms: MeasureTerm[]): Entry[] =>
    terms.map((term, place) => ({
      ...entry,
      term,
      values: entry.values.filter((_, at) => at % terms.length === place),
    }));
  if (entry.term === 'bothAxes') return entry.values.length % 2 === 0 ? inTurn('flatAxis', 'steepAxis') : [];
  if (entry.term !== 'summedACD') return [entry];
  const [first = 0, second = 0, sum = 0] = entry.values.map(({ value }) => value);
  const isSum = entry.values.length % 3 === 0 && [first, second].some((part) => part < 1 || part > 100) && !(sum < 1);
  if (!isSum) return inTurn('ACD');
  return entry.label.text.startsWith('cct') ? inTurn('CCT', 'AQD', 'ACD') : inTurn('AQD', 'CCT', 'ACD');
}
