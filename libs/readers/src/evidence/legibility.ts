import { FIELDS } from '#biometry';
import { gapY, rightOf } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { after, before, isWord } from '../text/tokens.js';
import type { Reading } from '../values/reading.js';
import { isField, type Quantity } from '../quantities.js';
import { COMMON_INDICES } from './arithmetic.js';

/** Below this, the first recogniser is too unsure of a character for a second one's agreement to settle it. */
export const MIN_CONFIDENCE = 0.6;

/** Pages that can be read lie above this, and pages at the edge of legibility below it. */
const MIN_MEDIAN_CONFIDENCE = 0.75;

/** On a page this blurred an 8 has become a 0, and both recognisers will say so. */
export function isLegible({ words }: Sheet): boolean {
  const confidences = words
    .filter(({ text, inTextLayer }) => !inTextLayer && /\d/.test(text))
    .map(({ confidence }) => confidence);
  return (confidences.sort((a, b) => a - b)[confidences.length >> 1] ?? 1) >= MIN_MEDIAN_CONFIDENCE;
}

/** A device prints all quantities of one kind to the same number of decimals. */
function kindOf(field: Quantity): string {
  if (field.endsWith('magnitude')) return 'power';
  return field === 'AL' || field === 'ACD' || field === 'LT' ? 'length' : field;
}

/** A lost decimal point has been put back by now. */
function decimalsIn({ token, value }: Reading): number {
  if (!token) return 0;
  const printed = Math.abs(token.value);
  return token.decimals === 0 && printed > 5 * value ? Math.round(Math.log10(printed / value)) : token.decimals;
}

function decimalsOfPeers(reading: Reading, all: Reading[]): number[] {
  return all
    .filter((other) => other.token !== reading.token && kindOf(other.field) === kindOf(reading.field))
    .map(decimalsIn);
}

export function isCoarse(reading: Reading, all: Reading[]): boolean {
  return decimalsIn(reading) === 1 && decimalsOfPeers(reading, all).every((decimals) => decimals <= 1);
}

/** Where a number has lost a digit, the second recogniser is shown the same stump, and agrees. */
export function isClear(reading: Reading, all: Reading[], sheet: Sheet): boolean {
  const { token, field, value } = reading;
  if (!token) return true;
  if (token.confidence < MIN_CONFIDENCE) return false;
  if (field === 'keratometric_index') return COMMON_INDICES.includes(value);
  const next = after(token);
  const isFollowed = next?.phrase === token.phrase;
  if (
    isFollowed
      ? next.kind === 'number' && next.text.length === 1
      : sheet.width - rightOf(token.rect) < token.rect.height / 2
  )
    return false;
  if (!isField(field) || FIELDS[field].decimals === 0) return true;
  const [decimals, peers] = [decimalsIn(reading), decimalsOfPeers(reading, all)];
  if (decimals === FIELDS[field].decimals) return field !== 'WTW' || !peers.includes(1);
  if (decimals > FIELDS[field].decimals && field === 'AL') return isFollowed;
  return (
    decimals > 0 && peers.every((other) => other === decimals) && (field === 'WTW' || (peers.length > 0 && isFollowed))
  );
}

/** A K from its radius, or a depth from its parts, can be a hundredth off the printed one that OCR failed to read. */
export function standsInForUnreadValue({ field, token, rect }: Reading, all: Reading[], { tokens }: Sheet): boolean {
  if (field.endsWith('radius'))
    return (token && before(token)?.kind) === 'slash' || all.some((other) => other.field.endsWith('magnitude'));
  if (field !== 'aqueous_depth') return false;
  return tokens.some(
    (label) =>
      (label.term === 'ACD' || label.term === 'summedACD') &&
      !label.inPhrase.some(isWord) &&
      gapY(label.rect, rect) < 4 * rect.height &&
      !all.some((other) => other.cell?.entry.label === label && other.field === field),
  );
}
