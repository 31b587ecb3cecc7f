import { isAccepted } from '#biometry';
import type { Rect } from '#pages';
import { rightOf, union } from '../text/geometry.js';
import { after, before, printedBefore, unitAfter, type Token } from '../text/tokens.js';
import { isLength, type LengthTerm, type MeasureTerm } from '../vocabulary/terms.js';
import type { Entry } from './entries.js';

export interface Figure {
  token: Token;
  value: number;
  /** What else OCR may have meant. */
  alternatives?: number[];
}

/** One measurement of one eye: a length, or a power with its radius and axis. With none of them it is a blank. */
export interface Cell {
  entry: Entry;
  first: Token;
  rect: Rect;
  length?: Figure;
  power?: Figure;
  radius?: Figure;
  axis?: Figure;
}

type Part = 'power' | 'radius' | 'axis';

const MIN_ANTERIOR_POWER = 12;
/** In heights of the text. */
const MAX_GAP_TO_BARE_AXIS = 25;
const MIN_SMALL_FIGURE = 2;

export function cellsOf(entry: Entry, byOcr: boolean): Cell[] {
  return isLength(entry.term) ? lengthCells(entry, entry.term, byOcr) : curvatureCells(entry, byOcr);
}

/** Whether a printed number could be what its label says. */
export function fitsLabel(term: MeasureTerm, value: number): boolean {
  if (term === 'AQD') return value >= 0.5 && value <= 6;
  if (term === 'K1' || term === 'K2') return isAccepted('K1_magnitude', value);
  return isLength(term) && isAccepted(term, term === 'CCT' ? inMicrometres(value) : value);
}

export const looksMeasured = ({ entry, length, power }: Cell): boolean =>
  fitsLabel(entry.term, (length ?? power)?.value ?? NaN);

const inMicrometres = (thickness: number): number => Math.round(thickness < 1 ? thickness * 1000 : thickness);

/** "42.51/43.77" under one label. */
export function isPair([first, second, third]: Cell[]): boolean {
  if (!first || !second || third || !first.power !== !second.power) return false;
  return first.entry.term === 'bothK' || (first.entry.term === 'meanK' && before(second.first)?.kind === 'slash');
}

function lengthCells(entry: Entry, term: LengthTerm, byOcr: boolean): Cell[] {
  return entry.values.flatMap((token): Cell[] => {
    const cell = { entry, first: token, rect: token.rect };
    if (token.kind === 'blank') return [cell];
    const unit = unitAfter(token);
    const isFragment = /[^\p{L}\])][.,]$/u.test(printedBefore(token)) && token.decimals === 0;
    const isSigned = token.text.startsWith('+') && entry.label.term !== 'summedACD';
    if (before(token)?.kind === 'at' || after(token)?.kind === 'at' || isFragment) return [];
    if (unit === 'D' || unit === '°' || (unit === 'um' && term !== 'CCT') || isSigned) return [];
    if (/^\d\d?$/.test(token.text) && unit !== 'mm') return [];
    // Lenses have names such as "CT Lumen 409M".
    if (entry.strange && !unit && token.decimals === 0) return [];
    return [{ ...cell, length: { token, value: lengthOf(token, term, byOcr) } }];
  });
}

function lengthOf(token: Token, term: LengthTerm, byOcr: boolean): number {
  const value = token.value;
  if (term === 'CCT') return inMicrometres(value);
  const isInPlace = unitAfter(token) === 'mm' || before(token)?.term === term || before(token)?.unit === 'mm';
  const lostItsPoint = byOcr && isInPlace && /^\d{3,4}$/.test(token.text);
  if (!lostItsPoint) return value;
  const mended = value / (term === 'WTW' && token.text.length === 3 ? 10 : 100);
  return fitsLabel(term, mended) ? mended : value;
}

function curvatureCells(entry: Entry, byOcr: boolean): Cell[] {
  const cells: Cell[] = [];
  // "CYL 3 mm" is a zone's cylinder, which K1 and K2 need not add up to.
  const [opener] = entry.values;
  if (entry.term === 'cylinder' && opener?.text.length === 1 && unitAfter(opener) === 'mm') return [];
  let cell: Cell | undefined;
  for (const token of entry.values) {
    const previous = before(token);
    if (token.kind === 'blank') {
      const continues = previous?.phrase === token.phrase && previous !== entry.label && !previous.introduces;
      if (!continues || cells.length === 0) cells.push({ entry, first: token, rect: token.rect });
      cell = undefined;
      continue;
    }
    const [part, figure] = partOf(token, entry, cell, byOcr) ?? [];
    if (!part || !figure || (part !== 'axis' && entry.term === 'axis')) continue;
    if (part === 'axis' && (!cell || cell.axis) && !isAxisLabel(entry)) continue;
    if (!cell || cell[part]) cells.push((cell = { entry, first: token, rect: token.rect }));
    cell[part] = figure;
    cell.rect = union([cell.rect, token.rect]);
  }
  return cells;
}

/** A bare whole number among others like it is a tick of a ruler that happens to be level. */
function isOnRuler(number: Token, { values }: Entry): boolean {
  const isTick = (token: Token | undefined): boolean =>
    !!token && values.includes(token) && /^\d\d?$/.test(token.text) && token.inPhrase.length === 1;
  return isTick(number) && (isTick(before(number)) || isTick(after(number)));
}

const isAxisLabel = ({ term }: Entry): boolean => term === 'axis' || term === 'flatAxis' || term === 'steepAxis';

function partOf(token: Token, entry: Entry, cell: Cell | undefined, byOcr: boolean): [Part, Figure] | null {
  const [value, decimals, unit] = [token.value, token.decimals, unitAfter(token)];
  const previous = before(token);
  const size = Math.abs(value);
  const announced = previous?.kind === 'at' || previous?.term === 'axis';
  const isOnRim = value > 180 && value < 360 && value % 30 === 0 && !announced && previous?.phrase !== token.phrase;
  if (unit === 'um' || (announced && unit === 'mm') || isOnRim) return null;
  if (unit === '°' || (announced && decimals < 2) || (isAxisLabel(entry) && decimals < 2))
    return ['axis', axisOf(token, byOcr)];
  if (decimals === 0 && unit !== 'D' && unit !== 'mm' && cell && !cell.axis && previous?.kind !== 'slash') {
    const isNear = token.rect.x - rightOf(cell.rect) < MAX_GAP_TO_BARE_AXIS * token.rect.height;
    if (isNear && !isOnRuler(token, entry) && /^\d/.test(token.text) && (token.text.length < 4 || value < 1810))
      return ['axis', axisOf(token, byOcr)];
  }
  if (decimals === 0 && unit !== 'D') {
    if (previous?.kind === 'slash' && cell && value >= 0 && value <= 180) return ['axis', axisOf(token, byOcr)];
    if (!byOcr || !/^-?\d{3,4}$/.test(token.text) || size < 300) return null;
  }
  const figure = { token, value: decimals === 0 && size >= 300 ? value / 100 : value };
  if (entry.term === 'cylinder' || entry.term === 'posteriorCylinder') return unit === 'mm' ? null : ['power', figure];
  const mendedSize = Math.abs(figure.value);
  if (mendedSize < MIN_SMALL_FIGURE || (decimals === 1 && mendedSize < 4.5) || decimals > 3) return null;
  if (unit === 'mm') return ['radius', figure];
  if (mendedSize >= MIN_ANTERIOR_POWER || value < 0 || unit === 'D') return ['power', figure];
  // Posterior powers and radii overlap in size, so without a sign or a unit only the label and the order tell.
  const isRadiusLabel = /^p?r|radius/.test(entry.label.text);
  const mayBePosterior = entry.term.includes('PK') || entry.qualifiers.includes('posterior');
  const pairsWithPower = previous?.kind === 'slash' && cell?.power;
  return [mayBePosterior && !isRadiusLabel && !pairsWithPower ? 'power' : 'radius', figure];
}

/** OCR reads ° as a last digit and @ as a first one, so where either sign is absent, a digit may be one too many. */
function axisOf(token: Token, byOcr: boolean): Figure {
  const printed = Math.round(Math.abs(token.value));
  if (!byOcr || token.decimals > 0) return { token, value: printed };
  const digits = token.text.replace(/\D/g, '');
  const withoutLast = after(token)?.unit === '°' ? '' : digits.slice(0, -1);
  const withoutFirst = before(token)?.kind === 'at' ? '' : digits.slice(1);
  const [value = printed, ...alternatives] = [digits, withoutLast, withoutFirst]
    .filter((text) => text !== '' && Number(text) <= 180)
    .map(Number);
  return { token, value, alternatives };
}
