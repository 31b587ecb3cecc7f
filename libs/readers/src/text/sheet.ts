import type { Rect, Word } from '#pages';
import type { ReportPage } from '../plugin.js';
import { fold } from '../vocabulary/lookup.js';
import { LENS, type Vocabulary } from '../vocabulary/languages.js';
import { isMeasure } from '../vocabulary/terms.js';
import { gapX, gapY } from './geometry.js';
import { linesOf, spanOf } from './lines.js';
import { mendEyeNames, mendFlatK, mendFootnotedLabels, mendTwinLabels } from './ocr-slips.js';
import { after, before, isInSentence, printedBefore, tokenise, type Row, type Token } from './tokens.js';

/** A page, or one report on it, whose words are sorted into rows and looked up in the vocabulary. */
export interface Sheet extends ReportPage {
  rows: Row[];
  tokens: Token[];
  /** Where maps, scales and dials stand, whose words were left out. */
  figures: Rect[];
}

/** `own` are the words of the device that printed it, once that is known. */
export function sheetOf(page: Omit<ReportPage, 'text'> & Partial<Sheet>, words: Word[], own?: Vocabulary): Sheet {
  const { number, width, height, source, figures = [] } = page;
  const byOcr = source === 'ocr';
  const rows = linesOf(byOcr ? mendEyeNames(words) : words).map((line, index) =>
    tokenise(line, index, byOcr && !line.words.every(({ word }) => word.inTextLayer), own),
  );
  const tokens = rows.flatMap((row) => row.tokens);
  settleAmbiguousTerms(tokens);
  if (byOcr) {
    rows.forEach(mendTwinLabels);
    mendFlatK(tokens);
    mendFootnotedLabels(tokens);
  }
  return { number, width, height, source, words, rows, tokens, figures, text: rows.map((row) => row.text).join('\n') };
}

/** The text without its sentences, even one as short as "Please book a Pentacam". A name in those identifies nothing. */
export function formTextOf({ rows }: Sheet): string {
  const isKept = ({ tokens }: Row, index: number): boolean =>
    !tokens.some((token, at) => token.phrase === index && tokens[at - 1]?.phrase !== index && isInSentence(token, 2));
  return rows
    .map((row) =>
      row.text
        .split('\t')
        .filter((_, index) => isKept(row, index))
        .join('\t'),
    )
    .join('\n');
}

/** Where a text is first printed. */
export function placeOf(text: string, { rows }: Sheet): Rect | undefined {
  const row = rows.find((other) => fold(other.text).includes(fold(text)));
  const start = row ? fold(row.text).indexOf(fold(text)) : 0;
  return row && spanOf(row, start, start + text.length).rect;
}

function settleAmbiguousTerms(tokens: Token[]): void {
  // LA is the left eye in German, where RA is the right one, and the axial length in French and Spanish.
  const isGerman = tokens.some(({ text, term }) => term === 'right' && /^(ra|recht.*)$/.test(text));
  for (const token of tokens) {
    if (token.text === 'la' && token.term === 'left' && !isGerman) token.term = 'AL';
  }
  // "SNR (AL)" is no axial length.
  for (const token of tokens.filter(({ term }) => isMeasure(term))) {
    if (before(token)?.term === 'spread' && /\($/.test(printedBefore(token))) token.term = 'spread';
  }
  // "Length" is the axial length under a title that says so.
  for (const token of tokens.filter(({ text, kind }) => text === 'length' && kind === 'word')) {
    const isTitle = ({ term, rect }: Token): boolean =>
      term === 'AL' &&
      rect.y < token.rect.y &&
      gapY(rect, token.rect) < 1.5 * rect.height &&
      gapX(rect, token.rect) < 0;
    if (token.inPhrase[0] === token && tokens.some(isTitle)) Object.assign(token, { kind: 'term', term: 'AL' });
  }
  // "Lens" is the lens thickness where it stands in line with the other lengths, and else names an implant.
  if (tokens.some(({ term }) => term === 'LT')) return;
  const depths = tokens.filter(({ term }) => term === 'ACD');
  for (const token of tokens.filter(({ text }) => LENS.test(text))) {
    const { rect, row } = token;
    const isInLine = depths.some(
      (depth) => depth.row === row || (gapX(depth.rect, rect) < 0 && gapY(depth.rect, rect) < 2.5 * rect.height),
    );
    if (isInLine && !(after(token)?.kind === 'word' && after(token)?.phrase === token.phrase))
      Object.assign(token, { kind: 'term', term: 'LT' });
  }
}
