import type { Word } from '#pages';
import { termAt } from '../vocabulary/lookup.js';
import { isLength, isMeasure } from '../vocabulary/terms.js';
import { gapX, gapY } from './geometry.js';
import { after, before, isInSentence, type Row, type Token } from './tokens.js';

/** OCR gives a zero for the O of a heading, and the Spanish OI is two of the characters that it confuses most. */
export function mendEyeNames(words: Word[]): Word[] {
  const isAlone = (word: Word, reach: number): boolean =>
    words.every((other) => other === word || gapY(other.rect, word.rect) > 0 || gapX(other.rect, word.rect) > reach);
  const mended = words.map((word) =>
    /^([0Q][DS]|O5|o[ds])$/.test(word.text) && isAlone(word, 0.9 * word.rect.height)
      ? { ...word, text: /d/i.test(word.text) ? 'OD' : 'OS' }
      : word,
  );
  const isInLineWithOd = ({ rect }: Word): boolean =>
    mended.some((od) => od.text === 'OD' && (gapX(od.rect, rect) < 0 || gapY(od.rect, rect) < -rect.height / 2));
  return mended.map((word, index) => {
    const looksLikeOi =
      /^([0Oo][Iil!|]|[Oo]1)$/.test(word.text) || (word.text === '01' && isAlone(words[index] ?? word, Infinity));
    return looksLikeOi && isInLineWithOd(word) ? { ...word, text: 'OI' } : word;
  });
}

/** OCR joins a raised digit to its label: "ACD1". The footnote that begins with it tells this from a lens's name. */
export function mendFootnotedLabels(tokens: Token[]): void {
  for (const token of tokens.filter(({ kind, text }) => kind === 'word' && /^[a-z]{2,3}\d$/.test(text))) {
    const [text, digit, end] = [token.text.slice(0, -1), token.text.slice(-1), token.end - 1];
    const term = termAt(text.toUpperCase(), text, 0, false)?.term;
    const isItsNote = (mark: Token): boolean =>
      mark.text === digit && mark.index === 0 && mark.rect.y > token.rect.y && isInSentence(mark, 2);
    if (isLength(term) && tokens.some(isItsNote)) Object.assign(token, { kind: 'term', term, text, end });
  }
}

/** An unknown word that is one letter off the other eye's label, in the same row, is that label misread. */
export function mendTwinLabels({ tokens }: Row): void {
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
export function mendFlatK(tokens: Token[]): void {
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
