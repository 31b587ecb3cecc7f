import type { Rect } from '#pages';
import { bottomOf, gapX, gapY, rightOf, union } from '../layout/geometry.js';
import type { Sheet } from '../layout/sheet.js';
import { after, before, unitAfter, type Row, type Token } from '../layout/tokens.js';
import { isLength } from '../vocabulary/terms.js';
import { isPlausibleLength, type Cell } from './cells.js';

// Lens tables, colour scales and maps put numbers of a plausible size level with a label that is not theirs.

const NEIGHBOURING_ROWS = 5;
/** Under this, a second length in a row is a deviation or a difference. */
const MIN_SECOND_LENGTH_MM = 0.5;

const showsUnit = ({ first, axis }: Cell): boolean =>
  unitAfter(first) !== undefined ||
  (axis !== undefined && (unitAfter(axis.token) !== undefined || before(axis.token)?.kind === 'at'));
/** A bare axis is nearly as good a sign, though any whole number of a map can pass for one. */
const hasUnit = (cell: Cell): boolean => showsUnit(cell) || cell.axis !== undefined;

/** Of several cells beside one label and for one eye, those that could be its value. */
export function withoutStrays<Item extends Cell>(cells: Item[]): Item[] {
  const [first] = cells;
  if (!first || cells.length < 2) return cells;
  const { term } = first.entry;
  const plausible = cells.filter(
    ({ length }, index) =>
      !length ||
      !isLength(term) ||
      (isPlausibleLength(term, length.value) && (index === 0 || length.value >= MIN_SECOND_LENGTH_MM)),
  );
  const [leader = first, ...rest] = plausible;
  return [
    leader,
    ...rest.filter(
      (cell) =>
        !hasUnit(leader) ||
        (showsUnit(leader) ? showsUnit(cell) : hasUnit(cell)) ||
        cell.first.phrase === leader.first.phrase ||
        cell.first.kind === 'blank',
    ),
  ];
}

/** A bare number far from its label, when the label's own place is empty. `neighbours` are the other cells of its eye. */
export function isAdrift(cell: Cell, neighbours: Cell[], { rows }: Sheet): boolean {
  const { first, entry, rect } = cell;
  const { label } = entry;
  const previous = before(first);
  if (entry.inColumn || hasUnit(cell) || first.index < label.index || !previous) return false;
  if (rect.x - rightOf(previous.rect) < 3 * rect.height) return false;

  const isNear = (row: Row): boolean => row !== first.row && Math.abs(row.index - first.row.index) <= NEIGHBOURING_ROWS;
  const sameBlock = neighbours.filter(
    (other) => isNear(other.first.row) && gapX(other.entry.label.rect, label.rect) < 0,
  );
  const endEarlier = sameBlock.filter((other) => rightOf(other.rect) + 4 * rect.height < rect.x);
  if (endEarlier.length > sameBlock.length / 2) return true;

  const isUnlabelledNumber = ({ tokens }: Row): boolean =>
    tokens.every(({ kind }) => kind === 'number') && tokens.some((token) => gapX(token.rect, first.rect) < 0);
  return rows.filter(isNear).filter(isUnlabelledNumber).length >= 2 && sameBlock.every((other) => !other.axis);
}

/** The areas that columns headed "IOL (D)" or "Ref (D)" take up, down to their last bare number. */
export function lensColumnsOf({ rows, tokens }: Sheet): Rect[] {
  return tokens.flatMap((head) => {
    const unit = after(head);
    if (!/^(iol|lio|ref)$/.test(head.text) || unit?.unit !== 'D') return [];
    const top = union([head.rect, unit.rect]);
    let column = top;
    for (const row of rows.slice(head.row.index + 1)) {
      if (row.y - bottomOf(column) > 2 * top.height) break;
      const under = row.tokens.filter(({ rect }) => gapX(rect, top) < 0);
      if (under.some((token) => token.kind !== 'number' || unitAfter(token) === 'mm')) break;
      column = union([column, ...under.map(({ rect }) => rect)]);
    }
    return [column];
  });
}

export function isInLensTable({ rect }: Token, columns: Rect[]): boolean {
  return columns.some((column) => gapX(column, rect) < 0 && gapY(column, rect) < -rect.height / 2);
}
