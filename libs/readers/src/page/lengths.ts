import type { EyeSide } from '#biometry';
import { gapX } from '../layout/geometry.js';
import type { Sheet } from '../layout/sheet.js';
import { decimalsOf, unitAfter, type Token } from '../layout/tokens.js';
import { isLength, type LengthTerm } from '../vocabulary/terms.js';
import { isPlausibleLength, type Figure } from './cells.js';
import type { PlacedCell } from './placed-cells.js';
import { sight } from './sight.js';
import { STANDING, type Sighting } from './sighting.js';

/** Lens constants called ACD lie above this, and few measured chambers do. */
const MIN_LENS_CONSTANT_MM = 4.2;

export function lengthSightings(cell: PlacedCell, eye: EyeSide, sheet: Sheet): Sighting[] {
  const { entry, length } = cell;
  if (!length || !isLength(entry.term)) return [];
  if (entry.qualifiers.includes('lensConstant') || entry.qualifiers.includes('posterior')) return [];
  const term: LengthTerm = entry.term === 'ACD' && entry.qualifiers.includes('internal') ? 'AQD' : entry.term;
  if (term === 'ACD' && isLensConstant(entry.label, length, sheet)) return [];
  const sighting = sight(cell, eye, term === 'AQD' ? 'aqueous_depth' : term, length);
  if (isPlausibleLength(term, length.value)) return [sighting];
  const looksMeant =
    !entry.strange &&
    !entry.inColumn &&
    length.value > 0 &&
    (term === 'CCT' ? length.value > 99 : decimalsOf(length.token) > 0);
  return looksMeant && term !== 'AQD' ? [{ ...sighting, standing: STANDING.implausible }] : [];
}

function isLensConstant(label: Token, { token, value }: Figure, { rows }: Sheet): boolean {
  if (decimalsOf(token) > 2 && unitAfter(token) !== 'mm' && value > MIN_LENS_CONSTANT_MM) return true;
  if (value < MIN_LENS_CONSTANT_MM) return false;
  const near = (reach: number): Token[] =>
    rows
      .slice(Math.max(0, label.row.index - 2 * reach), label.row.index + 2 * reach + 1)
      .filter(({ y }) => Math.abs(y - label.row.y) < (reach + 0.7) * 1.5 * label.rect.height)
      .flatMap(({ tokens }) => tokens)
      .filter((other) => other !== label && gapX(other.rect, label.rect) < 10 * label.rect.height);
  const amongBiometry = near(1).some(({ term }) => isLength(term) && term !== 'ACD');
  return !amongBiometry && near(2).some(({ term }) => term === 'lensConstant');
}
