import type { Rect } from '#pages';
import { around, centreX, gapX, gapY, rightOf, union } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { before, isValue, isWord, unitAfter, type Row, type Token } from '../text/tokens.js';
import { groupBy, minBy } from '../lists.js';
import { isEyeName, isLength, isLensStatus, isMeasure, isSummary, isSurface, type Term } from '../vocabulary/terms.js';
import { entriesInRow, type Entry } from './entries.js';
import { entriesInEyeRows, entriesOverLabels, withTrailingLabels, withWrappedValue } from './label-order.js';

const MAX_COLUMN_ROWS = 14;
/** A word this short under a column's head is its unit, misread. */
const MAX_UNIT_LETTERS = 2;

/** The entries of every row, and those that stand under a label. Some have no values. */
export function entriesOf({ rows }: Sheet): Entry[] {
  const beside = withTrailingLabels(rows.flatMap(entriesInRow)).map((entry) => withWrappedValue(entry, rows));
  const inRows = [...beside, ...entriesInEyeRows(beside, rows)];
  const filled = inRows.filter(({ values }) => values.length > 0);
  const taken = new Set(filled.flatMap(({ values }) => values));
  const heads = beside.filter(({ label }) => !filled.some((entry) => entry.label === label));
  const inColumns =
    entriesOverLabels(heads, rows, taken) ??
    [...groupBy(heads, ({ label }) => label.row)].flatMap(([row, ofRow]) => entriesUnder(row, ofRow, rows, taken));
  return [...inRows, ...inRows.flatMap((entry) => meanBelow(entry, rows)), ...inColumns];
}

/** A label may stand by the first of several single readings, with their mean at the foot. */
function meanBelow(entry: Entry, rows: Row[]): Entry[] {
  if (!isLength(entry.term) || entry.values.length === 0) return [];
  const below = rows.slice(entry.label.row.index + 1, entry.label.row.index + MAX_COLUMN_ROWS);
  const foot = below.find(({ tokens }) => tokens[0]?.kind !== 'number');
  if (foot?.tokens[0]?.term !== 'average') return [];
  const isMeanOf = (mean: Token, reading: Token): boolean =>
    gapX(mean.rect, reading.rect) < 0 && Math.abs(mean.value / reading.value - 1) < 0.1;
  const values = foot.tokens.filter(
    (token) => token.kind === 'number' && entry.values.some((reading) => isMeanOf(token, reading)),
  );
  return [{ ...entry, values, qualifiers: [...entry.qualifiers, 'average'], inColumn: true }];
}

/** Reads down from labels that have no value beside them. */
function entriesUnder(headRow: Row, heads: Entry[], rows: Row[], taken: Set<Token>): Entry[] {
  const columns = columnsOf(headRow, heads);
  const below = rows.slice(headRow.index + 1, headRow.index + 1 + MAX_COLUMN_ROWS);
  const subheads = spanSubheads(columns, below);
  const open = new Set(heads);
  const entries: Entry[] = [];
  /** A table beside this one has labels too, and they end none of these columns. */
  const closes = (token: Token, head: Entry): boolean => {
    const values = entries.flatMap((entry) => (entry.label === head.label ? entry.values : []));
    const isInside = gapX(around([head.label, ...values]), token.rect) < token.rect.height;
    const isRemark = !isValue(token) && !isMeasure(token.term) && isValue(before(token) ?? token);
    return isInside && !isRemark;
  };
  let lastY = headRow.y;
  for (const row of below) {
    if (open.size === 0 || row.y - lastY > 4 * headRow.height) break;
    const cells = new Map<Entry, Token[]>();
    let head: Entry | undefined;
    for (const token of row.tokens) {
      if (!continuesValue(token)) head = headAbove(token, columns);
      if (!head || !open.has(head) || subheads.has(token)) continue;
      const isAnothers = isValue(token) ? taken.has(token) : endsColumn(token);
      if (isValue(token) && !isAnothers && !isLabelled(token, open.size < heads.length))
        cells.set(head, [...(cells.get(head) ?? []), token]);
      else if (isAnothers && closes(token, head)) open.delete(head);
    }
    for (const [head, values] of cells) entries.push(...entryInRow(head, values, entries, below));
    if (row.tokens.some((token) => headAbove(token, columns))) lastY = row.y;
  }
  return entries;
}

function entryInRow(head: Entry, values: Token[], above: Entry[], table: Row[]): Entry[] {
  const first = values[0] as Token;
  const names = rowNamesOf(first, table);
  // Of lengths, "Total" is all readings taken together. Of K it is another quantity.
  if (isLength(head.term) && first.row.tokens.some(({ text }) => text === 'total')) names.push('average');
  // Under a tile whose value has its unit, bare numbers belong to a map or a chart.
  const hasUnits = above.find(({ label }) => label === head.label)?.values.every(unitAfter);
  const isNamed = names.length > 0 || first.row.tokens.some(({ term }) => isEyeName(term));
  if (hasUnits && !isNamed && !values.some(unitAfter)) return [];
  return [{ ...head, values, inColumn: true, qualifiers: [...head.qualifiers, ...names] }];
}

/** "Mean", "Current" or "Previous", before a value or alone in the row above. Two tables side by side each have their own. */
function rowNamesOf(value: Token, table: Row[]): Term[] {
  const isName = ({ term }: Token): boolean => isSummary(term) || term === 'comparison';
  const above = table.find(({ index, tokens }) => index === value.row.index - 1 && tokens.every(isName));
  const isBefore = (token: Token): boolean => isName(token) && token.rect.x < rightOf(value.rect);
  const name =
    [...(above?.tokens ?? []), ...value.row.tokens].findLast(isBefore) ??
    value.row.tokens.find(({ term }) => term === 'chosen' || term === 'comparison');
  const firstValue = value.row.tokens.find((token) => name && isValue(token) && token.rect.x > name.rect.x) ?? value;
  const isNearer = (other: Token): boolean =>
    other.term === name?.term && isBefore(other) && other.rect.x > rightOf(firstValue.rect);
  return name?.term && !table.some(({ tokens }) => tokens.some(isNearer)) ? [name.term] : [];
}

/** The rest of "42.45 D @ 155°", however far it reaches past its head. */
function continuesValue(token: Token): boolean {
  const previous = before(token);
  const isSign = ({ kind }: Token): boolean => kind === 'at' || kind === 'slash';
  return previous?.phrase === token.phrase && (isSign(previous) || isSign(token) || token.kind === 'unit');
}

/** K1 may stand over columns of its own, "D  mm  Axis". Widens each head to its own, and gives those that it took. */
function spanSubheads(columns: Column[], below: Row[]): Set<Token> {
  const isSubhead = ({ kind, term }: Token): boolean => kind === 'unit' || term === 'axis' || isEyeName(term);
  const isOfLength = ({ kind, rect }: Token): boolean =>
    kind === 'unit' && columns.some((column) => isLength(column.head?.term) && gapX(column.rect, rect) < rect.height);
  const firstValues = below.findIndex(({ tokens }) => tokens.some(isValue));
  const row = below.slice(0, Math.min(firstValues, 3)).find(({ tokens }) => tokens.filter(isSubhead).length > 1);
  const groups: Token[][] = [];
  for (const token of row?.tokens.filter((token) => isSubhead(token) && !isOfLength(token)) ?? []) {
    const group = groups.at(-1);
    if (group && !group.some(({ text }) => text === token.text)) group.push(token);
    else groups.push([token]);
  }
  const taken = groups.flatMap((group) => {
    const span = around(group);
    const [column, rival] = columns.filter(({ rect }) => gapX(rect, span) < 0);
    if (!column?.head || rival || group.length < 2) return [];
    column.rect = union([column.rect, { ...span, y: column.rect.y, height: column.rect.height }]);
    return group;
  });
  return new Set(taken);
}

interface Column {
  rect: Rect;
  head: Entry | undefined;
}

function columnsOf(row: Row, heads: Entry[]): Column[] {
  const columns: Column[] = [];
  for (const token of row.tokens) {
    const [head, last] = [heads.find(({ label }) => label === token), columns.at(-1)];
    const isNew =
      head || before(token)?.phrase !== token.phrase || token.term === 'spread' || token.term === 'otherMeasure';
    // A unit far from a length's label heads a column of the next table.
    const isUnit =
      token.kind === 'unit' && !(last && isLength(last.head?.term) && gapX(last.rect, token.rect) > 4 * row.height);
    if (last && (!isNew || isUnit)) last.rect = union([last.rect, token.rect]);
    else columns.push({ rect: token.rect, head });
  }
  return columns;
}

function headAbove(token: Token, columns: Column[]): Entry | undefined {
  const distance = ({ rect }: Column): number =>
    Math.max(gapX(rect, token.rect), 0) + Math.abs(centreX(rect) - centreX(token.rect)) / 4;
  const column = minBy(columns, distance);
  const reach = (columns.length > 2 ? 4 : 1) * token.rect.height;
  return column && gapX(column.rect, token.rect) < reach && gapY(column.rect, token.rect) > -token.rect.height / 2
    ? column.head
    : undefined;
}

/** The number has a label of its own, which we do not take. Once the table has begun to end, any word before it is one. */
function isLabelled(number: Token, isEnding: boolean): boolean {
  const label = before(number);
  if (isEnding && label && isWord(label)) return true;
  if (!label || label.phrase !== number.phrase) return label?.introduces === true && !isRowName(label);
  return isWord(label) || (label.kind === 'term' && !isRowName(label));
}

const isRowName = ({ term }: Token): boolean =>
  isEyeName(term) || isSurface(term) || isLensStatus(term) || isSummary(term) || term === 'comparison';

function endsColumn(token: Token): boolean {
  if (token.kind === 'word') return token.text.length > MAX_UNIT_LETTERS && !token.bracketed;
  return token.kind === 'term' && !isRowName(token) && !token.bracketed;
}
