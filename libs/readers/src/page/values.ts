import { EYES, isAccepted } from '#biometry';
import type { EyeMap } from '../layout/eye-map.js';
import type { Sheet } from '../layout/sheet.js';
import { before, decimalsOf, valueOf, type Token } from '../layout/tokens.js';
import { isLength } from '../vocabulary/terms.js';
import { looksMeasured } from './cells.js';
import { curvatureSightings } from './curvatures.js';
import { lengthSightings } from './lengths.js';
import { seemsMisunderstood } from './misgivings.js';
import { placeCells } from './placed-cells.js';
import { STANDING, type SheetReading, type Sighting } from './sighting.js';

/** Numbers that mean nothing else on a report, even where their label was not read. */
const TELLING_INDICES = new Set([1.3375, 1.332, 1.3315]);

/** Every labelled value on the page, with all its rivals. A reader chooses among them. */
export function scanValues(sheet: Sheet, eyes: EyeMap): SheetReading {
  const cells = placeCells(sheet, eyes);
  const lengths = cells.flatMap((cell) => (cell.eye ? lengthSightings(cell, cell.eye, sheet) : []));
  const curvatures = curvatureSightings(
    cells.filter(({ entry }) => !isLength(entry.term)),
    sheet,
    eyes,
  );
  return {
    values: [...lengths, ...curvatures, ...indexSightings(sheet, eyes)],
    hasUnplacedValues: cells.some((cell) => !cell.eye && looksMeasured(cell)),
    isLayoutUnclear: seemsMisunderstood(cells, lengths, eyes),
  };
}

/** The index is a setting of the device, so it holds for both eyes unless the page prints one for each. */
function indexSightings(sheet: Sheet, eyes: EyeMap): Sighting[] {
  const found = sheet.tokens.flatMap((token) => {
    if (token.kind !== 'number' || !/^1[.,]? ?[2-4]\d{2,3}$/.test(token.text)) return [];
    const value = decimalsOf(token) > 0 ? valueOf(token) : valueOf(token) / 10 ** (token.text.length - 1);
    if (!hasIndexLabel(token) && !(TELLING_INDICES.has(value) && decimalsOf(token) > 0)) return [];
    return [{ token, value, eye: eyes.eyeOf(token) }];
  });
  const forEach = EYES.every((eye) =>
    found.some((index) => index.eye === eye && isAccepted('keratometric_index', index.value)),
  );
  return found.flatMap(({ token, value, eye: own }) =>
    (forEach && own ? [own] : EYES).map((eye) => ({
      eye,
      field: 'keratometric_index' as const,
      value,
      token,
      rect: token.rect,
      standing: isAccepted('keratometric_index', value) ? STANDING.labelled : STANDING.implausible,
    })),
  );
}

function hasIndexLabel(number: Token): boolean {
  const previous = before(number);
  return previous?.term === 'index' || (previous?.kind === 'number' && before(previous)?.term === 'index');
}
