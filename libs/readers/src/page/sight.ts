import type { EyeSide } from '#biometry';
import { centreY, gapX } from '../layout/geometry.js';
import { after, before, unitAfter, type Token } from '../layout/tokens.js';
import type { Quantity } from '../quantities.js';
import type { Figure } from './cells.js';
import type { PlacedCell } from './placed-cells.js';
import { STANDING, type Sighting } from './sighting.js';

/** A value further than this above or below what precedes it, in heights of the text, may be the next row's. */
const MAX_STEP = 0.42;
const FAR = 20;

export function sight({ entry, isSummary }: PlacedCell, eye: EyeSide, field: Quantity, figure: Figure): Sighting {
  const { token, value, alternatives } = figure;
  const byPlace = entry.inColumn ? 'inColumn' : isFarAndBare(token) ? 'farOff' : 'labelled';
  const standing = entry.strange ? 'strange' : isSummary ? 'summary' : byPlace;
  return {
    eye,
    field,
    value: Math.abs(value),
    rect: token.rect,
    token,
    label: entry.label,
    alternatives,
    standing: STANDING[standing],
    doubtful: entry.strange || isOffLevel(token),
    mark: markOn(token),
  };
}

/** Such as a colour scale's number that happens to be level with a map's title. */
function isFarAndBare(token: Token): boolean {
  const previous = before(token);
  if (!previous || previous.kind === 'number' || unitAfter(token)) return false;
  return gapX(previous.rect, token.rect) > FAR * token.rect.height;
}

function isOffLevel(token: Token): boolean {
  const { rect } = before(token) ?? token;
  return Math.abs(centreY(rect) - centreY(token.rect)) > MAX_STEP * Math.max(rect.height, token.rect.height);
}

function markOn(token: Token): Sighting['mark'] {
  const next = after(token, after(token)?.kind === 'unit' ? 2 : 1);
  if (next?.kind !== 'mark') return undefined;
  return next.text.includes('*') ? 'edited' : 'borderline';
}
