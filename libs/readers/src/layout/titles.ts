import type { Rect } from '#pages';
import { minBy } from '../lists.js';
import { around, centreX, gapX, gapY, union } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import {
  after,
  before,
  isInSentence,
  isValue,
  isWord,
  printedBefore,
  unitAfter,
  yearOf,
  type Token,
} from '../text/tokens.js';
import {
  isEyeName,
  isHeader,
  isLensStatus,
  isMeasure,
  isSurface,
  type Surface,
  type Term,
} from '../vocabulary/terms.js';
import type { Blocks } from './blocks.js';
import { namesFigure } from './figures.js';
import type { Heading } from './headings.js';
import type { PlacedCell } from './layout.js';

// The words over a cell that say what it is: its column's head, its section's title, and the surface of the cornea.

const MAX_ROWS_TO_COLUMN_HEAD = 32;
/** How far down a title such as "Cornea Back" reaches, in heights of its text. */
const SURFACE_REACH = 14;

const termsOf = (token: Token | undefined): Term[] =>
  token
    ? token.inPhrase.flatMap(({ term, text, bracketed }) => (bracketed && text.length === 1 ? [] : (term ?? [])))
    : [];

/** The terms of the nearest phrase above a cell, past the other numbers of its column. The one right above comes first. */
export function columnHeadOver({ first, rect }: Pick<PlacedCell, 'first' | 'rect'>, { rows }: Sheet): Term[] {
  const isAbove = (token: Token): boolean => gapX(token.rect, rect) < 0;
  for (const { tokens } of rows
    .slice(Math.max(0, first.row.index - MAX_ROWS_TO_COLUMN_HEAD), first.row.index)
    .reverse()) {
    if (tokens.some((token) => token.kind === 'number' && !token.bracketed && isAbove(token))) continue;
    const years = tokens.some(({ term }) => isHeader(term)) ? [] : tokens.flatMap(yearOf);
    const [year] = tokens.filter(isAbove).flatMap(yearOf);
    // Of visits side by side, only the last one counts.
    if (year && new Set(years).size > 1) return [year < Math.max(...years) ? 'comparison' : 'chosen'];
    const head = tokens.findLast((token) => (token.term ? !isLensStatus(token.term) : isWord(token)) && isAbove(token));
    if (head) return [head.term ?? 'harmless', ...termsOf(head)];
  }
  return [];
}

/** The terms of the title over an unbroken line of labels, such as "Before LASIK (2003)" or "Fellow eye". */
export function sectionTitleOver(label: Token, { rows }: Sheet): Term[] {
  const span = around(label.inPhrase);
  const isInLine = (token: Token): boolean => gapX(around(token.inPhrase), span) < 0;
  let lastY = label.row.y;
  for (const row of rows.slice(0, label.row.index).reverse()) {
    if (lastY - row.y > 3 * Math.max(row.height, label.rect.height)) break;
    const above = row.tokens.find(isInLine);
    if (!above) continue;
    const [phrase, terms] = [above.inPhrase, termsOf(above)];
    const next = after(phrase.at(-1) as Token);
    const hasValue = phrase.some((token) => token.decimals > 0 && !token.bracketed) || (next && isValue(next));
    const isAnswer = phrase.slice(0, -1).some(({ introduces, term }) => introduces && term !== 'comparison');
    if (!hasValue && !isAnswer && !terms.some(isMeasure)) return isInSentence(above, 5) && !above.term ? [] : terms;
    lastY = row.y;
  }
  return [];
}

/** What the line above an eye's heading says against its whole block, as "Previous visit" does. */
export function captionOver({ rect }: Heading, headings: Heading[], { rows }: Sheet): Term[] {
  const row = rows.findLast(({ y }) => y < rect.y && rect.y - y < 2.5 * rect.height);
  const level = headings.filter((other) => gapY(other.rect, rect) < 0);
  const isOwn = (token: Token): boolean =>
    row?.tokens.at(-1)?.phrase === 0 ||
    minBy(level, (other) => gapX(other.rect, around(token.inPhrase)))?.rect === rect;
  if (!row || row.tokens.some(({ decimals, term }) => decimals > 0 || isMeasure(term) || isHeader(term))) return [];
  const isCaption = (token: Token): boolean => token.term === 'comparison' && !/[-,] ?$/.test(printedBefore(token));
  return row.tokens.filter(isCaption).some(isOwn) ? ['comparison'] : [];
}

/** Front, back and total corneal power often share the labels K1 and K2, and only a title tells them apart. */
export function surfaceFinder(sheet: Sheet, blocks: Blocks, cells: PlacedCell[]): (cell: PlacedCell) => Surface | null {
  const names = sheet.tokens.filter((token) => isSurface(token.term) && !isInSentence(token, 4));
  const titles = names.filter((token) => !standsWithLabel(token));

  const above = (cell: PlacedCell): Token | undefined => {
    const { row, rect } = cell.first;
    const band = blocks.bandOf(cell.first);
    const isOtherEyes = (title: Token): boolean =>
      blocks.eyeOf(title) !== cell.eye &&
      titles.some((own) => own.row === title.row && own.term === title.term && blocks.eyeOf(own) === cell.eye);
    // A title over the eyes' own headings reaches both, but not the block of an eye further down.
    const isSpent = (title: Token): boolean =>
      blocks.bandOf(title) !== band &&
      cells.some((other) => other.rect.y > title.rect.y && other.rect.y < (band?.top ?? 0) - other.rect.height / 2);
    const reach = SURFACE_REACH * Math.max(rect.height, cell.entry.label.rect.height);
    const all = titles.filter(
      (title) => title.row.index < row.index && rect.y - title.rect.y < reach && !isOtherEyes(title) && !isSpent(title),
    );
    const overValues = all.filter((title) => !namesFigure(title.rect, sheet));
    const inReach = overValues.length > 0 ? overValues : all;
    const isAlike = ({ entry, power }: PlacedCell): boolean => entry.term === cell.entry.term && !power === !cell.power;
    const siblings = cells.filter((other) => other.first.row === row && other.eye === cell.eye && isAlike(other));
    const spanOf = ({ rect: own, entry }: PlacedCell): Rect =>
      siblings.some((other) => other.entry === entry && other.rect !== own) ? own : union([own, entry.label.rect]);
    const distance = ({ rect: title }: Token, other: PlacedCell): number =>
      Math.max(gapX(title, spanOf(other)), 0) + Math.abs(centreX(title) - centreX(spanOf(other))) / 10;
    const nearestRow = inReach.findLast((title) => minBy(siblings, (other) => distance(title, other)) === cell)?.row;
    const inRow = inReach.filter((title) => title.row === nearestRow);
    return minBy(inRow, (title) => distance(title, cell));
  };

  return (cell) => {
    const { first, entry } = cell;
    const own = entry.qualifiers.filter(isSurface);
    const leadsRow = (name: Token): boolean =>
      name.row.tokens.slice(0, name.index).every(({ term }) => isEyeName(term)) && !namesFigure(name.rect, sheet);
    const inRow = names.findLast(
      (name) => name.row === first.row && name.index < first.index && (name.phrase === first.phrase || leadsRow(name)),
    );
    const term = own.findLast((surface) => surface !== 'anterior') ?? own[0] ?? (inRow ?? above(cell))?.term;
    return isSurface(term) ? term : null;
  };
}

function standsWithLabel(name: Token): boolean {
  const next = after(name);
  const isNeighbour = (token: Token | undefined): boolean => token?.phrase === name.phrase && isMeasure(token.term);
  // Not the "4 mm" of "TCRP 4 mm".
  const hasOwnNumber =
    next?.kind === 'number' &&
    (next.decimals > 0 || next.phrase === name.phrase) &&
    (unitAfter(next) !== 'mm' || next.decimals > 1) &&
    gapX(name.rect, next.rect) < SURFACE_REACH * name.rect.height;
  const labelsValues = name.row.tokens.slice(name.index).some(({ kind, bracketed }) => kind === 'number' && !bracketed);
  return labelsValues && (isNeighbour(next) || isNeighbour(before(name)) || hasOwnNumber);
}
