import { sql, type Sql } from '../store/sql.js';

// Words are cut and folded here, not by Postgres, whose rules change with the database's locale.

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}`;
export const WORD = new RegExp(`[${UNSPACED}]|(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}])+`, 'gu');
const MAX_WORD_LENGTH = 100;

/** Without case or accents, which OCR drops anyway. */
export function fold(word: string): string {
  return word
    .normalize('NFKD')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toLowerCase()
    .slice(0, MAX_WORD_LENGTH);
}

export function wordsOf(text: string): string[] {
  return (text.match(WORD) ?? []).map(fold).filter(Boolean);
}

/** A cut can split a character in two, and strict JSON decoders refuse the halves. */
export function withoutHalves(text: string): string {
  return text.replace(/\p{Cs}/gu, '');
}

export const TEXT_LOOKUPS = ['icontains', 'iexact', 'istartswith', 'iendswith'] as const;
export type TextLookup = (typeof TEXT_LOOKUPS)[number];

/** Ignores case in every script. */
export function textMatches(column: Sql, lookup: TextLookup, text: string): Sql {
  const pattern = [...text].map((character) => {
    const cases = [...new Set([character, character.toLowerCase(), character.toUpperCase()])];
    if (cases.length > 1) return `[${cases.filter((each) => [...each].length === 1).join('')}]`;
    return character.replace(/[^\w\s\P{ASCII}]/u, '\\$&');
  });
  const start = lookup === 'iexact' || lookup === 'istartswith' ? '^' : '';
  const end = lookup === 'iexact' || lookup === 'iendswith' ? '$' : '';
  return sql`${column} ~ ${start + pattern.join('') + end}`;
}
