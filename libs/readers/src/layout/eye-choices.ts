import { distinct } from '../lists.js';
import { isEyeName, isLength } from '../vocabulary/terms.js';
import { gapX } from './geometry.js';
import type { Sheet } from './sheet.js';
import { after, before, type Token } from './tokens.js';

// Both eyes named side by side are not always the heads of two columns.

const EMPTY_BOX = /(?:[☐□○◯]|\[ \]|\( \)) ?$/;
const TICKED_BOX = /(?:[☒☑✓✔■●◉]|\[[xX]\]|\([xX]\)) ?$/;

export const isUnticked = ({ row, start }: Token): boolean => EMPTY_BOX.test(row.text.slice(0, start));
const isTicked = ({ row, start }: Token): boolean => TICKED_BOX.test(row.text.slice(0, start));

/** Of "Eye: ☐ Right ☒ Left" only the ticked name counts, and neither where the tick cannot be read. */
export function isNotChosen(name: Token, { rows }: Sheet): boolean {
  const { row } = name;
  const names = row.tokens.filter(({ term }) => isEyeName(term));
  const rival = names.find(({ term, rect }) => term !== name.term && gapX(rect, name.rect) < 8 * rect.height);
  if (!rival) return false;
  if (isTicked(name)) return isTicked(rival);
  if (isTicked(rival) || isUnticked(name) || isUnticked(rival)) return true;

  const lead = row.tokens.slice(0, names[0]?.index);
  const isQuestion = lead.some(({ introduces }) => introduces);
  const below = rows.slice(row.index + 1, row.index + 4).flatMap(({ tokens }) => tokens);
  const numberUnder = (head: Token): Token[] =>
    below.filter(({ kind, rect }) => kind === 'number' && gapX(rect, head.rect) < 0).slice(0, 1);
  const columns = distinct([name, rival].flatMap(numberUnder)).length;
  return isQuestion && columns < (lead.some(({ term }) => term === 'eye') ? 2 : 1);
}

/** The names of "OD / OS", where it heads values such as "23.45 / 23.61". */
export function slashedNames({ tokens, rows }: Sheet): [Token, Token] | null {
  const first = tokens.find((token) => isEyeName(token.term) && after(token)?.kind === 'slash');
  const second = first && after(first, 2);
  if (!first || !second || !isEyeName(second.term) || second.term === first.term) return null;
  const pairs = rows
    .slice(first.row.index + 1)
    .filter((row) => row.tokens.some(({ term }) => isLength(term)) && onlySlashIn(row.tokens));
  return pairs.length >= 2 ? [first, second] : null;
}

export function onlySlashIn(tokens: Token[]): Token | undefined {
  const followsValue = (slash: Token): boolean => ['number', 'unit', 'blank'].includes(before(slash)?.kind ?? '');
  const [slash, another] = tokens.filter((token) => token.kind === 'slash' && !token.bracketed && followsValue(token));
  return another ? undefined : slash;
}
