import { gapX } from '../layout/geometry.js';
import type { Sheet } from '../layout/sheet.js';
import { isSpeck, phraseOf, type Token } from '../layout/tokens.js';
import { groupBy } from '../lists.js';
import { isLensStatus } from '../vocabulary/terms.js';
import type { Cell } from './cells.js';

const MAX_ROWS_TO_COLUMN_HEAD = 32;

/** The nearest word above a cell, past the other numbers of its column. */
export function columnHead(cell: Cell, { rows }: Sheet): Token | undefined {
  const { index } = cell.first.row;
  const isHead = (token: Token): boolean =>
    (token.kind === 'term' || token.kind === 'word') &&
    !isSpeck(token) &&
    !isLensStatus(token.term) &&
    gapX(token.rect, cell.rect) < 0;
  const isNumberAbove = ({ kind, rect, bracketed }: Token): boolean =>
    kind === 'number' && !bracketed && gapX(rect, cell.rect) < 0;
  return rows
    .slice(Math.max(0, index - MAX_ROWS_TO_COLUMN_HEAD), index)
    .filter(({ tokens }) => !tokens.some(isNumberAbove))
    .flatMap(({ tokens }) => tokens)
    .findLast(isHead);
}

export function isInSummaryColumn(cell: Cell, sheet: Sheet): boolean {
  const head = columnHead(cell, sheet);
  return head !== undefined && (head.term === 'average' || phraseOf(head).some(({ term }) => term === 'chosen'));
}

/** A word such as "Previous" or "Normal" heads a column only if some value under it has a rival beside it. */
export function withoutComparisons<Item extends Cell>(cells: Item[], sheet: Sheet): Item[] {
  if (!sheet.tokens.some(({ term }) => term === 'comparison')) return cells;
  const byHead = groupBy(cells, (cell) => {
    const head = columnHead(cell, sheet);
    return head && phraseOf(head).find(({ term }) => term === 'comparison');
  });
  const others = byHead.get(undefined) ?? [];
  const hasRival = (cell: Cell): boolean => others.some(({ entry }) => entry === cell.entry);
  const dropped = [...byHead].flatMap(([head, under]) => (head && under.some(hasRival) ? under : []));
  return cells.filter((cell) => !dropped.includes(cell));
}
