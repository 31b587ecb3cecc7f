import type { EyeSide } from '#biometry';
import type { Report } from '../interpret.js';
import { eyeNamedBy } from '../layout/eye-names.js';
import { groupBy } from '../lists.js';
import type { Quantity } from '../quantities.js';
import { gapX } from '../text/geometry.js';
import { isInSentence, isWord, phraseText, unitAfter, type Token } from '../text/tokens.js';
import { doubted } from '../values/reading.js';
import type { DoubtName } from '../verdict/doubts.js';
import { LENS } from '../vocabulary/languages.js';
import { isEyeName, isLength, isMeasure, type Term } from '../vocabulary/terms.js';
import type { Observation } from './record.js';

// A sentence anywhere in a patient's papers can change what a value means, however plain its label.

/** Words that give no value of ours. */
export type Remark = Token[];
type Subject = Pick<Observation, 'eye' | 'field' | 'value'>;

export const FOOTNOTE_SIGN = '[†‡§*¹²³⁴⁵]+';
/** What a sentence may call a field, besides its label. */
const PLAIN_NAMES: Partial<Record<Quantity, RegExp>> = {
  ACD: /^(depths?|tiefe|profundidade?|profondeur|profondita)$/,
  LT: LENS,
};
const MIN_TOKENS_IN_FULL_LINE = 6;
/** How near to a value another number must be to be taken for its correction. */
const LIKENESS = { named: 0.2, unnamed: 0.05 };

/** The report's phrases of plain words, each with the lines that carry its sentence on. */
export function remarksOn({ layout: { sheet }, readings }: Report): Remark[] {
  const inUse = new Set(readings.flatMap(({ cell }) => (cell ? [cell.entry.label, cell.first] : [])));
  const all = [...groupBy(sheet.tokens, ({ row, phrase }) => `${row.index} ${phrase}`).values()];
  const phrases = all.filter((phrase) => !phrase.some((token) => inUse.has(token)));
  const remarks: Remark[] = [];
  for (const phrase of phrases) {
    const { row, rect } = phrase[0] as Token;
    const isBrokenOffAbove = (remark: Remark): boolean => {
      const last = remark.at(-1) as Token;
      const isAbove = last.row.index === row.index - 1 && gapX((remark[0] as Token).rect, rect) < 2 * rect.height;
      return isAbove && last.inPhrase.length > MIN_TOKENS_IN_FULL_LINE && !/[.!?]$/.test(phraseText(last));
    };
    const open = remarks.findLast(isBrokenOffAbove);
    if (open) open.push(...phrase);
    else if (phrase.some(isWord) || isTerse(phrase)) remarks.push(phrase);
  }
  return remarks;
}

/** "† Default", "ACD: internal", "VOID". */
const isTerse = (phrase: Token[]): boolean =>
  new RegExp(`^${FOOTNOTE_SIGN} ?\\p{L}{3}`, 'u').test(phraseText(phrase[0] as Token)) ||
  phrase.some(
    ({ term, introduces }) =>
      term === 'retracted' || term === 'swapped' || (introduces && isLength(term) && phrase.length > 1),
  );

export function withRemarks(observations: Observation[], remarks: Remark[]): Observation[] {
  return observations.map((observation) => {
    const doubts = remarks.flatMap((remark): DoubtName[] => {
      if (observation.field === 'keratometric_index') return retractsAll(remark, observation) ? ['retracted'] : [];
      if (says(remark, 'swapped') && !says(remark, 'supposed')) return ['eyesSwapped'];
      if (!concernsEye(remark, observation.eye)) return [];
      const isNamed = namesField(remark, observation.field);
      if (givesAnother(remark, observation, isNamed, observations)) return ['anotherInRemark'];
      if (isNamed) return doubtsIn(remark, observation, observations);
      return retractsAll(remark, observation) ? ['retracted'] : [];
    });
    return doubted(observation, ...doubts);
  });
}

const says = (remark: Remark, ...terms: Term[]): Term | undefined =>
  remark.find(({ term }) => term && terms.includes(term))?.term;

export function namesField(remark: Remark, field: Quantity): boolean {
  return remark.some(({ term, text }) => {
    if (PLAIN_NAMES[field]?.test(text)) return true;
    if (!/^K\d/.test(field)) return term === (field === 'aqueous_depth' ? 'AQD' : field);
    return term === field.slice(0, 2) || term === 'bothK' || text === 'k' || /^(k|c|qu)erato/.test(text);
  });
}

export function concernsEye(remark: Remark, eye: EyeSide): boolean {
  const named = remark.filter(({ term }) => isEyeName(term)).map(eyeNamedBy);
  return named.length === 0 || named.includes(eye);
}

/** What a remark that is known to be about this value says of it. */
export function doubtsIn(remark: Remark, { field, eye, value }: Subject, all: Subject[]): DoubtName[] {
  const isPrintedToo = (other: Quantity): boolean =>
    all.some((subject) => subject.field === other && subject.eye === eye);
  const origin = says(remark, 'internal', 'posterior', 'AQD', 'external') ?? 'external';
  if (field === 'ACD' && origin !== 'external' && !isPrintedToo('aqueous_depth')) return ['depthFromEndothelium'];
  if (/^K\d/.test(field) && says(remark, 'total', 'totalK') && !isPrintedToo('total_K')) return ['notPlainK'];
  // "CCT 550 µm is assumed" speaks of another number than a measured 541.
  const numbers = remark.filter(({ kind, text }) => kind === 'number' && text.length > 2).map(({ value }) => value);
  if (says(remark, 'assumed') && (numbers.length === 0 || numbers.includes(value))) return ['assumed'];
  return says(remark, 'retracted') && !says(remark, 'supposed') ? ['retracted'] : [];
}

/** A stamp, or a word against one eye. A device's small print on what may be "incorrect" is neither. */
function retractsAll(remark: Remark, { eye }: Subject): boolean {
  if (!says(remark, 'retracted') || remark.some(({ term }) => isMeasure(term) || term === 'supposed')) return false;
  // OCR reads a slanting capital as a small letter now and then.
  const isStamp = remark.length <= 3 && !/\p{Ll}{2}/u.test(phraseText(remark[0] as Token));
  return isStamp || remark.some((name) => isEyeName(name.term) && eyeNamedBy(name) === eye);
}

/** "…its length is 24.40 mm, which replaces the figure overleaf." Only an axial length is known by its size alone. */
function givesAnother(remark: Remark, { field, value }: Subject, isNamed: boolean, all: Subject[]): boolean {
  if (field.endsWith('axis') || (!isNamed && field !== 'AL') || says(remark, 'supposed', 'assumed', 'comparison'))
    return false;
  return remark.some((number) => {
    const other = number.kind === 'number' ? number.value : NaN;
    const isLike = Math.abs(other / value - 1) < LIKENESS[isNamed ? 'named' : 'unnamed'];
    const hasItsForm = field === 'CCT' || (number.decimals === 2 && (isNamed || unitAfter(number) === 'mm'));
    return isLike && hasItsForm && isInSentence(number, 2) && !all.some((subject) => subject.value === other);
  });
}
