import type { Page } from '#pages';
import type { ReportPage } from '../plugin.js';
import { gapX, gapY } from './geometry.js';
import { linesOf } from './lines.js';
import { after, tokenise, type Row, type Token } from './tokens.js';

/** A page whose words are sorted into rows and looked up in the vocabulary. */
export interface Sheet extends ReportPage {
  rows: Row[];
  tokens: Token[];
}

export function sheetOf({ number, width, height, source, words }: Page): Sheet {
  const rows = linesOf(words).map((line, index) => tokenise(line, index, source === 'ocr'));
  const tokens = rows.flatMap((row) => row.tokens);
  settleAmbiguousTerms(tokens);
  return { number, width, height, source, words, rows, tokens, text: rows.map((row) => row.text).join('\n') };
}

function settleAmbiguousTerms(tokens: Token[]): void {
  // LA is the left eye in German, where RA is the right one, and the axial length in French and Spanish.
  const isGerman = tokens.some(({ text, term }) => term === 'right' && /^(ra|recht.*)$/.test(text));
  for (const token of tokens) {
    if (token.text === 'la' && token.term === 'left' && !isGerman) token.term = 'AL';
  }
  // "Lens" is the lens thickness where it stands in line with the other lengths, and else names an implant.
  if (tokens.some(({ term }) => term === 'LT')) return;
  const depths = tokens.filter(({ term }) => term === 'ACD');
  for (const token of tokens.filter(({ text }) => text === 'lens')) {
    const { rect, row } = token;
    const isInLine = depths.some(
      (depth) => depth.row === row || (gapX(depth.rect, rect) < 0 && gapY(depth.rect, rect) < 2.5 * rect.height),
    );
    if (isInLine && after(token)?.kind !== 'word') token.term = 'LT';
  }
}
