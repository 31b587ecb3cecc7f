import { centreY, gapX, gapY, rightOf } from '../text/geometry.js';
import { before, isWord, unitAfter, type Token } from '../text/tokens.js';
import { fitsLabel, looksMeasured, type Cell } from './cells.js';

// Lens tables, colour scales and maps put numbers of a plausible size level with a label that is not theirs.

const NEIGHBOURING_ROWS = 5;
/** Under this, a second length in a row is a deviation or a difference. */
const MIN_SECOND_LENGTH_MM = 0.5;
/** So many like numbers, within so many heights of the text, make a map, a scale or a table of lenses. */
const SCATTER = { numbers: 3, reach: 7, likeness: 0.25 };

const showsUnit = ({ first, axis }: Cell): boolean =>
  unitAfter(first) !== undefined ||
  (axis !== undefined && (unitAfter(axis.token) !== undefined || before(axis.token)?.kind === 'at'));
/** A bare axis is nearly as good a sign, though any whole number of a map can pass for one. */
const hasUnit = (cell: Cell): boolean => showsUnit(cell) || cell.axis !== undefined;

/** Of several cells beside one label and for one eye, those that could be its value. */
export function withoutStrays<Item extends Cell>(cells: Item[]): Item[] {
  const isPlausible = ({ entry, length }: Item, index: number): boolean =>
    !length || (fitsLabel(entry.term, length.value) && (index === 0 || length.value >= MIN_SECOND_LENGTH_MM));
  const [leader = cells[0] as Item, ...rest] = cells.filter(isPlausible);
  const isLikeLeader = (cell: Item): boolean =>
    showsUnit(leader) ? showsUnit(cell) : !hasUnit(leader) || hasUnit(cell);
  const { phrase } = leader.first;
  return [
    leader,
    ...rest.filter((cell) => isLikeLeader(cell) || cell.first.phrase === phrase || cell.first.kind === 'blank'),
  ];
}

/** A bare number far from its label, past the end of its neighbours: the other cells of its eye. */
export function isAdrift(cell: Cell, neighbours: Cell[]): boolean {
  const { first, entry, rect } = cell;
  if (entry.inColumn || hasUnit(cell) || first.index < entry.label.index || isBesideLabel(first)) return false;
  const sameBlock = neighbours.filter(
    (other) =>
      other.first.row !== first.row &&
      Math.abs(other.first.row.index - first.row.index) <= NEIGHBOURING_ROWS &&
      gapX(other.entry.label.rect, entry.label.rect) < 0,
  );
  return sameBlock.filter((other) => rightOf(other.rect) + 4 * rect.height < rect.x).length > sameBlock.length / 2;
}

/** A bare number among others like it that no label claims, and in no column of its neighbours. */
export function isScattered(cell: Cell, neighbours: Cell[], unclaimed: Token[]): boolean {
  const { first, entry } = cell;
  if (
    showsUnit(cell) ||
    (before(first)?.phrase === entry.label.phrase && first.row === entry.label.row && isBesideLabel(first))
  )
    return false;
  const isLike = (token: Token): boolean => Math.abs(token.value / first.value - 1) < SCATTER.likeness;
  const isNear = ({ rect }: Token): boolean =>
    Math.max(gapX(rect, first.rect), gapY(rect, first.rect)) < SCATTER.reach * first.rect.height;
  const isInLine = (other: Cell): boolean =>
    entry.inColumn
      ? other.entry.label.row === entry.label.row &&
        Math.abs(centreY(other.rect) - centreY(first.rect)) < first.rect.height
      : gapX(other.first.rect, first.rect) < 0;
  const others = unclaimed.filter(
    (token) => token !== first && isLike(token) && isNear(token) && !unitAfter(token) && !isBesideLabel(token),
  );
  return (
    others.length >= SCATTER.numbers &&
    !neighbours.some((other) => other.entry.term !== entry.term && looksMeasured(other) && isInLine(other))
  );
}

function isBesideLabel(number: Token): boolean {
  const previous = before(number);
  if (!previous || (previous.kind === 'number' && previous.phrase !== number.phrase)) return false;
  const isNamed =
    previous.phrase === number.phrase || previous.term !== undefined || isWord(previous) || previous.bracketed;
  return isNamed && gapX(previous.rect, number.rect) < 3 * number.rect.height;
}
