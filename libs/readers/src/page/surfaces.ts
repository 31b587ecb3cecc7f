import type { EyeMap } from '../layout/eye-map.js';
import { centreX, gapX, union } from '../layout/geometry.js';
import type { Sheet } from '../layout/sheet.js';
import { after, before, decimalsOf, unitAfter, type Token } from '../layout/tokens.js';
import { minBy } from '../lists.js';
import { isEyeName, isMeasure, isSurface, type Surface } from '../vocabulary/terms.js';
import type { PlacedCell } from './placed-cells.js';

/** How far down a heading such as "Cornea Back" reaches, in heights of its text. */
const REACH = 14;

/** Front, back and total corneal power often share the labels K1 and K2, and only a heading tells them apart. */
export function surfaceFinder(sheet: Sheet, eyes: EyeMap, cells: PlacedCell[]): (cell: PlacedCell) => Surface | null {
  const names = sheet.tokens.filter(({ term }) => isSurface(term));
  const headings = names.filter((token) => !standsWithLabel(token));

  const above = (cell: PlacedCell): Token | undefined => {
    const { row, rect } = cell.first;
    const region = eyes.regionOf(cell.first);
    const isOtherEyes = (heading: Token): boolean =>
      eyes.eyeOf(heading) !== cell.eye &&
      headings.some((own) => own.row === heading.row && own.term === heading.term && eyes.eyeOf(own) === cell.eye);
    const inReach = headings.filter(
      (heading) =>
        heading.row.index < row.index &&
        rect.y - heading.rect.y < REACH * Math.max(rect.height, cell.entry.label.rect.height) &&
        !isOtherEyes(heading) &&
        // A heading over the eyes' own headings reaches both, but not the block of an eye further down.
        (eyes.regionOf(heading) === region || !cells.some((other) => isBetween(other, heading, region?.top ?? 0))),
    );
    if (inReach.length === 0) return undefined;
    const siblings = cells.filter(
      (other) => other.first.row === row && other.eye === cell.eye && other.entry.term === cell.entry.term,
    );
    const distance = (heading: Token, { rect: own, entry }: PlacedCell): number => {
      const span = siblings.some((other) => other.entry === entry && other.rect !== own)
        ? own
        : union([own, entry.label.rect]);
      return Math.max(gapX(heading.rect, span), 0) + Math.abs(centreX(heading.rect) - centreX(span)) / 10;
    };
    const isOurs = (heading: Token): boolean => minBy(siblings, (other) => distance(heading, other)) === cell;
    const nearestRow = inReach.findLast(isOurs)?.row;
    return minBy(
      inReach.filter((heading) => heading.row === nearestRow),
      (heading) => distance(heading, cell),
    );
  };

  return (cell) => {
    const own =
      cell.entry.qualifiers.findLast((term) => isSurface(term) && term !== 'anterior') ??
      cell.entry.qualifiers.find(isSurface);
    const inRow = names.findLast(
      (name) =>
        name.row === cell.first.row &&
        name.index < cell.first.index &&
        (name.phrase === cell.first.phrase || leadsRow(name)),
    );
    const term = own ?? (inRow ?? above(cell))?.term;
    return isSurface(term) ? term : null;
  };
}

const isBetween = ({ rect }: PlacedCell, heading: Token, bottom: number): boolean =>
  rect.y > heading.rect.y && rect.y < bottom - rect.height / 2;

const leadsRow = (name: Token): boolean => name.row.tokens.slice(0, name.index).every(({ term }) => isEyeName(term));

/** The "4 mm" of "TCRP 4 mm". */
const isZone = (number: Token): boolean => unitAfter(number) === 'mm' && decimalsOf(number) < 2;

function standsWithLabel(name: Token): boolean {
  const next = after(name);
  const isNeighbour = (token: Token | undefined): boolean => token?.phrase === name.phrase && isMeasure(token.term);
  const isOwnNumber = (token: Token | undefined): boolean =>
    token?.kind === 'number' && !isZone(token) && gapX(name.rect, token.rect) < REACH * name.rect.height;
  const labelsValues = name.row.tokens.some(
    ({ kind, bracketed, index }) => kind === 'number' && !bracketed && index > name.index,
  );
  return labelsValues && (isNeighbour(next) || isNeighbour(before(name)) || isOwnNumber(next));
}
