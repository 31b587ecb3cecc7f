import type { Page, Word } from '#pages';
import type { ReportPage } from '../plugin.js';
import { isMeasure } from '../vocabulary/terms.js';
import { gapX, gapY } from './geometry.js';
import { linesOf } from './lines.js';
import { after, before, phraseOf, tokenise, type Row, type Token } from './tokens.js';

/** A page whose words are sorted into rows and looked up in the vocabulary. */
export interface Sheet extends ReportPage {
  rows: Row[];
  tokens: Token[];
}

export function sheetOf({ number, width, height, source, words }: Page): Sheet {
  const rows = linesOf(source === 'ocr' ? mendLeftEye(words) : words).map((line, index) =>
    tokenise(line, index, source === 'ocr'),
  );
  const tokens = rows.flatMap((row) => row.tokens);
  settleAmbiguousTerms(tokens);
  if (source === 'ocr') {
    rows.forEach(mendTwinLabels);
    mendFlatK(tokens);
  }
  return { number, width, height, source, words, rows, tokens, text: rows.map((row) => row.text).join('\n') };
}

/** The Spanish OI is two of the characters that OCR confuses most. In line with an OD, there is no doubt. */
function mendLeftEye(words: Word[]): Word[] {
  const rightEyes = words.filter(({ text }) => text === 'OD');
  const isInLine = ({ rect }: Word): boolean =>
    rightEyes.some((od) => gapX(od.rect, rect) < 0 || gapY(od.rect, rect) < -rect.height / 2);
  const isAlone = (word: Word): boolean => words.every((other) => other === word || gapY(other.rect, word.rect) > 0);
  const looksLikeOi = (word: Word): boolean =>
    /^([0Oo][Iil!|]|[Oo]1)$/.test(word.text) || (word.text === '01' && isAlone(word));
  return words.map((word) => (looksLikeOi(word) && isInLine(word) ? { ...word, text: 'OI' } : word));
}

function settleAmbiguousTerms(tokens: Token[]): void {
  // LA is the left eye in German, where RA is the right one, and the axial length in French and Spanish.
  const isGerman = tokens.some(({ text, term }) => term === 'right' && /^(ra|recht.*)$/.test(text));
  for (const token of tokens) {
    if (token.text === 'la' && token.term === 'left' && !isGerman) token.term = 'AL';
  }
  // "Length" is the axial length under a title that says so.
  for (const token of tokens.filter(({ text, kind }) => text === 'length' && kind === 'word')) {
    const isTitle = ({ term, rect, row }: Token): boolean =>
      term === 'AL' && row.index === token.row.index - 1 && gapX(rect, token.rect) < 0;
    if (phraseOf(token)[0] === token && tokens.some(isTitle)) Object.assign(token, { kind: 'term', term: 'AL' });
  }
  // "Lens" is the lens thickness where it stands in line with the other lengths, and else names an implant.
  if (tokens.some(({ term }) => term === 'LT')) return;
  const depths = tokens.filter(({ term }) => term === 'ACD');
  for (const token of tokens.filter(({ text }) => text === 'lens')) {
    const { rect, row } = token;
    const isInLine = depths.some(
      (depth) => depth.row === row || (gapX(depth.rect, rect) < 0 && gapY(depth.rect, rect) < 2.5 * rect.height),
    );
    if (isInLine && !(after(token)?.kind === 'word' && after(token)?.phrase === token.phrase)) token.term = 'LT';
  }
}

/** An unknown word that is one letter off the other eye's label, in the same row, is that label misread. */
function mendTwinLabels({ tokens }: Row): void {
  const labels = tokens.filter(({ term }) => isMeasure(term));
  const mayBeLabel = (word: Token): boolean =>
    word.kind === 'word' && after(word)?.kind !== 'word' && before(word)?.kind !== 'word';
  for (const word of tokens.filter(mayBeLabel)) {
    const twins = labels.filter(
      ({ text, rect }) => differsByOneLetter(text, word.text) && gapX(rect, word.rect) > 10 * rect.height,
    );
    const [twin] = twins;
    if (twin && twins.length === 1 && labels.filter(({ term }) => term === twin.term).length === 1) {
      Object.assign(word, { kind: 'term', term: twin.term });
    }
  }
}

/** A "K" that is followed by K2, and level with the other eye's K1, has lost its 1. */
function mendFlatK(tokens: Token[]): void {
  for (const label of tokens.filter(({ text, term }) => text === 'k' && term === 'meanK')) {
    const { row, rect } = label;
    const labels = row.tokens.filter(({ term }) => isMeasure(term));
    const isUnder = (other: Token): boolean =>
      gapX(other.rect, rect) < 0 && other.row.index > row.index && gapY(other.rect, rect) < 1.5 * rect.height;
    const next = [labels[labels.indexOf(label) + 1], tokens.find(isUnder)];
    const hasTwin =
      labels.filter(({ term }) => term === 'K1').length === 1 && labels.filter(({ text }) => text === 'k').length === 1;
    if (hasTwin && next.some((other) => other?.term === 'K2')) label.term = 'K1';
  }
}

function differsByOneLetter(label: string, word: string): boolean {
  if (label.length < 2 || label.length !== word.length || /\d/.test(label)) return false;
  return [...label].filter((letter, index) => letter !== word[index]).length === 1;
}
