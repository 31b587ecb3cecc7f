import type { Page } from '#pages';
import type { ReportPage } from '../plugin.js';
import { linesOf } from './lines.js';
import { tokenise, type Row, type Token } from './tokens.js';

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
}
