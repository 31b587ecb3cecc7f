import type { EyeSide } from '#biometry';
import { eyeNamedBy } from '../layout/eye-names.js';
import { isWanted, type Layout } from '../layout/layout.js';
import { groupBy } from '../lists.js';
import type { Quantity } from '../quantities.js';
import { gapX } from '../text/geometry.js';
import { after, isWord, phraseText, printedAfter, valueOf, type Token } from '../text/tokens.js';
import type { DoubtName } from '../verdict/doubts.js';
import { LENS } from '../vocabulary/languages.js';
import { isEyeName, isLength, type Term } from '../vocabulary/terms.js';
import { doubted, type Reading } from './reading.js';

// A footnote or a sentence can change what a value means, however plain its label.

const SIGN = '[†‡§*¹²³⁴⁵]+';
const MARK_AFTER = new RegExp(String.raw`^(?: ?[[(]?(?:mm|[uµμ]m|D|dpt)[\])]?)? ?(${SIGN}|[tf]\b|(?<! )\d(?![\d.,]))`);
/** What a sentence may call a field, besides its label. */
const PLAIN_NAMES: Partial<Record<Quantity, RegExp>> = {
  ACD: /^(depths?|tiefe|profundidade?|profondeur|profondita)$/,
  LT: LENS,
};

export function withRemarks(readings: Reading[], layout: Layout): Reading[] {
  const remarks = remarksOn(layout);
  return readings.map((reading) => {
    const marks = [reading.token, reading.cell?.entry.label].flatMap((token) => (token && markOn(token)) ?? []);
    const doubts = remarks.flatMap((remark): DoubtName[] => {
      const isFootnote = marks.some((mark) => opensWith(remark, mark, layout.sheet.source === 'ocr'));
      if (!isFootnote && !isAbout(remark, reading)) return [];
      const doubt = doubtIn(remark, reading, readings);
      const isReassuring = remark.some(({ term }) => term === 'external') || marks.every((mark) => /[tf]/.test(mark));
      return doubt ? [doubt] : isFootnote && !isReassuring ? ['footnote'] : [];
    });
    return doubted(reading, ...doubts);
  });
}

/** Whether the words name the value's label, and its eye or none. */
export function isAbout(words: Token[], { field, eye }: { field: Quantity; eye: EyeSide }): boolean {
  const namesField = ({ term, text }: Token): boolean => {
    if (PLAIN_NAMES[field]?.test(text)) return true;
    if (!/^K\d/.test(field)) return term === (field === 'aqueous_depth' ? 'AQD' : field);
    return term === field.slice(0, 2) || term === 'bothK' || text === 'k' || /^(k|c|qu)erato/.test(text);
  };
  return words.some(namesField) && concernsEye(words, eye);
}

export function concernsEye(words: Token[], eye: EyeSide): boolean {
  const named = words.filter(({ term }) => isEyeName(term)).map(eyeNamedBy);
  return named.length === 0 || named.includes(eye);
}

function doubtIn(remark: Token[], { field, eye, value }: Reading, all: Reading[]): DoubtName | null {
  const first = (...terms: Term[]): Term | undefined => remark.find(({ term }) => term && terms.includes(term))?.term;
  const isPrintedToo = (other: Quantity): boolean =>
    all.some((reading) => reading.field === other && reading.eye === eye);
  const origin = first('internal', 'posterior', 'AQD', 'external');
  if (field === 'ACD' && origin && origin !== 'external' && !isPrintedToo('aqueous_depth'))
    return 'depthFromEndothelium';
  if (/^K\d/.test(field) && first('total', 'totalK') && !isPrintedToo('total_K')) return 'notPlainK';
  // "CCT 550 µm is assumed" speaks of another number than a measured 541.
  const numbers = remark.filter(({ kind, text }) => kind === 'number' && text.length > 2).map(valueOf);
  if (first('assumed') && (numbers.length === 0 || numbers.includes(value))) return 'assumed';
  return first('retracted') ? 'retracted' : null;
}

function markOn(token: Token): string | undefined {
  const next = after(token, after(token)?.kind === 'unit' ? 2 : 1);
  const isRaised =
    next?.text.length === 1 && next.phrase === token.phrase && next.rect.height < 0.85 * token.rect.height;
  return MARK_AFTER.exec(printedAfter(token))?.[1] ?? (isRaised && /\w/.test(next.text) ? next.text : undefined);
}

/** OCR reads a dagger as a letter, and not always as the same one. */
function opensWith(remark: Token[], mark: string, byOcr: boolean): boolean {
  const text = phraseText(remark[0] as Token);
  if (byOcr && /^[tf†]$/.test(mark)) return remark.some(({ term }) => term === 'assumed');
  return text.startsWith(mark) && (/\W/.test(mark) ? text[mark.length] !== mark[0] : /^.[ )]/.test(text));
}

/** The phrases with plain words and no value of ours, each with the line that carries its sentence on. */
function remarksOn({ sheet, cells }: Layout): Token[][] {
  const inUse = new Set(cells.filter(isWanted).flatMap(({ entry, first }) => [entry.label, first]));
  const phrases = [...groupBy(sheet.tokens, ({ row, phrase }) => `${row.index} ${phrase}`).values()].filter(
    (phrase) => !phrase.some((token) => inUse.has(token)),
  );
  return phrases
    .filter((phrase) => phrase.some(isWord) || isTerse(phrase))
    .map((phrase) => {
      const { row, rect } = phrase[0] as Token;
      const isBroken = phrase.length > 6 && !/[.!?]$/.test(phraseText(phrase[0] as Token));
      const goesOn = ([next]: Token[]): boolean =>
        next?.row.index === row.index + 1 && gapX(next.rect, rect) < 2 * rect.height;
      return [...phrase, ...((isBroken && phrases.find(goesOn)) || [])];
    });
}

/** "† Default", "ACD: internal". */
const isTerse = (phrase: Token[]): boolean =>
  new RegExp(`^${SIGN} ?\\p{L}{3}`, 'u').test(phraseText(phrase[0] as Token)) ||
  (phrase.length > 1 && phrase.some(({ term, introduces }) => introduces && isLength(term)));
