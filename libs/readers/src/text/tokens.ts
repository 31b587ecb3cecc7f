import type { Rect } from '#pages';
import type { Vocabulary } from '../vocabulary/languages.js';
import { fold, termAt } from '../vocabulary/lookup.js';
import { isMeasure, type Term } from '../vocabulary/terms.js';
import { spanOf, type Line } from './lines.js';

export type Unit = 'mm' | 'um' | 'D' | '°';

/** `word` is one that we do not know; `blank` a device's dashes for "not measured"; `mark` its ! or *. */
export type TokenKind = 'term' | 'word' | 'number' | 'unit' | 'at' | 'slash' | 'blank' | 'mark' | 'date';

export interface Token {
  kind: TokenKind;
  /** As `fold` gives it. */
  text: string;
  term?: Term;
  unit?: Unit;
  /** NaN, and 0, for what is no number. */
  value: number;
  decimals: number;
  rect: Rect;
  confidence: number;
  row: Row;
  /** Its place in `row.tokens`, and in `row.text`. */
  index: number;
  start: number;
  end: number;
  /** Tokens with no wide gap between them share a phrase. */
  phrase: number;
  inPhrase: Token[];
  bracketed: boolean;
  /** A colon or an equals sign follows. */
  introduces: boolean;
}

export interface Row extends Line {
  tokens: Token[];
  /** Its place on the page, from the top. */
  index: number;
}

type Pattern = [kind: TokenKind | null, pattern: RegExp];

/** A null kind is passed over. The first that matches wins. */
const DIGIT_PATTERNS: Pattern[] = [
  ['date', /\d{1,4}([./-])\d{1,2}\1\d{2,4}(?![.,]?\d)|\d{1,2}:\d\d(:\d\d)?(?![\d.,]| ?(mm|d))/y],
  // A range of normal values, or a tolerance.
  [null, /\d+(?:[.,]\d+)? ?[-~] ?\d+[.,]\d+(?= ?(?:mm|um|d)?(?:[\t)\]]|$))|\d{3} ?[-~] ?\d{3}\b/y],
  ['number', /\d\d?[.,]\d\d(?=\d\d?[.,]\d)|1\. 3\d{2,3}\b|\d+(?:[.,]\d+|\. \d\d?(?![.,]?\d)| \.\d+)?/y],
];
const SIGN_PATTERNS: Pattern[] = [
  ['mark', /\( ?[!*1li|] ?\)|[!*](?!\*)/y],
  // The range that a form accepts: "(12~38 mm)".
  [null, /\(-?\d+(?:[.,]\d+)? ?[-~] ?\d+(?:[.,]\d+)? ?(?:mm|um|d|°)?\)/y],
  // Units that stand before their values, however OCR has mangled them: "[D/mm/°]".
  [null, /[[(](?:d|dpt|mm|[up]m)(?:\/(?:d|dpt|mm|°|deg)?)+[^\][)\t.,]?[\])]|[[(]?(?:d\/mm|mm\/d)\/?°?\]?/y],
  [null, /(?:±|\+\/-) ?\d+(?:[.,]\d+)?|[φøф⌀] ?\d(?:[.,]\d)?/y],
  ['number', /[+-]\d+(?:[.,]\d+|\. \d\d?(?![.,]?\d))?/y],
  // A rule, on a printer that draws none.
  [null, /-{6,}/y],
  ['blank', /-+(?:[.,]-+)?(?= ?(?:\t|$|mm|um|d\b))|-{2,}|\*{2,}|n\/a\b|n\.a\.|err(?:or?|eur|ore)\b/y],
  ['unit', /°/y],
  ['at', /[@×®©]/y],
  ['slash', /\//y],
];
const UNIT = /(?:mm|[up]m|microns?|dpt|dptr|дптр|diopt[a-z]*|deg(?:rees)?|d)(?![a-z])|[毫微]米/y;
const UNIT_AFTER_NUMBER = /mm|[up]m|rnm|mrn|dpt|d(?=a?x(?![a-z])|[tap]?k[12:]|sd|[qa]\d)/y;
const AT = /(?:x(?=\s?\d)|(?:at|a)(?= ?\d)(?!\d ?[:=]))/y;
const WORD = /\p{L}[\p{L}\p{M}]*(?:\d(?![\d.,]))?/uy;
const BRACKETS = /[([][^([\t]*[)\]]/y;
const TICKS = '✓✔√';
const IDEOGRAPH = /\p{Script=Han}/u;

export function tokenise(line: Line, index: number, byOcr: boolean, own?: Vocabulary): Row {
  const row: Row = { text: line.text, y: line.y, height: line.height, words: line.words, index, tokens: [] };
  const plain = byOcr ? mendDigits(fold(line.text.replace(/\b[1l]D(?= ?:)/g, 'ID'))) : fold(line.text);
  const phrases: Token[][] = [];
  let [at, phrase, bracketed] = [0, 0, false];

  const matches = (pattern: RegExp): number => {
    pattern.lastIndex = at;
    return pattern.test(plain) ? pattern.lastIndex : 0;
  };
  const take = (kind: TokenKind | null, end: number, term?: Term): void => {
    if (kind) {
      const text = plain.slice(at, end);
      const unit = kind === 'unit' ? unitOf(text) : undefined;
      const value = kind === 'number' ? Number(text.replace(',', '.').replace(' ', '')) : NaN;
      const decimals = /[.,] ?(\d+)$/.exec(text)?.[1]?.length ?? 0;
      const inPhrase = (phrases[phrase] ??= []);
      const place = { row, index: row.tokens.length, start: at, end, phrase, inPhrase, bracketed, introduces: false };
      const token = { kind, text, term, unit, value, decimals, ...spanOf(line, at, end), ...place };
      row.tokens.push(token);
      inPhrase.push(token);
    }
    at = end;
  };
  const takeFirst = (patterns: Pattern[]): boolean =>
    patterns.some(([kind, pattern]) => {
      const end = matches(pattern);
      if (end) take(kind, end);
      return end > 0;
    });
  // OCR reads a round icon that touches a label as its first letter.
  const followsIcon = (): boolean => {
    const label = /[oq]/.test(plain.charAt(at)) ? termAt(line.text, plain, at + 1, false) : null;
    return label !== null && isMeasure(label.term) && label.end - at > 3;
  };
  const takeLetters = (): void => {
    const previous = row.tokens.at(-1);
    const afterValue = previous?.kind === 'number' || previous?.kind === 'unit';
    const unitEnd = matches(UNIT) || (previous?.kind === 'number' ? matches(UNIT_AFTER_NUMBER) : 0);
    const known = termAt(line.text, plain, at, byOcr, own);
    if (unitEnd && (!known || known.end <= unitEnd || (previous?.kind === 'number' && previous.end >= at - 1))) {
      take('unit', unitEnd);
    } else if (afterValue && matches(AT)) take('at', matches(AT));
    else if (known) take('term', known.end, known.term);
    else if (byOcr && followsIcon()) at++;
    else take('word', IDEOGRAPH.test(plain.charAt(at)) ? at + 1 : latinEnd(plain, at, matches(WORD)));
  };

  while (at < plain.length) {
    const character = plain.charAt(at);
    if (character === ' ') at++;
    else if (character >= '0' && character <= '9') takeFirst(DIGIT_PATTERNS);
    else if (TICKS.includes(character)) take('term', at + 1, 'chosen');
    else if (character !== '\t' && takeFirst(SIGN_PATTERNS)) continue;
    else if (/\p{L}/u.test(character)) takeLetters();
    else {
      const previous = row.tokens.at(-1);
      if (character === '\t') phrase++;
      if ('([)]\t'.includes(character)) bracketed = matches(BRACKETS) > 0;
      if (previous && ':='.includes(character)) previous.introduces = true;
      at++;
    }
  }
  return row;
}

function latinEnd(plain: string, start: number, end: number): number {
  const ideograph = plain.slice(start, end).search(IDEOGRAPH);
  return ideograph > 0 ? start + ideograph : Math.max(end, start + 1);
}

/** OCR puts letters for digits and digits for letters: "4l.5O", "1D:", "Date 0f". It also reads I as l: "lnt". */
function mendDigits(plain: string): string {
  return plain
    .replace(/(?<![a-z])[l1](?=nt(?:\b|ern)|ol\b|ndex)/g, 'i')
    .replace(/(?<=[a-z] )0(?=f )|(?<=[a-z]{3})0(?=[a-z]{2})/g, 'o')
    .replace(/(?<=\d[.,]?)[ol](?=[.,]?\d)|(?<=[\s=:])l(?=[.,]\d)|(?<=\d[.,]\d)[ol](?![a-ce-z])/g, (letter) =>
      letter === 'o' ? '0' : '1',
    );
}

function unitOf(text: string): Unit {
  if (text === '°' || text.startsWith('deg')) return '°';
  if (/^([up]m|micron|微)/.test(text)) return 'um';
  return /^[dд]/.test(text) ? 'D' : 'mm';
}

export const before = (token: Token, steps = 1): Token | undefined => token.row.tokens[token.index - steps];
export const after = (token: Token, steps = 1): Token | undefined => token.row.tokens[token.index + steps];

/** The unit printed straight after a number. */
export function unitAfter(token: Token): Unit | undefined {
  const next = after(token);
  // A lone ring further along the row is an icon or a speck.
  return next?.unit === '°' && next.phrase !== token.phrase ? undefined : next?.unit;
}

/** A stray letter, as OCR makes of an icon, a rule or a speck. */
export const isSpeck = (token: Token): boolean => token.kind === 'word' && token.text.length === 1;

export const isValue = ({ kind }: Token): boolean => kind === 'number' || kind === 'blank';
export const isWord = (token: Token): boolean => token.kind === 'word' && !isSpeck(token);
export const printedOf = ({ row, start, end }: Token): string => row.text.slice(start, end);
export const printedBefore = ({ row, start }: Token): string => row.text.slice(0, start);
export const printedAfter = ({ row, end }: Token): string => row.text.slice(end);

/** The token's phrase as it is printed. */
export function phraseText(token: Token): string {
  return token.row.text.split('\t')[token.phrase] ?? '';
}

/** Running text and not a form's labels: it has several plain words of its own, or a few and a full stop. */
export function isInSentence(token: Token, plainWords = 3): boolean {
  const words = token.inPhrase.filter(({ kind, bracketed }) => kind === 'word' && !bracketed);
  if (words.length < 2) return false;
  const plain = words.filter((word) => /\p{Ll}/u.test(word.row.text.charAt(word.start)));
  return plain.length >= plainWords || (words.length > 2 && /[\p{L}\d][.!?。]$/u.test(phraseText(token)));
}

/** None, unless it is a date with a whole year. */
export const yearOf = ({ kind, text }: Token): number[] =>
  (kind === 'date' && /(19|20)\d\d/.exec(text)?.slice(0, 1).map(Number)) || [];
